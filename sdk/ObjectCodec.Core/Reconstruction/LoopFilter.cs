using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ObjectCodec.Core;

/// <summary>
/// A Wiener filter of one plane of one picture. It weighs each neighbour's difference from the centre after a tent function,
/// which passes small differences, the ringing, and drops large ones, the edges.
/// </summary>
[SkipLocalsInit]
internal readonly unsafe struct LoopFilter
{
    public const int TapCount = 6;
    public const int TapBits = 6;
    public const int MaxTap = 31;
    public const int MaxReach = 7;
    public const int Radius = 2;
    private const int MaxThreshold = 2048;

    private readonly TapArray taps;

    public LoopFilter(int reach, ReadOnlySpan<int> taps)
    {
        Reach = reach;
        taps.CopyTo(this.taps);
    }

    /// <summary>How wide the tent is against the quantiser step, in half octaves.</summary>
    public int Reach { get; }

    /// <summary>In 64ths, for the pairs of neighbours across, down, on the two diagonals, and two across and two down.</summary>
    [UnscopedRef]
    public ReadOnlySpan<int> Taps => taps;

    public static LoopFilter? Code(SymbolCoder coder, LoopFilter? filter, int planeClass)
    {
        if (!coder.Flag("has_loop_filter", filter is not null, HeaderContexts.HasFilter + planeClass))
        {
            return null;
        }

        int reach = coder.Choice(
            "filter_reach", filter?.Reach ?? 0, MaxReach, HeaderContexts.FilterReach + ((planeClass & 1) * MaxReach));
        var taps = filter.GetValueOrDefault().taps;
        for (int tap = 0; tap < TapCount; tap++)
        {
            int expected = Expected(taps, tap);
            int context = HeaderContexts.FilterTap + (tap * SymbolCoder.NumberContexts);
            taps[tap] = expected + coder.Signed("filter_tap_delta", taps[tap] - expected, context);
            SymbolCoder.Require(Math.Abs(taps[tap]) <= MaxTap, "a loop filter's tap is out of range [filter-tap-range]");
        }

        return new LoopFilter(reach, taps);
    }

    /// <summary>Each odd tap mirrors the one before it.</summary>
    public static int Expected(ReadOnlySpan<int> taps, int tap) =>
        (tap & 1) == 1 ? taps[tap - 1] : tap == 0 ? 8 : tap == 2 ? 4 : 0;

    /// <summary>The difference that the tent would reach if it never fell. It ends at twice this.</summary>
    public static int Threshold(int stepIndex, int reach) =>
        Math.Clamp(Quantiser.Step(stepIndex + (6 * reach)) >> 9, 1, MaxThreshold);

    /// <summary>The tent of two opposite neighbours' differences from a centre, added up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> Pair(short* one, short* other, Vector<short> centre, Vector<short> threshold) =>
        Tent(Vector.Load(one) - centre, threshold) + Tent(Vector.Load(other) - centre, threshold);

    /// <summary>Filters the samples inside a mask. Those outside must be filled, as they are read.</summary>
    public void Apply(PictureSyntax picture, int plane, SamplePlane target, Plane<byte>? mask, int reduction)
    {
        var samples = target.Samples;
        using var ring = new Plane<short>(samples.Width + (2 * Radius), 8);
        using var thresholds = new Plane<short>(samples.Width, 1);
        short** rows = stackalloc short*[(2 * Radius) + 1];
        for (int y = -2 * Radius; y < samples.Height; y++)
        {
            samples.CopyClamped(new Box(-Radius, y + Radius, ring.Width, 1), ring.At(0, (y + Radius) & 7));
            if (y >= 0)
            {
                for (int row = 0; row <= 2 * Radius; row++)
                {
                    rows[row] = ring.Row((y + row - Radius) & 7) + Radius;
                }

                bool startsRegions = ((y << target.ShiftY) & ((1 << StepMap.CellLog2) - 1)) == 0;
                for (int x = 0; startsRegions && x < samples.Width;)
                {
                    var (index, length) = picture.StepRunAt(plane, target, x, y);
                    thresholds.Span(0).Slice(x, length).Fill((short)Threshold(index - (12 * reduction), Reach));
                    x += length;
                }

                FilterRow(rows, thresholds.Origin, mask is { } inside ? inside.Row(y) : null, samples.Row(y), samples.Width);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Tent(Vector<short> difference, Vector<short> threshold)
    {
        var size = Vector.Abs(difference);
        var falling = Vector.SubtractSaturate(threshold.As<short, ushort>(), (size >> 1).As<short, ushort>());
        var height = Vector.Min(size, falling.As<ushort, short>());
        return Avx2.IsSupported && Vector<short>.Count == Wide.Count
            ? Avx2.Sign(height.AsVector256(), difference.AsVector256()).AsVector()
            : Vector.Max(Vector.Min(difference, height), -height);
    }

    private void FilterRow(short** rows, short* thresholds, byte* mask, short* target, int width)
    {
        short* top = rows[0], above = rows[1], own = rows[2], below = rows[3], bottom = rows[4];
        Vector<short> t0 = Weight(0), t1 = Weight(1), t2 = Weight(2), t3 = Weight(3), t4 = Weight(4), t5 = Weight(5);
        for (nint x = 0; x < width; x += Vector<short>.Count)
        {
            Vector<short> centre = Vector.Load(own + x), threshold = Vector.Load(thresholds + x);
            var change = Rows.MultiplyRound(Pair(own + x + 1, own + x - 1, centre, threshold), t0)
                + Rows.MultiplyRound(Pair(below + x, above + x, centre, threshold), t1)
                + Rows.MultiplyRound(Pair(below + x + 1, above + x - 1, centre, threshold), t2)
                + Rows.MultiplyRound(Pair(below + x - 1, above + x + 1, centre, threshold), t3)
                + Rows.MultiplyRound(Pair(own + x + 2, own + x - 2, centre, threshold), t4)
                + Rows.MultiplyRound(Pair(bottom + x, top + x, centre, threshold), t5);
            Rows.ClampToSamples(centre + (mask == null ? change : change & Rows.LoadMask(mask + x))).Store(target + x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<short> Weight(int tap) => new((short)(taps[tap] << (15 - TapBits)));

    [InlineArray(TapCount)]
    private struct TapArray
    {
        private int first;
    }
}
