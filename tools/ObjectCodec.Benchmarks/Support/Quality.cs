namespace ObjectCodec.Benchmarks;

/// <summary>Measures of 8-bit 4:2:0 video.</summary>
internal static class Quality
{
    public static double Psnr(double squaredErrors, long samples) => 10 * Math.Log10(255 * 255 / Math.Max(squaredErrors / samples, 1e-9));
}
