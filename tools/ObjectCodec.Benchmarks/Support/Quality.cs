namespace ObjectCodec.Benchmarks;

/// <summary>Measures of 8-bit 4:2:0 video.</summary>
internal static class Quality
{
    public static double Psnr(double squaredErrors, long samples) =>
        10 * Math.Log10(255 * 255 / Math.Max(squaredErrors / samples, 1e-9));

    /// <summary>
    /// (6 Y + U + V) / 8 in dB, each from the error pooled over the clip; with masks, only over samples wholly inside objects.
    /// </summary>
    public static double Of(List<Picture> source, IEnumerable<Picture> decoded, List<byte[]>? masks)
    {
        var (squares, samples, count) = (new long[3], new long[3], 0);
        var format = source[0].Format;
        foreach (var picture in decoded)
        {
            if (count++ == source.Count || picture.Format != format)
            {
                break;
            }

            for (int plane = 0; plane < 3; plane++)
            {
                for (int y = 0; y < format.PlaneHeight(plane); y++)
                {
                    Span<ushort> a = source[count - 1].Row(plane, y), b = picture.Row(plane, y);
                    for (int x = 0; x < a.Length; x++)
                    {
                        if (masks is null || Covers(masks[count - 1], format, plane, x, y))
                        {
                            (squares[plane], samples[plane]) =
                                (squares[plane] + ((a[x] - b[x]) * (a[x] - b[x])), samples[plane] + 1);
                        }
                    }
                }
            }
        }

        return count == source.Count && samples[1] > 0
            ? ((6 * Psnr(squares[0], samples[0])) + Psnr(squares[1], samples[1]) + Psnr(squares[2], samples[2])) / 8
            : throw new ObjectCodecException(
                "A decoded video differs from its source in size or length, or its masks are empty.");
    }

    private static bool Covers(byte[] mask, VideoFormat format, int plane, int x, int y)
    {
        if (plane == 0)
        {
            return mask[(y * format.Width) + x] != 0;
        }

        int at = 2 * ((y * format.Width) + x), right = (2 * x) + 1 < format.Width ? 1 : 0;
        int below = (2 * y) + 1 < format.Height ? format.Width : 0;
        return mask[at] != 0 && mask[at + right] != 0 && mask[at + below] != 0 && mask[at + below + right] != 0;
    }
}
