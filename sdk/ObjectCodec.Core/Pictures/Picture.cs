namespace ObjectCodec;

/// <summary>One picture: planes of 16-bit samples, row after row with no padding. Alpha, if any, is the last plane.</summary>
public sealed class Picture
{
    private readonly ushort[][] planes;

    /// <summary>Creates a picture whose samples are all 0.</summary>
    public Picture(VideoFormat format)
    {
        ArgumentNullException.ThrowIfNull(format);
        Dimensions.Check(format.Width, format.Height);
        Format = format;
        planes = new ushort[format.PlaneCount][];
        for (int plane = 0; plane < planes.Length; plane++)
        {
            planes[plane] = new ushort[format.PlaneWidth(plane) * format.PlaneHeight(plane)];
        }
    }

    /// <summary>The picture's size, sampling and colour.</summary>
    public VideoFormat Format { get; }

    /// <summary>All samples of a plane, each from 0 to 2^BitDepth - 1.</summary>
    public Span<ushort> Plane(int plane) => planes[plane];

    /// <summary>One row of a plane.</summary>
    public Span<ushort> Row(int plane, int y) => Plane(plane).Slice(y * Format.PlaneWidth(plane), Format.PlaneWidth(plane));

    /// <summary>Creates an independent copy.</summary>
    public Picture Clone()
    {
        var copy = new Picture(Format);
        for (int plane = 0; plane < planes.Length; plane++)
        {
            Plane(plane).CopyTo(copy.Plane(plane));
        }

        return copy;
    }
}
