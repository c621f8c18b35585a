namespace ObjectCodec.Codec.Tests.Field;

/// <summary>
/// An endless texture with detail at several scales, which can be sampled anywhere, so that its true motion is known.
/// </summary>
internal sealed class SmoothTexture(int seed)
{
    private readonly (double X, double Y, double Phase)[] waves = Waves(new Random(seed));

    /// <summary>The brightness, from 0 to 255.</summary>
    public double At(double x, double y) =>
        Math.Clamp(128 + (14 * waves.Sum(w => Math.Sin((w.X * x) + (w.Y * y) + w.Phase))), 0, 255);

    private static (double, double, double)[] Waves(Random random) =>
    [
        .. Enumerable.Range(0, 12).Select(i =>
        {
            var (sine, cosine) = Math.SinCos((2.4 * i) + random.NextDouble());
            double frequency = 0.07 * Math.Pow(1.25, i);
            return (frequency * cosine, frequency * sine, 7 * random.NextDouble());
        }),
    ];
}
