using System.Runtime.InteropServices;

namespace ObjectCodec.Core;

/// <summary>The objects of the frame on show, and the buffers that they are painted into when first asked for.</summary>
internal sealed class FrameContent(VideoFormat format, bool hasTexture)
{
    private readonly List<DecodedObject> objects = [];
    private readonly Dictionary<int, DecodedObject> byId = [];
    private Picture? picture;
    private LabelMap? labels;
    private byte[]? coverage;
    private bool isSorted;
    private bool pictureIsCurrent;
    private bool labelsAreCurrent;
    private bool coverageIsCurrent;

    public bool HasTexture { get; } = hasTexture && format.PlaneCount > 0;

    /// <summary>From back to front.</summary>
    public List<DecodedObject> Objects
    {
        get
        {
            if (!isSorted)
            {
                objects.Sort(static (a, b) => Order(a).CompareTo(Order(b)));
                isSorted = true;
            }

            return objects;
        }
    }

    public ReadOnlySpan<DecodedObject> Textured =>
        HasTexture ? CollectionsMarshal.AsSpan(Objects) : throw new InvalidOperationException("Only masks are being decoded.");

    public Picture Picture
    {
        get
        {
            var painted = Textured;
            picture ??= new Picture(format);
            if (!pictureIsCurrent)
            {
                Compositor.Paint(painted, picture);
                pictureIsCurrent = true;
            }

            return picture;
        }
    }

    public LabelMap Labels
    {
        get
        {
            labels ??= new LabelMap(format.Width, format.Height);
            Mark(labels.Ids, ref labelsAreCurrent, id => (ushort)id);
            return labels;
        }
    }

    public ReadOnlySpan<byte> Coverage
    {
        get
        {
            coverage ??= new byte[format.Width * format.Height];
            Mark(coverage.AsSpan(), ref coverageIsCurrent, _ => ObjectShape.Inside);
            return coverage;
        }
    }

    public DecodedObject? Find(int id) => byId.GetValueOrDefault(id);

    public void Clear()
    {
        objects.Clear();
        byId.Clear();
        isSorted = true;
        pictureIsCurrent = labelsAreCurrent = coverageIsCurrent = false;
    }

    /// <summary>Takes an object, if it is present.</summary>
    public void Add(DecodedObject item)
    {
        if (item.Syntax.IsPresent)
        {
            isSorted &= objects.Count == 0 || Order(objects[^1]) < Order(item);
            objects.Add(item);
            byId.Add(item.Syntax.Setup.Header.Id, item);
        }
    }

    private static long Order(DecodedObject item) => ((long)item.Syntax.Setup.Header.Depth << 32) + item.Syntax.Setup.Header.Id;

    private void Mark<T>(Span<T> marks, ref bool isCurrent, Func<int, T> valueOf)
    {
        if (!isCurrent)
        {
            marks.Clear();
            foreach (var item in Objects)
            {
                Compositor.Mark(item, marks, format, valueOf(item.Syntax.Setup.Header.Id));
            }

            isCurrent = true;
        }
    }
}
