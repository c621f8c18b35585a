namespace ObjectCodec.Core;

/// <summary>Step sizes, by an index that has twelve steps per doubling.</summary>
internal static class Quantiser
{
    public const int MaxIndex = 191;

    /// <summary>The fraction bits of <see cref="BandStep"/>.</summary>
    public const int StepBits = 9;

    private static ReadOnlySpan<ushort> Mantissas => [256, 271, 287, 304, 323, 342, 362, 384, 406, 431, 456, 483];

    /// <summary>For each level, 2^14 over the norm of a coefficient that is high in 0, 1 or 2 directions.</summary>
    private static ReadOnlySpan<ushort> BandScales =>
        [8208, 12984, 20539, 3888, 6483, 10809, 1900, 3074, 4974, 944, 1504, 2396, 471, 747, 1185, 235, 373, 591];

    /// <summary>The index of H.264's quantiser parameter, whose step is 2^((qp - 4) / 6) of an 8-bit sample.</summary>
    public static float IndexOfQp(float qp) => 2 * (qp + 14);

    /// <summary>The step of an orthonormal transform, in 32nds of an internal sample unit.</summary>
    public static int Step(int index)
    {
        var (octave, part) = Math.DivRem(Math.Clamp(index, 0, MaxIndex), 12);
        return Mantissas[part] << octave;
    }

    public static int BandStep(int index, int level, int orientation) =>
        (int)(((long)Step(index) * BandScales[(3 * (level - 1)) + ((orientation + 1) >> 1)]) >> 10);
}
