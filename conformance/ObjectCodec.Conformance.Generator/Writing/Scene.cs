namespace ObjectCodec.Conformance.Generator;

/// <summary>
/// A synthetic clip, drawn with integers alone: a backdrop that pans and zooms, a turning disc (object 1), a ring that passes
/// behind it (2), and a still bar that is missing from two frames in six (5).
/// </summary>
internal sealed record Scene(VideoFormat Format, int Frames = 5)
{
    public bool HasObjects { get; init; }

    public EncoderOptions Options { get; init; } = new();

    public byte[] Encode()
    {
        using var output = new MemoryStream();
        using var encoder = new VideoEncoder(output, Format, Options with { Threads = 1 });
        for (int frame = 0; frame < Frames; frame++)
        {
            if (Format.Layout == PixelLayout.None)
            {
                encoder.Write(Labels(frame));
            }
            else
            {
                encoder.Write(Paint(frame), HasObjects ? Labels(frame) : null);
            }
        }

        encoder.Finish();
        return output.ToArray();
    }

    /// <summary>Value noise from 0 to 4095 at a place in sixteenths of a pixel, with cells of 2^shift such units.</summary>
    private static int Noise(int seed, int x, int y, int shift)
    {
        long At(int i, int j) =>
            (long)(Dice.Mix((ulong)((((long)seed * 4099) + (x >> shift) + i) * 4099 + (y >> shift) + j)) & 4095);
        int size = 1 << shift, u = x & (size - 1), v = y & (size - 1);
        return (int)(((((At(0, 0) * (size - u)) + (At(1, 0) * u)) * (size - v))
            + (((At(0, 1) * (size - u)) + (At(1, 1) * u)) * v)) >> (2 * shift));
    }

    private LabelMap Labels(int frame)
    {
        var labels = new LabelMap(Format.Width, Format.Height);
        for (int at = 0; at < labels.Ids.Length; at++)
        {
            labels.Ids[at] = (ushort)Look(frame, at % Format.Width, at / Format.Width).Id;
        }

        return labels;
    }

    private Picture Paint(int frame)
    {
        var picture = new Picture(Format);
        for (int plane = 0; plane < Format.PlaneCount; plane++)
        {
            var samples = picture.Plane(plane);
            for (int at = 0; at < samples.Length; at++)
            {
                var (row, column) = Math.DivRem(at, Format.PlaneWidth(plane));
                var (id, u, v) = Look(frame, column << Format.ShiftX(plane), row << Format.ShiftY(plane));
                int seed = (8 * id) + plane, coarse = Noise(seed, u, v, 8), stripe = ((u + v) >> 7) % 3 == 0 ? 500 : 0;
                int value = plane == Format.ColorPlaneCount ? Math.Clamp((4 * coarse) - 4000, 0, 4095)
                    : plane > 0 && Format.Layout != PixelLayout.Rgb ? 1300 + (coarse / 3)
                    : 300 + (id % 3 * 250) + (coarse / 2) + (Noise(seed + 4, u, v, 6) / 6) + stripe;
                samples[at] = (ushort)(value >> (12 - Format.BitDepth));
            }
        }

        return picture;
    }

    /// <summary>The object at a pixel, and the place on its surface in sixteenths of a pixel.</summary>
    private (int Id, int U, int V) Look(int frame, int x, int y)
    {
        int radius = 4 * Math.Min(Format.Width, Format.Height), swing = Math.Abs(((frame + 12) % 24) - 12);
        int discX = (16 * x) - (5 * Format.Width) - (21 * swing), discY = (16 * y) - (7 * Format.Height) - (6 * swing);
        int ringX = (16 * x) - (12 * Format.Width) + (32 * swing), ringY = (16 * y) - (10 * Format.Height);
        long Squared(long dx, long dy) => (dx * dx) + (dy * dy);
        if (Squared(discX, discY) < Squared(radius, 0))
        {
            return (1, discX + (discY * swing / 32), discY - (discX * swing / 32));
        }

        return Squared(ringX, ringY) is var away && away < Squared(radius, 0) && 4 * away > Squared(radius, 0) ? (2, ringX, ringY)
            : frame % 6 is not (2 or 3) && 2 * x > Format.Width && 6 * y < Format.Height ? (5, 16 * x, 16 * y)
            : (0, (16 * x) + (11 * frame) + (x * swing / 8), (16 * y) - (5 * frame) + (y * swing / 8));
    }
}
