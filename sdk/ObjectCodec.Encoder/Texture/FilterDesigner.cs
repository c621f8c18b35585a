using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Fits a plane's loop filter to its source by least squares, on a sample of its rows.</summary>
internal readonly unsafe struct FilterDesigner(PictureSyntax picture, int plane, Plane<short> source, SamplePlane reconstructed)
{
    private const int Taps = LoopFilter.TapCount;

    /// <summary>Errors are measured in 64ths of the local step, which also weighs each region as its quantiser does.</summary>
    private const int Unit = 64;
    private const int FirstReach = 5;

    /// <summary>What a bit is worth in squared steps.</summary>
    private const float Lambda = 0.11f;

    /// <summary>The least gain, as a share of the error, that is worth the decoder's time.</summary>
    private const float LeastGain = 0.01f;

    /// <summary>Rows are multiplied out in batches of about this many samples, whose sums fit 32-bit lanes.</summary>
    private const int Batch = 2048;

    public LoopFilter? Design(bool thorough)
    {
        int skip = Math.Clamp((int)(reconstructed.Box.Area / (thorough ? 40_000 : 15_000)), 1, 15) | 1;
        var best = Fit(FirstReach, skip);
        for (int direction = -1; thorough && direction <= 1 && best.Filter.Reach == FirstReach; direction += 2)
        {
            for (int reach = FirstReach + direction;
                reach is >= 0 and <= LoopFilter.MaxReach && best.Filter.Reach == reach - direction;
                reach += direction)
            {
                var next = Fit(reach, skip);
                best = next.Gain > best.Gain ? next : best;
            }
        }

        return best.Gain > 0 ? best.Filter : null;
    }

    private static long Dot(short* a, short* b, int count)
    {
        var sum = Vector<int>.Zero;
        for (int x = 0; x < count; x += Vector<short>.Count)
        {
            Vector<short> u = Vector.Load(a + x), v = Vector.Load(b + x);
            sum += Avx2.IsSupported && Vector<short>.Count == Wide.Count
                ? Avx2.MultiplyAddAdjacent(u.AsVector256(), v.AsVector256()).AsVector()
                : (Vector.WidenLower(u) * Vector.WidenLower(v)) + (Vector.WidenUpper(u) * Vector.WidenUpper(v));
        }

        return Vector.Sum(Vector.WidenLower(sum) + Vector.WidenUpper(sum));
    }

    private static float Bits(ReadOnlySpan<int> taps)
    {
        float bits = 3;
        for (int tap = 0; tap < Taps; tap++)
        {
            bits += 2 + (1.2f * int.Log2(1 + Math.Abs(taps[tap] - LoopFilter.Expected(taps, tap))));
        }

        return bits;
    }

    /// <summary>Descends on the integer taps, one at a time, with their bits counted in.</summary>
    private (LoopFilter Filter, double Gain) Fit(int reach, int skip)
    {
        Span<long> sums = stackalloc long[(Taps + 1) * (Taps + 1)];
        Gather(reach, skip, sums);
        Span<int> taps = stackalloc int[Taps];
        double gain = Gain(taps, sums, skip);
        for (int size = 4; size > 0; size /= 2)
        {
            for (int move = 0, failed = 0; failed < 3 * Taps; move = (move + 1) % (3 * Taps))
            {
                int first = move < 2 * Taps ? move / 2 : (move - (2 * Taps)) & ~1, step = (move & 1) == 0 ? size : -size;
                var moved = taps.Slice(first, move < 2 * Taps ? 1 : 2);
                Add(moved, step);
                bool isCodable = Math.Max(Math.Abs(moved[0]), Math.Abs(moved[^1])) <= LoopFilter.MaxTap;
                double next = isCodable ? Gain(taps, sums, skip) : double.MinValue;
                (gain, failed) = next > gain ? (next, 0) : (gain, failed + 1);
                Add(moved, failed == 0 ? 0 : -step);
            }
        }

        return (new LoopFilter(reach, taps), gain - (LeastGain * skip * sums[^1] / (Unit * Unit)));

        static void Add(Span<int> taps, int step)
        {
            foreach (ref int tap in taps)
            {
                tap += step;
            }
        }
    }

    private static double Gain(ReadOnlySpan<int> taps, ReadOnlySpan<long> sums, int skip)
    {
        const int One = 1 << LoopFilter.TapBits;
        long gain = 0;
        for (int i = 0; i < Taps; i++)
        {
            gain += 2 * One * taps[i] * sums[(Taps * (Taps + 1)) + i];
            for (int j = 0; j <= i; j++)
            {
                gain -= (i == j ? 1 : 2) * taps[i] * taps[j] * sums[(i * (Taps + 1)) + j];
            }
        }

        return ((double)gain * skip / (One * One * Unit * Unit)) - (Lambda * Bits(taps));
    }

    /// <summary>The products of the six tap signals and the error, as a lower triangle.</summary>
    private void Gather(int reach, int skip, Span<long> sums)
    {
        var samples = reconstructed.Samples;
        int length = (samples.Width + Vector<short>.Count - 1) & -Vector<short>.Count, filled = 0;
        using var signals = new Plane<short>(Batch + length, Taps + 1);
        using var settings = new Plane<short>(samples.Width, 2).Clear();
        var mask = picture.Support(plane).Mask(0);
        for (int y = Math.Min(skip / 2, samples.Height - 1), regionRow = -1; y < samples.Height; y += skip)
        {
            if (regionRow != (regionRow = (y << reconstructed.ShiftY) >> StepMap.CellLog2))
            {
                SetRegions(reach, y, settings.Span(0), settings.Span(1));
            }

            AddRow(y, settings, mask.Row(y), signals.At(filled, 0));
            if ((filled += length) >= Batch || y + skip >= samples.Height)
            {
                for (int i = 0; i <= Taps; i++)
                {
                    for (int j = 0; j <= i; j++)
                    {
                        sums[(i * (Taps + 1)) + j] += Dot(signals.Row(i), signals.Row(j), filled);
                    }
                }

                filled = 0;
            }
        }
    }

    /// <summary>The columns whose neighbours lie outside the plane are left out, by a scale of 0.</summary>
    private void SetRegions(int reach, int y, Span<short> thresholds, Span<short> scales)
    {
        for (int x = 0; x < scales.Length;)
        {
            var (index, length) = picture.StepRunAt(plane, reconstructed, x, y);
            thresholds.Slice(x, length).Fill((short)LoopFilter.Threshold(index, reach));
            scales.Slice(x, length).Fill((short)Math.Min(((long)Unit << 20) / Quantiser.Step(index), short.MaxValue));
            x += length;
        }

        int edge = Math.Min(LoopFilter.Radius, scales.Length);
        scales[..edge].Clear();
        scales[^edge..].Clear();
    }

    private void AddRow(int y, View<short> settings, byte* mask, View<short> signals)
    {
        var samples = reconstructed.Samples;
        int last = samples.Height - 1;
        short* own = samples.Row(y), above = samples.Row(Math.Max(y - 1, 0)), below = samples.Row(Math.Min(y + 1, last));
        short* top = samples.Row(Math.Max(y - 2, 0)), bottom = samples.Row(Math.Min(y + 2, last)), wanted = source.Row(y);
        Vector<short> limit = new(511);
        for (int x = 0; x < samples.Width; x += Vector<short>.Count)
        {
            Vector<short> centre = Vector.Load(own + x), threshold = Vector.Load(settings.Row(0) + x);
            var scale = Vector.Load(settings.Row(1) + x) & Rows.LoadMask(mask + x);
            Rows.MultiplyRound(LoopFilter.Pair(own + x + 1, own + x - 1, centre, threshold), scale).Store(signals.Row(0) + x);
            Rows.MultiplyRound(LoopFilter.Pair(below + x, above + x, centre, threshold), scale).Store(signals.Row(1) + x);
            Rows.MultiplyRound(LoopFilter.Pair(below + x + 1, above + x - 1, centre, threshold), scale).Store(signals.Row(2) + x);
            Rows.MultiplyRound(LoopFilter.Pair(below + x - 1, above + x + 1, centre, threshold), scale).Store(signals.Row(3) + x);
            Rows.MultiplyRound(LoopFilter.Pair(own + x + 2, own + x - 2, centre, threshold), scale).Store(signals.Row(4) + x);
            Rows.MultiplyRound(LoopFilter.Pair(bottom + x, top + x, centre, threshold), scale).Store(signals.Row(5) + x);
            var error = Rows.MultiplyRound(Vector.Load(wanted + x) - centre, scale);
            Vector.Min(Vector.Max(error, -limit), limit).Store(signals.Row(Taps) + x);
        }
    }
}
