using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ObjectCodec.Encoding;

/// <summary>
/// Tracks overlapping patches by Gauss-Newton steps, and lets each pixel follow the patches that predict it best, after
/// Kroeger, Timofte, Dai and Van Gool, "Fast Optical Flow using Dense Inverse Search".
/// </summary>
internal sealed unsafe class PatchSearch(FloatImage image, FloatImage other)
{
    /// <summary>A patch's row is one <see cref="Vector256{T}"/>, whatever the CPU's own width.</summary>
    public const int Size = 8;
    private const int Spacing = 4;
    private const int Margin = 2 * Size;
    private const int MaxSteps = 4;

    // Keeps a flat patch, or one with a single edge, from sliding.
    private const float Damping = 40;

    private readonly FloatImage patches = image.Padded(Margin), matches = other.Padded(Margin);

    public OpticalFlow Improve(OpticalFlow start)
    {
        int columns = (image.Width / Spacing) + 1, rows = (image.Height / Spacing) + 1;
        var vectors = new OpticalFlow(columns, rows);
        for (int i = 0; i < columns * rows; i++)
        {
            int x = i % columns * Spacing, y = i / columns * Spacing;
            vectors[i % columns, i / columns] = new(start.X.Clamped(x, y), start.Y.Clamped(x, y));
        }

        // One scan in each direction spreads good vectors everywhere.
        for (int i = 0; i < columns * rows; i++)
        {
            Track(vectors, i % columns, i / columns, -1);
        }

        for (int i = (columns * rows) - 1; i >= 0; i--)
        {
            Track(vectors, i % columns, i / columns, 1);
        }

        return Densify(vectors);
    }

    private static int Corner(int patch) => (patch * Spacing) - (Size / 2) + Margin;

    private static float Sum(Vector256<float> row)
    {
        var half = row.GetLower() + row.GetUpper();
        return half[0] + half[1] + half[2] + half[3];
    }

    private void Track(OpticalFlow vectors, int column, int row, int behind)
    {
        int x = Corner(column), y = Corner(row);
        var errors = stackalloc Vector256<float>[Size];
        var best = vectors[column, row];
        float least = Mismatch(x, y, best, errors);
        foreach (var (dx, dy) in (ReadOnlySpan<(int, int)>)[(behind, 0), (0, behind)])
        {
            var candidate = new Vector2(vectors.X.Clamped(column + dx, row + dy), vectors.Y.Clamped(column + dx, row + dy));
            float cost = Mismatch(x, y, candidate, errors);
            (best, least) = cost < least ? (candidate, cost) : (best, least);
        }

        Mismatch(x, y, best, errors);
        for (int step = 0; step < MaxSteps; step++)
        {
            var candidate = best - Descent(x, y, errors);
            float cost = Mismatch(x, y, candidate, errors);
            if (cost >= least)
            {
                break;
            }

            (best, least) = (candidate, cost);
        }

        vectors[column, row] = best;
    }

    private Vector2 Descent(int x, int y, Vector256<float>* errors)
    {
        Vector256<float> xx = default, xy = default, yy = default, xe = default, ye = default;
        int stride = patches.Width;
        fixed (float* corner = &patches[x, y])
        {
            for (int row = 0; row < Size; row++)
            {
                float* at = corner + (row * stride);
                var across = (Vector256.Load(at + 1) - Vector256.Load(at - 1)) * 0.5f;
                var down = (Vector256.Load(at + stride) - Vector256.Load(at - stride)) * 0.5f;
                (xx, xy, yy) = (xx + (across * across), xy + (across * down), yy + (down * down));
                (xe, ye) = (xe + (across * errors[row]), ye + (down * errors[row]));
            }
        }

        float a = Sum(xx) + Damping, b = Sum(xy), c = Sum(yy) + Damping, p = Sum(xe), q = Sum(ye);
        return new Vector2((c * p) - (b * q), (a * q) - (b * p)) / Math.Max((a * c) - (b * b), Damping * Damping);
    }

    /// <summary>The sum of a displaced patch's absolute errors, which are left in <paramref name="errors"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Mismatch(int x, int y, Vector2 vector, Vector256<float>* errors)
    {
        int stride = matches.Width;
        float matchX = Math.Clamp(x + vector.X, 0, stride - Size - 1),
            matchY = Math.Clamp(y + vector.Y, 0, matches.Height - Size - 1);
        float across = matchX - (int)matchX, down = matchY - (int)matchY;
        var total = Vector256<float>.Zero;
        fixed (float* patch = &patches[x, y], match = &matches[(int)matchX, (int)matchY])
        {
            var upper = Between(match, across);
            for (int row = 0; row < Size; row++)
            {
                var lower = Between(match + ((row + 1) * stride), across);
                errors[row] = upper + ((lower - upper) * down) - Vector256.Load(patch + (row * stride));
                total += Vector256.Abs(errors[row]);
                upper = lower;
            }
        }

        return Sum(total);

        static Vector256<float> Between(float* at, float share) =>
            Vector256.Load(at) + ((Vector256.Load(at + 1) - Vector256.Load(at)) * share);
    }

    private OpticalFlow Densify(OpticalFlow vectors)
    {
        var sums = new OpticalFlow(patches.Width, patches.Height);
        var weights = new FloatImage(patches.Width, patches.Height);
        var errors = stackalloc Vector256<float>[Size];
        for (int i = 0, columns = vectors.X.Width; i < vectors.X.Values.Length; i++)
        {
            int x = Corner(i % columns), y = Corner(i / columns);
            var vector = vectors[i % columns, i / columns];
            float mean = Mismatch(x, y, vector, errors) / (Size * Size);
            for (int row = 0; row < Size; row++)
            {
                var weight = Vector256<float>.One / (Vector256.Abs(errors[row]) + Vector256.Create(1 + mean));
                weight *= weight;
                Add(ref weights[x, y + row], weight);
                Add(ref sums.X[x, y + row], weight * vector.X);
                Add(ref sums.Y[x, y + row], weight * vector.Y);
            }
        }

        var flow = new OpticalFlow(image.Width, image.Height);
        for (int y = 0; y < image.Height; y++)
        {
            for (int x = 0; x < image.Width; x++)
            {
                flow[x, y] = sums[x + Margin, y + Margin] / weights[x + Margin, y + Margin];
            }
        }

        return flow;

        static void Add(ref float row, Vector256<float> values) => (Vector256.LoadUnsafe(ref row) + values).StoreUnsafe(ref row);
    }
}
