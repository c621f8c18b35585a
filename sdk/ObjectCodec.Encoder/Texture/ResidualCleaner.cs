using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Haridasan and Baras's cleaning of a residual: mark what is large against the quantiser step, drop marks too thin to
/// survive an opening, smooth the marks, and give them their grey levels back.
/// </summary>
internal static unsafe class ResidualCleaner
{
    /// <summary>New planes to code in place of the source: the prediction plus the cleaned residual.</summary>
    public static SamplePlane[] Clean(SamplePlane[] source, DecodedObject predicted) => [.. source.Select((plane, index) =>
    {
        int threshold = Quantiser.Step(predicted.Syntax.StepIndices[index]) / (32 * 8);
        return plane with { Samples = Clean(plane.Samples, predicted.Planes[index].Samples, threshold) };
    })];

    public static Plane<short> Clean(Plane<short> source, Plane<short> prediction, int threshold)
    {
        var marks = new Plane<short>(source.Width, source.Height);
        Vector<short> limit = new((short)Math.Min(threshold, short.MaxValue));
        for (int y = 0; y < source.Height; y++)
        {
            for (int x = 0; x < source.Width; x += Vector<short>.Count)
            {
                var residual = Vector.Load(source.Row(y) + x) - Vector.Load(prediction.Row(y) + x);
                (-Vector.GreaterThan(Vector.Abs(residual), limit)).Store(marks.Row(y) + x);
            }
        }

        // An erosion and a dilation make the opening; the two sums after it leave a share in quarters.
        SumSquares(marks, 1, less: 3, most: 1);
        SumSquares(marks, -1, less: 0, most: 1);
        SumSquares(marks, 1, less: 0, most: 4);
        SumSquares(marks, -1, less: 0, most: 4);
        for (int y = 0; y < source.Height; y++)
        {
            for (int x = 0; x < source.Width; x += Vector<short>.Count)
            {
                Vector<short> predicted = Vector.Load(prediction.Row(y) + x);
                Vector<short> residual = Vector.Load(source.Row(y) + x) - predicted;
                var kept = Rows.MultiplyRound(residual + residual, Vector.Load(marks.Row(y) + x) << 12);
                (predicted + kept).Store(marks.Row(y) + x);
            }
        }

        return marks;
    }

    /// <summary>
    /// Replaces each value by the sum over the 2x2 square that reaches from it one way, less something and held to a range.
    /// </summary>
    private static void SumSquares(Plane<short> values, int direction, short less, short most)
    {
        using var line = new Plane<short>(values.Width + 2, 1);
        short* pairs = line.Origin + 1;
        for (int y = direction > 0 ? 0 : values.Height - 1; (uint)y < (uint)values.Height; y += direction)
        {
            short* row = values.Row(y), next = values.Row(Math.Clamp(y + direction, 0, values.Height - 1));
            for (int x = 0; x < values.Width; x += Vector<short>.Count)
            {
                (Vector.Load(row + x) + Vector.Load(next + x)).Store(pairs + x);
            }

            (pairs[-1], pairs[values.Width]) = (pairs[0], pairs[values.Width - 1]);
            for (int x = 0; x < values.Width; x += Vector<short>.Count)
            {
                var sum = Vector.Load(pairs + x) + Vector.Load(pairs + x + direction) - new Vector<short>(less);
                Vector.Min(Vector.Max(sum, Vector<short>.Zero), new Vector<short>(most)).Store(row + x);
            }
        }
    }
}
