using ObjectCodec.Core;

namespace ObjectCodec;

/// <summary>
/// One moment of a decoded scene. Its parts are built when first asked for. The frame and the buffers behind its properties
/// are reused for the next frame: clone what you keep.
/// </summary>
public sealed class DecodedFrame
{
    private readonly List<DecodedObject> objects = [];
    private readonly bool hasTexture;
    private Picture? picture;
    private LabelMap? labels;
    private byte[]? coverage;
    private bool pictureIsCurrent;
    private bool labelsAreCurrent;
    private bool coverageIsCurrent;
    private bool isValid;

    internal DecodedFrame(VideoFormat format, bool hasTexture) => (Format, this.hasTexture) = (format, hasTexture && format.PlaneCount > 0);

    /// <summary>The size and frame rate that the selected layers give.</summary>
    public VideoFormat Format { get; }

    /// <summary>The frame's number in the stream at its full frame rate, from 0.</summary>
    public long Number { get; private set; }

    /// <summary>The objects in this frame, from back to front.</summary>
    public IReadOnlyList<int> ObjectIds => Objects.ConvertAll(item => item.Syntax.Setup.Header.Id);

    /// <summary>All objects painted in depth order. Where there is none, it is black, and transparent if it has alpha.</summary>
    /// <exception cref="InvalidOperationException">Only masks are being decoded.</exception>
    public Picture Picture
    {
        get
        {
            var painted = Objects;
            picture ??= hasTexture ? new Picture(Format) : throw new InvalidOperationException("Only masks are being decoded.");
            if (!pictureIsCurrent)
            {
                Compositor.Paint(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(painted), picture);
                pictureIsCurrent = true;
            }

            return picture;
        }
    }

    /// <summary>The id of the front object at each pixel; 0 where there is none.</summary>
    public LabelMap Labels
    {
        get
        {
            labels ??= new LabelMap(Format.Width, Format.Height);
            Mark(labels.Labels, ref labelsAreCurrent, id => (ushort)id);
            return labels;
        }
    }

    /// <summary>A byte per pixel, row after row: 255 where there is any object, otherwise 0.</summary>
    public ReadOnlySpan<byte> Coverage
    {
        get
        {
            coverage ??= new byte[Format.Width * Format.Height];
            Mark(coverage.AsSpan(), ref coverageIsCurrent, _ => ObjectShape.Inside);
            return coverage;
        }
    }

    private List<DecodedObject> Objects =>
        isValid ? objects : throw new InvalidOperationException("A frame can be used only until the next one is asked for.");

    /// <summary>One object alone, whole even where others hide it, in new buffers that are yours to keep.</summary>
    /// <exception cref="KeyNotFoundException">The object is not in this frame.</exception>
    public ObjectPicture GetObject(int id)
    {
        var item = Find(id);
        var mask = new byte[Format.Width * Format.Height];
        Compositor.Mark(item, mask.AsSpan(), Format, ObjectShape.Inside);
        var alone = hasTexture ? new Picture(Format) : null;
        if (alone is not null)
        {
            Compositor.Paint([item], alone);
        }

        return new ObjectPicture(id, alone, mask);
    }

    /// <summary>The blocks, mesh or regions that an object's motion was coded with, and their vectors. None in an intra picture.</summary>
    /// <exception cref="KeyNotFoundException">The object is not in this frame.</exception>
    public IReadOnlyList<MotionLine> GetMotion(int id)
    {
        var syntax = Find(id).Syntax;
        var lines = new List<MotionLine>();
        syntax.Motion?.Draw(syntax.Geometry, lines);
        int x = syntax.Setup.Header.X, y = syntax.Setup.Header.Y;
        return lines.ConvertAll(line => new MotionLine(line.Kind, line.X0 + x, line.Y0 + y, line.X1 + x, line.Y1 + y));
    }

    internal void Show(long number, IEnumerable<DecodedObject> shown)
    {
        objects.Clear();
        objects.AddRange(shown);
        objects.Sort((a, b) => (a.Syntax.Setup.Header.Depth, a.Syntax.Setup.Header.Id)
            .CompareTo((b.Syntax.Setup.Header.Depth, b.Syntax.Setup.Header.Id)));
        (Number, isValid) = (number, true);
        pictureIsCurrent = labelsAreCurrent = coverageIsCurrent = false;
    }

    internal void Expire() => isValid = false;

    private DecodedObject Find(int id) =>
        Objects.Find(item => item.Syntax.Setup.Header.Id == id) ?? throw new KeyNotFoundException($"Object {id} is not in frame {Number}.");

    private void Mark<T>(Span<T> marks, ref bool isCurrent, Func<int, T> valueOf)
    {
        var marked = Objects;
        if (!isCurrent)
        {
            marks.Clear();
            foreach (var item in marked)
            {
                Compositor.Mark(item, marks, Format, valueOf(item.Syntax.Setup.Header.Id));
            }

            isCurrent = true;
        }
    }
}
