using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>One object of one frame as it was given, in the codec's samples, over its box.</summary>
/// <param name="id">The object's id.</param>
/// <param name="shape">Its shape, which stays with this instance and may be renewed.</param>
internal sealed unsafe class SourceObject(int id, ObjectShape shape)
{
    private SamplePlane[] planes = [];
    private ObjectShape? spareOpaque;

    public int Id { get; set; } = id;

    public ObjectShape Shape => shape;

    public ObjectShape? Opaque { get; set; }

    public SamplePlane[] Planes => planes;

    /// <summary>Where this instance waits for its next object, if it is to be used again.</summary>
    public Stack<SourceObject>? Spares { get; init; }

    /// <summary>Narrows the shape to where alpha is not 0, and finds where it is opaque. False if nothing is left.</summary>
    public bool ApplyAlpha(Picture picture, bool keepsTransparent)
    {
        var (format, box) = (picture.Format, shape.Box);
        using Plane<byte> visible = new(box.Width, box.Height), opaque = new(box.Width, box.Height);
        bool isAllOpaque = true;
        using (var inside = Masks.Of(shape))
        {
            using var line = new Plane<short>(box.Width, 1);
            for (int y = 0; y < box.Height; y++)
            {
                SampleConversion.Import(
                    picture.Row(format.ColorPlaneCount, box.Y + y).Slice(box.X, box.Width), line.Origin, format.BitDepth);
                AlphaMasks.Split(
                    line.Origin, inside.Row(y), visible.Row(y), opaque.Row(y), box.Width, format.BitDepth, keepsTransparent);
                isAllOpaque = isAllOpaque && visible.Span(y).SequenceEqual(opaque.Span(y));
            }
        }

        if (shape.RenewFrom(visible, box, format.Width, format.Height) is null)
        {
            return false;
        }

        Opaque = isAllOpaque ? shape : (spareOpaque ??= new ObjectShape()).RenewFrom(opaque, box, format.Width, format.Height);
        return true;
    }

    public SourceObject Import(Picture picture)
    {
        var format = picture.Format;
        Reuse.Cleared(ref planes, format.PlaneCount);
        for (int plane = 0; plane < planes.Length; plane++)
        {
            var (samples, box, _, _) = planes[plane] = SamplePlane.Over(shape.Box, format.ShiftX(plane), format.ShiftY(plane));
            for (int y = 0; y < box.Height; y++)
            {
                SampleConversion.Import(picture.Row(plane, box.Y + y).Slice(box.X, box.Width), samples.Row(y), format.BitDepth);
            }
        }

        for (int y = 0; format.Layout == PixelLayout.Rgb && y < shape.Box.Height; y++)
        {
            SampleConversion.FromRgb(
                planes[0].Samples.Row(y), planes[1].Samples.Row(y), planes[2].Samples.Row(y), shape.Box.Width, format.BitDepth);
        }

        return this;
    }

    public void ReleaseSamples() => SamplePlane.Release(planes);

    public void Recycle()
    {
        shape.Dispose();
        Opaque = null;
        Spares?.Push(this);
    }
}
