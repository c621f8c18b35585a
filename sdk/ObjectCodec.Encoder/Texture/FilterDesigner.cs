using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Fits a plane's loop filter to its source by least squares, on a sample of its rows.</summary>
internal sealed unsafe class FilterDesigner(PictureSyntax picture, int plane, Plane<short> source, SamplePlane reconstructed)
{
    private const int Taps = LoopFilter.TapCount;

    /// <summary>Errors are measured in 64ths of the local step, which also weighs each region as its quantiser does.</summary>
    private const int Unit = 64;
    private const int FirstReach = 5;

    /// <summary>What a bit is worth in squared steps.</summary>
    private const float Lambda = 0.11f;

    /// <summary>The least gain, as a share of the error, that is worth the decoder's time.</summary>
    private const float LeastGain = 0.01f;

    public LoopFilter? Design(bool thorough)
    {
        int skip = Math.Clamp((int)(reconstructed.Box.Area / (thorough ? 40_000 : 15_000)), 1, 15) | 1;
        var best = Fit(FirstReach, skip);
        for (int direction = -1; thorough && direction <= 1 && best.Reach == FirstReach; direction += 2)
        {
            for (int reach = FirstReach + direction;
                reach is >= 0 and <= LoopFilter.MaxReach && best.Reach == reach - direction;
                reach += direction)
            {
                var next = Fit(reach, skip);
                best = next.Gain > best.Gain ? next : best;
            }
        }

        return best.Gain > 0 ? new LoopFilter(best.Reach, best.Taps) : null;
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
    private (int Reach, int[] Taps, double Gain) Fit(int reach, int skip)
    {
        Span<long> sums = stackalloc long[(Taps + 1) * (Taps + 1)];
        Gather(reach, skip, sums);
        var taps = new int[Taps];
        double gain = Gain(taps, sums, skip);
        for (int size = 4; size > 0; size /= 2)
        {
            for (int move = 0, failed = 0; failed < 3 * Taps; move = (move + 1) % (3 * Taps))
            {
                int first = move < 2 * Taps ? move / 2 : (move - (2 * Taps)) & ~1, step = (move & 1) == 0 ? size : -size;
                var moved = taps.AsSpan(first, move < 2 * Taps ? 1 : 2);
                Add(moved, step);
                bool isCodable = Math.Max(Math.Abs(moved[0]), Math.Abs(moved[^1])) <= LoopFilter.MaxTap;
                double next = isCodable ? Gain(taps, sums, skip) : double.MinValue;
                (gain, failed) = next > gain ? (next, 0) : (gain, failed + 1);
                Add(moved, failed == 0 ? 0 : -step);
            }
        }

        return (reach, taps, gain - (LeastGain * skip * sums[^1] / (Unit * Unit)));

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
        const int Radius = LoopFilter.Radius;
        var samples = reconstructed.Samples;
        var mask = picture.Support(plane).Mask(0);
        using var window = new Plane<short>(samples.Width + (2 * Radius), (2 * Radius) + 1);
        using var signals = new Plane<short>(samples.Width, Taps + 1);
        using var settings = new Plane<short>(samples.Width, 2).Fill(0);
        Vector<short> limit = new(511);
        for (int y = Math.Min(skip / 2, samples.Height - 1), regionRow = -1; y < samples.Height; y += skip)
        {
            if (regionRow != (regionRow = (y << reconstructed.ShiftY) >> StepMap.CellLog2))
            {
                picture.ForEachRegion(plane, reconstructed, y, (start, length, index) =>
                {
                    settings.Span(0).Slice(start, length).Fill((short)LoopFilter.Threshold(index, reach));
                    settings.Span(1).Slice(start, length).Fill((short)Math.Min(((long)Unit << 20) / Quantiser.Step(index), short.MaxValue));
                });
            }

            samples.CopyClamped(new Box(-Radius, y - Radius, window.Width, window.Height), window);
            for (int x = 0; x < samples.Width; x += Vector<short>.Count)
            {
                short* at = window.Row(Radius) + Radius + x;
                Vector<short> centre = Vector.Load(at), threshold = Vector.Load(settings.Row(0) + x);
                var scale = Vector.Load(settings.Row(1) + x) & Rows.LoadMask(mask.Row(y) + x);
                for (int tap = 0; tap < Taps; tap++)
                {
                    int offset = (LoopFilter.Offsets[tap].Y * window.Stride) + LoopFilter.Offsets[tap].X;
                    Rows.MultiplyRound(LoopFilter.Pair(at + offset, at - offset, centre, threshold), scale).Store(signals.Row(tap) + x);
                }

                var error = Rows.MultiplyRound(Vector.Load(source.Row(y) + x) - centre, scale);
                Vector.Min(Vector.Max(error, -limit), limit).Store(signals.Row(Taps) + x);
            }

            for (int i = 0; i <= Taps; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    sums[(i * (Taps + 1)) + j] += Dot(signals.Row(i), signals.Row(j), samples.Width);
                }
            }
        }
    }
}
