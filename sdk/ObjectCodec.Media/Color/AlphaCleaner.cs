using System.Numerics;

namespace ObjectCodec.Media;

/// <summary>
/// Alpha that has been through a lossy codec is never quite 0, which would make an object as large as the scene.
/// </summary>
internal static class AlphaCleaner
{
    /// <summary>The most noise that is looked for, on a scale of 255.</summary>
    public const int SuggestedThreshold = 16;

    /// <summary>Makes alpha within <paramref name="threshold"/> (of 255) of transparent or opaque exactly so.</summary>
    public static void Snap(Span<ushort> alpha, int bitDepth, int threshold)
    {
        ushort max = (ushort)((1 << bitDepth) - 1), low = (ushort)(threshold * max / 255), high = (ushort)(max - low);
        int at = 0;
        for (; Vector.IsHardwareAccelerated && at <= alpha.Length - Vector<ushort>.Count; at += Vector<ushort>.Count)
        {
            var value = Vector.Create<ushort>(alpha[at..]);
            var raised = value | (Vector.GreaterThanOrEqual(value, Vector.Create(high)) & Vector.Create(max));
            (raised & Vector.GreaterThan(value, Vector.Create(low))).CopyTo(alpha[at..]);
        }

        for (; at < alpha.Length; at++)
        {
            alpha[at] = alpha[at] <= low ? (ushort)0 : alpha[at] >= high ? max : alpha[at];
        }
    }

    /// <summary>The share of the picture that is faint but not transparent.</summary>
    public static double FaintShare(ReadOnlySpan<ushort> alpha, int bitDepth)
    {
        uint limit = (uint)SuggestedThreshold << (bitDepth - 8);
        int faint = 0;
        foreach (ushort value in alpha)
        {
            faint += value - 1u < limit ? 1 : 0;
        }

        return (double)faint / alpha.Length;
    }
}
