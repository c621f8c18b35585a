using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// The forward transform of one region toward one reference. Cells are weighted by how much their vectors matter to the
/// prediction, so it is a least-squares fit, c'Hc - 2r'c, whose coefficients are then quantised for rate and distortion.
/// </summary>
internal sealed class RegionFit
{
    private const float PixelsPerUnit = 1f / (1 << (MotionVector.FractionBits + FieldCoefficients.FractionBits));
    private const int MaxLevel = 1 << 16;
    private const int MaxPasses = 4;

    private readonly RegionBasis basis;
    private readonly double lambda;
    private readonly double[][] normal;
    private readonly double[] pull;

    /// <param name="basis">The region's basis.</param>
    /// <param name="errors">The cost of every cell of the grid.</param>
    /// <param name="lambda">The cost of a bit.</param>
    public RegionFit(RegionBasis basis, CellError[] errors, double lambda)
    {
        (this.basis, this.lambda) = (basis, lambda);
        int size = 2 * basis.Count, length = (basis.Cells.Length + 7) & ~7;
        (normal, pull) = ([.. Enumerable.Range(0, size).Select(_ => new double[size])], new double[size]);
        float[][] functions = [.. Enumerable.Range(0, basis.Count).Select(k => ToFloats(basis[k], length))];
        float[] Gather(Func<CellError, float> part) =>
            [.. basis.Cells.Select(cell => part(errors[cell])), .. new float[length - basis.Cells.Length]];
        float[] xx = Gather(e => e.Xx), xy = Gather(e => e.Xy), yy = Gather(e => e.Yy), px = Gather(e => e.Pull.X),
            py = Gather(e => e.Pull.Y);
        for (int i = 0; i < basis.Count; i++)
        {
            (pull[2 * i], pull[(2 * i) + 1], _) = WeightedSums(functions[i], functions[0], px, py, py);
            for (int j = 0; j <= i; j++)
            {
                var (a, b, c) = WeightedSums(functions[i], functions[j], xx, xy, yy);
                normal[2 * i][2 * j] = normal[2 * j][2 * i] = a;
                normal[(2 * i) + 1][2 * j] = normal[2 * j][(2 * i) + 1] = b;
                normal[2 * i][(2 * j) + 1] = normal[(2 * j) + 1][2 * i] = b;
                normal[(2 * i) + 1][(2 * j) + 1] = normal[(2 * j) + 1][(2 * i) + 1] = c;
            }
        }
    }

    /// <summary>About how many bits some coefficients take.</summary>
    public static double Bits(FieldCoefficients? coefficients) =>
        coefficients is null ? 0 : coefficients.Levels.Length == 0 ? 2 : 8 + coefficients.Levels.Sum(LevelBits);

    /// <summary>
    /// The cheapest coefficients at any step, on their own or added to <paramref name="mirror"/> if there is one.
    /// </summary>
    public FieldCoefficients Quantize(int[]? mirror)
    {
        var (best, least) = (FieldCoefficients.Zero, lambda * Bits(FieldCoefficients.Zero));
        double[][] factor = Factor();
        foreach (int[]? start in mirror is null ? [null] : new[] { null, mirror })
        {
            double[] origin = [.. (start ?? new int[pull.Length]).Select(value => (double)value * PixelsPerUnit)];
            double[] wanted = Solve(factor, [.. pull.Select((value, i) => value - Dot(normal[i], origin))]);
            for (int step = 0; step <= FieldCoefficients.MaxStep; step++)
            {
                var (levels, distortion) = Descend(
                    origin, wanted, FieldCoefficients.StepSize(step, basis.Cells.Length) * PixelsPerUnit);
                var candidate = new FieldCoefficients(
                    step, start is not null, levels[..((levels.AsSpan().LastIndexOfAnyExcept(0) + 2) & ~1)]);
                double cost = distortion + (lambda * Bits(candidate));
                (best, least) = cost < least ? (candidate, cost) : (best, least);
            }
        }

        return best;
    }

