using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>8-bit samples, row after row, with the grey-level morphology that segmentation needs.</summary>
internal sealed record GreyImage(int Width, int Height, byte[] Pixels)
{
    private const int Scales = 3;

    /// <summary>
    /// The mean of three morphological gradients, each thinned by its own width: blurred edges get their whole height.
    /// </summary>
    public GreyImage MultiscaleGradient()
    {
        var sums = new short[Pixels.Length];
        GreyImage high = this, low = this;
        for (int scale = 1; scale <= Scales; scale++)
        {
            (high, low) = (high.Spread(highest: true), low.Spread(highest: false));
            var range = this with { Pixels = new byte[Pixels.Length] };
            for (int i = 0; i < sums.Length; i++)
            {
                range.Pixels[i] = (byte)(high.Pixels[i] - low.Pixels[i]);
            }

            for (int pass = 1; pass < scale; pass++)
            {
                range = range.Spread(highest: false);
            }

            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += range.Pixels[i];
            }
        }

        return this with { Pixels = Array.ConvertAll(sums, sum => (byte)(sum / Scales)) };
    }

    private static void Combine(Span<byte> target, ReadOnlySpan<byte> source, bool highest)
    {
        int i = 0;
        for (; i <= source.Length - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            Vector<byte> a = new(target[i..]), b = new(source[i..]);
            (highest ? Vector.Max(a, b) : Vector.Min(a, b)).CopyTo(target[i..]);
        }

        for (; i < source.Length; i++)
        {
            target[i] = highest ? Math.Max(target[i], source[i]) : Math.Min(target[i], source[i]);
        }
    }

    /// <summary>Dilates or erodes by a 3x3 square, of which only the part inside the image counts.</summary>
    private GreyImage Spread(bool highest)
    {
        byte[] across = [.. Pixels];
        for (int start = 0; start < Pixels.Length; start += Width)
        {
            Combine(across.AsSpan(start), Pixels.AsSpan(start + 1, Width - 1), highest);
            Combine(across.AsSpan(start + 1), Pixels.AsSpan(start, Width - 1), highest);
        }

        byte[] both = [.. across];
        Combine(both, across.AsSpan(Width), highest);
        Combine(both.AsSpan(Width), across.AsSpan(0, across.Length - Width), highest);
        return this with { Pixels = both };
    }
}
