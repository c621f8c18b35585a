using System.Runtime.InteropServices;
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

    internal DecodedFrame(VideoFormat format, bool hasTexture) =>
        (Format, this.hasTexture) = (format, hasTexture && format.PlaneCount > 0);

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
            var painted = Textured;
            picture ??= new Picture(Format);
            if (!pictureIsCurrent)
            {
                Compositor.Paint(painted, picture);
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
            Mark(labels.Ids, ref labelsAreCurrent, id => (ushort)id);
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

    private ReadOnlySpan<DecodedObject> Textured =>
        hasTexture ? CollectionsMarshal.AsSpan(Objects) : throw new InvalidOperationException("Only masks are being decoded.");

    /// <summary>
    /// Paints what <see cref="Picture"/> holds straight into your buffer, as raw planes with no padding: a byte per sample at
    /// 8 bits, and a little-endian word above. It takes <see cref="VideoFormat.RawBytes"/> bytes.
    /// </summary>
    /// <exception cref="ArgumentException">The buffer is too short.</exception>
    /// <exception cref="InvalidOperationException">Only masks are being decoded.</exception>
    public void CopyTo(Span<byte> destination)
    {
        var painted = Textured;
        if (destination.Length < Format.RawBytes)
        {
            throw new ArgumentException(
                $"The buffer has {destination.Length} bytes; the frame takes {Format.RawBytes}.", nameof(destination));
        }

        Compositor.Paint(painted, Format, destination);
    }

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

    /// <summary>
    /// The blocks, mesh or regions that an object's motion was coded with, and their vectors. None in an intra picture.
    /// </summary>
    /// <exception cref="KeyNotFoundException">The object is not in this frame.</exception>
    public IReadOnlyList<MotionLine> GetMotion(int id)
    {
        var syntax = Find(id).Syntax;
        var lines = new List<MotionLine>();
        syntax.Motion?.Draw(syntax.Geometry, lines);
        int x = syntax.Setup.Header.X, y = syntax.Setup.Header.Y;
        return lines.ConvertAll(line => new MotionLine(line.Kind, line.X0 + x, line.Y0 + y, line.X1 + x, line.Y1 + y));
    }

    /// <summary>Starts another frame, with no objects.</summary>
    internal void Begin(long number)
    {
        objects.Clear();
        (Number, isValid) = (number, true);
        pictureIsCurrent = labelsAreCurrent = coverageIsCurrent = false;
    }

    /// <summary>Puts an object in its place in depth order, if it is present.</summary>
    internal void Add(DecodedObject item)
    {
        if (item.Syntax.IsPresent)
        {
            int index = objects.Count;
            while (index > 0 && Order(objects[index - 1]) > Order(item))
            {
                index--;
            }

            objects.Insert(index, item);
        }

        static long Order(DecodedObject item) => ((long)item.Syntax.Setup.Header.Depth << 32) + item.Syntax.Setup.Header.Id;
    }

    internal void Expire() => isValid = false;

    private DecodedObject Find(int id) =>
        Objects.Find(item => item.Syntax.Setup.Header.Id == id)
            ?? throw new KeyNotFoundException($"Object {id} is not in frame {Number}.");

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
