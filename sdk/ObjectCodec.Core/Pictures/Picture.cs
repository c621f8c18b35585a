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
        if (format.BitDepth is not (8 or 10 or 12) || (uint)format.Layout > (uint)PixelLayout.None)
        {
            throw new ArgumentException($"There is no {format.Layout} layout at {format.BitDepth} bits.", nameof(format));
        }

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
    public Span<ushort> Plane(int plane) => (uint)plane < planes.Length
        ? planes[plane]
        : throw new ArgumentOutOfRangeException(nameof(plane), plane, $"The picture has {planes.Length} planes.");

    /// <summary>One row of a plane.</summary>
    public Span<ushort> Row(int plane, int y) => Plane(plane).Slice(y * Format.PlaneWidth(plane), Format.PlaneWidth(plane));

    /// <summary>Fills a plane of an 8-bit picture from bytes.</summary>
    /// <param name="plane">The plane, from 0.</param>
    /// <param name="source">A byte per sample, row after row.</param>
    /// <param name="stride">The bytes from the start of one row to the start of the next; null if there is no padding.</param>
    /// <exception cref="InvalidOperationException">The picture has more than 8 bits.</exception>
    public void CopyFrom(int plane, ReadOnlySpan<byte> source, int? stride = null)
    {
        int step = RowStep(plane, source.Length, stride);
        for (int y = 0; y < Format.PlaneHeight(plane); y++)
        {
            SampleBytes.Widen(source.Slice(y * step, Format.PlaneWidth(plane)), Row(plane, y));
        }
    }

    /// <summary>Copies a plane of an 8-bit picture to bytes, and leaves their padding alone.</summary>
    /// <param name="plane">The plane, from 0.</param>
    /// <param name="destination">Receives a byte per sample, row after row.</param>
    /// <param name="stride">The bytes from the start of one row to the start of the next; null if there is no padding.</param>
    /// <exception cref="InvalidOperationException">The picture has more than 8 bits.</exception>
    public void CopyTo(int plane, Span<byte> destination, int? stride = null)
    {
        int step = RowStep(plane, destination.Length, stride);
        for (int y = 0; y < Format.PlaneHeight(plane); y++)
        {
            SampleBytes.Narrow(Row(plane, y), destination[(y * step)..]);
        }
    }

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

    /// <summary>Refuses a sample that is too large for the depth, since coding or writing it would give another value.</summary>
    internal void RequireInRange(string? parameter)
    {
        ushort max = (ushort)((1 << Format.BitDepth) - 1);
        for (int plane = 0; plane < planes.Length; plane++)
        {
            if (Plane(plane).IndexOfAnyExceptInRange((ushort)0, max) is >= 0 and int at)
            {
                var (y, x) = Math.DivRem(at, Format.PlaneWidth(plane));
                throw new ArgumentException(
                    $"Plane {plane} has the sample {planes[plane][at]} at {x},{y}; {Format.BitDepth} bits hold 0 to {max}.",
                    parameter);
            }
        }
    }

    private int RowStep(int plane, int length, int? stride)
    {
        if (Format.BitDepth > 8)
        {
            throw new InvalidOperationException($"Samples of {Format.BitDepth} bits do not fit in bytes.");
        }

        int width = Format.PlaneWidth(plane), height = Format.PlaneHeight(plane), step = stride ?? width;
        return step >= width && length >= ((long)step * (height - 1)) + width
            ? step
            : throw new ArgumentException($"{length} bytes with a stride of {step} cannot hold {width}x{height} samples.");
    }
}