    private static double LevelBits(int level) => level == 0 ? 0.8 : 1.6 + (2 * BitOperations.Log2((uint)Math.Abs(level) + 1));

    private static float[] ToFloats(int[]? function, int length)
    {
        var values = new float[length];
        for (int i = 0; i < function?.Length; i++)
        {
            values[i] = function[i] * (1f / (1 << RegionBasis.Bits));
        }

        return values;
    }

    /// <summary>The sums of f times g under three weights, in eight lanes whatever the CPU's own width.</summary>
    private static (double, double, double) WeightedSums(float[] f, float[] g, float[] first, float[] second, float[] third)
    {
        static ReadOnlySpan<Vector256<float>> Lanes(float[] values) => MemoryMarshal.Cast<float, Vector256<float>>(values);
        static double Sum(Vector256<float> v) => (double)v[0] + v[1] + v[2] + v[3] + v[4] + v[5] + v[6] + v[7];
        ReadOnlySpan<Vector256<float>> left = Lanes(f), right = Lanes(g), a = Lanes(first), b = Lanes(second), c = Lanes(third);
        Vector256<float> sumA = default, sumB = default, sumC = default;
        for (int i = 0; i < left.Length; i++)
        {
            var product = left[i] * right[i];
            (sumA, sumB, sumC) = (sumA + (product * a[i]), sumB + (product * b[i]), sumC + (product * c[i]));
        }

        return (Sum(sumA), Sum(sumB), Sum(sumC));
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static double[] Solve(double[][] factor, double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (values[i] - Dot(factor[i].AsSpan(0, i), values)) / factor[i][i];
        }

        for (int i = values.Length - 1; i >= 0; i--)
        {
            values[i] /= factor[i][i];
            for (int j = 0; j < i; j++)
            {
                values[j] -= factor[i][j] * values[i];
            }
        }

        return values;
    }

    /// <summary>
    /// Cholesky's lower triangle, with a little added to the diagonal for the functions that the basis has dropped.
    /// </summary>
    private double[][] Factor()
    {
        var factor = new double[pull.Length][];
        for (int i = 0; i < factor.Length; i++)
        {
            double[] row = factor[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                double rest = normal[i][j] - Dot(row.AsSpan(0, j), factor[j]);
                row[j] = j < i ? rest / factor[j][j] : Math.Sqrt(Math.Max(rest, 0) + (1e-3 * (1 + normal[i][i])));
            }
        }

        return factor;
    }

    /// <summary>Rounds the solution, then moves one level at a time for as long as that saves cost.</summary>
    private (int[] Levels, double Distortion) Descend(double[] origin, double[] wanted, double size)
    {
        int[] levels = [.. wanted.Select(value => Nearest(value / size))];
        double[] values = [.. levels.Select((level, i) => origin[i] + (level * size))];
        for (int pass = 0, changes = 1; pass < MaxPasses && changes > 0; pass++)
        {
            changes = 0;
            for (int i = levels.Length - 1; i >= 0; i--)
            {
                double slope = 2 * size * (Dot(normal[i], values) - pull[i]), curvature = (size * size * normal[i][i]) + 1e-9,
                    least = 0;
                int now = levels[i], nearest = Nearest(now - (slope / (2 * curvature)));
                foreach (int level in (ReadOnlySpan<int>)[nearest, nearest - Math.Sign(nearest), 0])
                {
                    double change =
                        ((level - now) * (slope + (curvature * (level - now)))) + (lambda * (LevelBits(level) - LevelBits(now)));
                    (levels[i], least) = change < least ? (level, change) : (levels[i], least);
                }

                values[i] = origin[i] + (levels[i] * size);
                changes += levels[i] == now ? 0 : 1;
            }
        }

        return (levels, values.Select((value, i) => value * (Dot(normal[i], values) - (2 * pull[i]))).Sum());

        static int Nearest(double value) => (int)Math.Clamp(Math.Round(value), -MaxLevel, MaxLevel);
    }
}
