using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>One object of one frame as it was given, in the codec's samples, over its box.</summary>
internal sealed unsafe class SourceObject(int id, ObjectShape shape)
{
    public int Id => id;

    public ObjectShape Shape => shape;

    public ObjectShape? Opaque { get; init; }

    public SamplePlane[] Planes { get; private set; } = [];

    public SourceObject Import(Picture? picture)
    {
        if (picture is null)
        {
            return this;
        }

        var format = picture.Format;
        Planes = new SamplePlane[format.PlaneCount];
        for (int plane = 0; plane < Planes.Length; plane++)
        {
            var (samples, box, _, _) = Planes[plane] = SamplePlane.Over(shape.Box, format.ShiftX(plane), format.ShiftY(plane));
            for (int y = 0; y < box.Height; y++)
            {
                SampleConversion.Import(picture.Row(plane, box.Y + y).Slice(box.X, box.Width), samples.Row(y), format.BitDepth);
            }
        }

        for (int y = 0; format.Layout == PixelLayout.Rgb && y < shape.Box.Height; y++)
        {
            SampleConversion.FromRgb(
                Planes[0].Samples.Row(y), Planes[1].Samples.Row(y), Planes[2].Samples.Row(y), shape.Box.Width, format.BitDepth);
        }

        return this;
    }

    public void ReleaseSamples()
    {
        Array.ForEach(Planes, plane => plane.Samples.Dispose());
        Planes = [];
    }
}
