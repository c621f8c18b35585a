using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Media;

/// <summary>One output plane as a fixed-point affine function of three full-size input planes.</summary>
internal readonly record struct ColorMatrix(int A, int B, int C, int Offset, int Max)
{
    // Samples have at most 12 bits and the weights of a row sum to less than 4 output ranges, so sums stay under 2^31.
    private const int Shift = 16;

    /// <summary>The weights that give <paramref name="plane"/> of one format from the planes of another (ITU-T H.273).</summary>
    public static ColorMatrix Between(VideoFormat source, VideoFormat target, int plane)
    {
        double Output(int a, int b, int c)
        {
            double[] value = [Normalize(source, 0, a), Normalize(source, 1, b), Normalize(source, 2, c)];
            if (source.Layout == PixelLayout.Rgb || target.Layout == PixelLayout.Rgb
                || source.Color.Matrix != target.Color.Matrix)
            {
                value = FromRgb(target, ToRgb(source, value));
            }

            var (zero, span) = Levels(target, plane);
            return (zero + (span * value[plane])) * (1 << Shift);
        }

        // The offset is exact at mid-grey, which halves the error that rounding the weights can cause.
        int middle = 1 << (source.BitDepth - 1);
        double origin = Output(0, 0, 0);
        int wa = Round(Output(1, 0, 0) - origin), wb = Round(Output(0, 1, 0) - origin), wc = Round(Output(0, 0, 1) - origin);
        int offset = Round(Output(middle, middle, middle) - ((double)(wa + wb + wc) * middle)) + (1 << (Shift - 1));
        return new ColorMatrix(wa, wb, wc, offset, (1 << target.BitDepth) - 1);
    }

    /// <summary>Maps the full range of one depth onto that of another, reading the first input alone.</summary>
    public static ColorMatrix Rescale(int sourceDepth, int targetDepth)
    {
        int max = (1 << targetDepth) - 1;
        return new ColorMatrix(Round((double)max * (1 << Shift) / ((1 << sourceDepth) - 1)), 0, 0, 1 << (Shift - 1), max);
    }

    /// <summary>The code value of black, or of no colour, and the number of steps in the nominal range.</summary>
    public static (int Zero, int Span) Levels(VideoFormat format, int plane)
    {
        int extra = format.BitDepth - 8;
        bool isChroma = plane > 0 && format.Layout != PixelLayout.Rgb;
        return format.Layout == PixelLayout.Rgb || format.Color.Range == ColorRange.Full
            ? (isChroma ? 128 << extra : 0, (1 << format.BitDepth) - 1)
            : isChroma ? (128 << extra, 224 << extra) : (16 << extra, 219 << extra);
    }

    public ushort Apply(int a, int b, int c) => (ushort)Math.Clamp(((A * a) + (B * b) + (C * c) + Offset) >> Shift, 0, Max);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<ushort> a, ReadOnlySpan<ushort> b, ReadOnlySpan<ushort> c, Span<ushort> target)
    {
        int at = 0;
        for (; Vector.IsHardwareAccelerated && at <= target.Length - Vector<ushort>.Count; at += Vector<ushort>.Count)
        {
            Vector.Widen(Vector.Create(a[at..]), out var a0, out var a1);
            Vector.Widen(Vector.Create(b[at..]), out var b0, out var b1);
            Vector.Widen(Vector.Create(c[at..]), out var c0, out var c1);
            Vector.Narrow(Apply(a0, b0, c0), Apply(a1, b1, c1)).CopyTo(target[at..]);
        }

        for (; at < target.Length; at++)
        {
            target[at] = Apply(a[at], b[at], c[at]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<uint> Apply(Vector<uint> a, Vector<uint> b, Vector<uint> c)
    {
        var sum = ((Vector<int>)a * A) + ((Vector<int>)b * B) + ((Vector<int>)c * C) + Vector.Create(Offset);
        return (Vector<uint>)Vector.Clamp(sum >> Shift, Vector<int>.Zero, Vector.Create(Max));
    }

    private static int Round(double value) => (int)Math.Round(value);

    private static double Normalize(VideoFormat format, int plane, int sample)
    {
        var (zero, span) = Levels(format, plane);
        return plane < format.ColorPlaneCount ? (double)(sample - zero) / span : 0;
    }

    private static double[] ToRgb(VideoFormat format, double[] value)
    {
        if (format.Layout is PixelLayout.Rgb or PixelLayout.Gray)
        {
            return format.Layout == PixelLayout.Rgb ? value : [value[0], value[0], value[0]];
        }

        var (kr, kb) = LumaWeights(format.Color.Matrix);
        double red = value[0] + (2 * (1 - kr) * value[2]), blue = value[0] + (2 * (1 - kb) * value[1]);
        return [red, (value[0] - (kr * red) - (kb * blue)) / (1 - kr - kb), blue];
    }

    private static double[] FromRgb(VideoFormat format, double[] rgb)
    {
        if (format.Layout == PixelLayout.Rgb)
        {
            return rgb;
        }

        var (kr, kb) = LumaWeights(format.Color.Matrix);
        double luma = (kr * rgb[0]) + ((1 - kr - kb) * rgb[1]) + (kb * rgb[2]);
        return [luma, (rgb[2] - luma) / (2 * (1 - kb)), (rgb[0] - luma) / (2 * (1 - kr))];
    }

    private static (double Red, double Blue) LumaWeights(int matrix) => matrix switch
    {
        1 => (0.2126, 0.0722),
        2 or 5 or 6 => (0.299, 0.114),
        4 => (0.30, 0.11),
        7 => (0.212, 0.087),
        9 => (0.2627, 0.0593),
        _ => throw new UnsupportedException(
            $"Colour matrix {matrix} of ITU-T H.273 cannot be converted to or from RGB. Y4M and raw YUV keep the samples as " +
            "they are."),
    };
}
