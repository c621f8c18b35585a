using System.Numerics;

namespace ObjectCodec.Encoding;

/// <summary>An affine motion: the displacement at the origin, and its change per pixel across and down.</summary>
internal readonly record struct MotionModel(Vector2 Origin, Vector2 Across, Vector2 Down)
{
    private const int Starts = 12;
    private const int Rounds = 4;

    public Vector2 At(Vector2 position) => Origin + (Across * position.X) + (Down * position.Y);

    /// <summary>The length of a vector, by operations that are the same on every CPU.</summary>
    public static float Length(Vector2 v) => MathF.Sqrt((v.X * v.X) + (v.Y * v.Y));

    /// <summary>
    /// The motion of most of the samples, and their median distance from it. The start with the least median is refined by
    /// least squares in which distant samples count little.
    /// </summary>
    public static (MotionModel Model, float Spread) Fit((Vector2 Position, Vector2 Flow)[] samples)
    {
        if (samples.Length == 0)
        {
            return default;
        }

        var distances = new float[samples.Length];
        var best = Enumerable.Range(0, Starts)
            .Select(i => new MotionModel(samples[((2 * i) + 1) * samples.Length / (2 * Starts)].Flow, default, default))
            .Append(LeastSquares(samples, distances, 1))
            .MinBy(Median);
        for (int round = 0; round < Rounds; round++)
        {
            best = LeastSquares(samples, distances, Median(best) + 0.05f);
        }

        return (best, Median(best));

        float Median(MotionModel model)
        {
            for (int i = 0; i < samples.Length; i++)
            {
                distances[i] = Length(samples[i].Flow - model.At(samples[i].Position));
            }

            float[] sorted = [.. distances];
            Array.Sort(sorted);
            return sorted[sorted.Length / 2];
        }
    }

    private static MotionModel LeastSquares((Vector2 Position, Vector2 Flow)[] samples, float[] distances, float scale)
    {
        float[] weights = [.. distances.Select(d => 1 / (1 + (d * d / (scale * scale)))).Select(w => w * w)];
        float total = 0;
        Vector2 center = default, mean = default;
        for (int i = 0; i < samples.Length; i++)
        {
            (total, center, mean) =
                (total + weights[i], center + (samples[i].Position * weights[i]), mean + (samples[i].Flow * weights[i]));
        }

        (center, mean) = (center / total, mean / total);

        // Starting above 0 keeps the slopes small where the samples lie along a line.
        float xx = total, xy = 0, yy = total;
        Vector2 alongX = default, alongY = default;
        for (int i = 0; i < samples.Length; i++)
        {
            Vector2 offset = samples[i].Position - center, flow = (samples[i].Flow - mean) * weights[i];
            (xx, xy, yy) = (xx + (weights[i] * offset.X * offset.X), xy + (weights[i] * offset.X * offset.Y),
                yy + (weights[i] * offset.Y * offset.Y));
            (alongX, alongY) = (alongX + (flow * offset.X), alongY + (flow * offset.Y));
        }

        float determinant = Math.Max((xx * yy) - (xy * xy), total * total);
        Vector2 across = ((alongX * yy) - (alongY * xy)) / determinant, down = ((alongY * xx) - (alongX * xy)) / determinant;
        return new MotionModel(mean - (across * center.X) - (down * center.Y), across, down);
    }
}
