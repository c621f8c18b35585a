using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>
/// Rows of one or two planes that blocks are added into. Each row is cleared just before its first block and finished just
/// after its last, while it is in the cache.
/// </summary>
internal unsafe ref struct PredictionStripe
{
    private const short FullWeight = OverlapWindow.Full * OverlapWindow.Full;

    /// <summary>Where some blocks are left out: the sum of the others' weights, and then a row of full weights.</summary>
    private readonly Plane<short>? weights;
    private int cleared;
    private int finished;

    public PredictionStripe(ReadOnlySpan<SamplePlane> planes, int top, int bottom, bool hasGaps)
    {
        Planes = planes;
        (Top, Bottom, cleared, finished) = (top, bottom, top, top);
        if (hasGaps)
        {
            var sums = new Plane<short>(planes[0].Box.Width, bottom - top + 1).Clear();
            sums.Span(bottom - top)[..Math.Min(sums.Width, Interpolator.MaxSize)].Fill(FullWeight);
            weights = sums;
        }
    }

    public ReadOnlySpan<SamplePlane> Planes { get; }

    public int Top { get; }

    public int Bottom { get; }

    /// <summary>Says which rows the next blocks may touch; no later block touches those above.</summary>
    public void MoveTo(int from, int to)
    {
        (from, to) = (Math.Clamp(from, finished, Bottom), Math.Clamp(to, cleared, Bottom));
        foreach (ref readonly var plane in Planes)
        {
            var samples = plane.Samples;
            new Span<short>(samples.Row(cleared), (to - cleared) * samples.Stride).Clear();
            for (int y = finished; y < from && weights is { } sums; y++)
            {
                Normalise(samples.Row(y), sums.Row(y - Top), samples.Width);
            }

            for (short* at = samples.Row(finished), end = samples.Row(from); at < end; at += Vector<short>.Count)
            {
                Rows.ClampToSamples(Vector.Load(at)).Store(at);
            }
        }

        (finished, cleared) = (from, to);
    }

    public readonly void AddWeights(OverlapWindow across, OverlapWindow down)
    {
        if (weights is { } sums)
        {
            var full = new View<short>(sums.Row(Bottom - Top), 0);
            BlockPredictor.Blend(full, full, across, down, sums.At(across.Start, down.Start - Top));
        }
    }

    public void Finish()
    {
        MoveTo(Bottom, Bottom);
        weights?.Dispose();
    }

    /// <summary>
    /// Next to blocks outside the shape, the weights fall short of 1; the blocks that are there make up for it.
    /// </summary>
    private static void Normalise(short* sums, short* weights, int width)
    {
        for (int x = 0; x < width; x += Vector<short>.Count)
        {
            var weight = Vector.Load(weights + x);
            if (Vector.EqualsAll(weight & new Vector<short>(FullWeight - 1), Vector<short>.Zero))
            {
                continue;
            }

            var sum = Vector.Load(sums + x);
            weight = Vector.Max(weight, Vector<short>.One);
            var lower = Divide(Vector.WidenLower(sum), Vector.WidenLower(weight));
            var upper = Divide(Vector.WidenUpper(sum), Vector.WidenUpper(weight));
            Vector.Narrow(lower, upper).Store(sums + x);
        }
    }

    /// <summary>A float's 24 bits hold 2^23 over a 12-bit weight closely enough for its integer part to be exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Divide(Vector<int> sum, Vector<int> weight)
    {
        var factor = Vector.ConvertToInt32Native(new Vector<float>(FullWeight << 11) / Vector.ConvertToSingle(weight));
        return Vector.Min(Vector.Max((sum * factor) >> 11, new(Samples.Min)), new(Samples.Max));
    }
}
