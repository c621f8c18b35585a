using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Segments a subsampled flow. Ink floods over neighbours whose vectors are close, as in the paper. Since that leaves any number
/// of regions, neighbours are then merged, cheapest first, for as long as there are more than the caller wants.
/// </summary>
internal sealed class FlowRegions
{
    private const float FloodStep = 1f / 16;
    private const int SmoothingRadius = 2;
    private const float ThresholdGrowth = 1.3f;

    // What a cell outside the object counts for in its region's mean.
    private const float HiddenWeight = 1e-3f;

    private readonly FieldGrid grid;
    private readonly DisjointSets sets;
    private readonly Vector4[] means;
    private readonly float[] weights;
    private float threshold = 0.25f;
    private int count;

    public FlowRegions(FieldGrid grid, CellError[][] flows)
    {
        this.grid = grid;
        Vector4[] vectors = [.. flows[0].Zip(flows[^1], (a, b) => new Vector4(a.At, b.At.X, b.At.Y))];
        sets = DisjointSets.Flood(
            grid.Columns, grid.Rows, (a, b) => SquaredDistance(vectors[a], vectors[b]) <= FloodStep * FloodStep);
        (means, weights, count) = (new Vector4[grid.Count], new float[grid.Count], 0);
        for (int cell = 0; cell < grid.Count; cell++)
        {
            int root = sets.Find(cell);
            count += root == cell ? 1 : 0;
            float texture = flows[0][cell].Xx + flows[0][cell].Yy + flows[^1][cell].Xx + flows[^1][cell].Yy;
            Absorb(root, vectors[cell], grid.Active[cell] ? MathF.Sqrt(texture) : HiddenWeight);
        }
    }

    /// <summary>
    /// Merges down to at most <paramref name="limit"/> regions, and returns all but the largest as masks with their holes filled,
    /// large ones first, so that painting them in order restores the holes. Each call must ask for fewer than the last.
    /// </summary>
    public List<byte[]> Masks(int limit)
    {
        for (; count > limit; threshold *= ThresholdGrowth)
        {
            for (int cell = 0; cell < grid.Count && count > limit; cell++)
            {
                Merge(cell, cell % grid.Columns > 0 ? cell - 1 : cell);
                Merge(cell, cell >= grid.Columns ? cell - grid.Columns : cell);
            }
        }

        int[] labels = Smooth([.. Enumerable.Range(0, grid.Count).Select(sets.Find)]);
        var masks = labels.Distinct().Select(label => Filled(labels, label));
        return [.. masks.OrderByDescending(mask => mask.AsSpan().Count((byte)1)).Skip(1)];
    }

    private static float SquaredDistance(Vector4 a, Vector4 b)
    {
        var squares = (a - b) * (a - b);
        return squares.X + squares.Y + squares.Z + squares.W;
    }

    private void Absorb(int root, Vector4 mean, float weight)
    {
        weights[root] += weight;
        means[root] += (mean - means[root]) * (weight / weights[root]);
    }

    private void Merge(int a, int b)
    {
        (a, b) = (sets.Find(a), sets.Find(b));
        if (a != b && SquaredDistance(means[a], means[b]) * weights[a] * weights[b] <= threshold * (weights[a] + weights[b]))
        {
            int other = Math.Max(a, b);
            Absorb(sets.Join(a, b), means[other], weights[other]);
            count--;
        }
    }

    /// <summary>A majority filter: ragged outlines cost more than they gain.</summary>
    private int[] Smooth(int[] labels)
    {
        const int Side = (2 * SmoothingRadius) + 1;
        var smooth = new int[labels.Length];
        Span<int> window = stackalloc int[Side * Side];
        for (int cell = 0; cell < labels.Length; cell++)
        {
            for (int i = 0; i < window.Length; i++)
            {
                int x = (cell % grid.Columns) + (i % Side) - SmoothingRadius,
                    y = (cell / grid.Columns) + (i / Side) - SmoothingRadius;
                window[i] = labels[(Math.Clamp(y, 0, grid.Rows - 1) * grid.Columns) + Math.Clamp(x, 0, grid.Columns - 1)];
            }

            var (best, votes) = (labels[cell], window.Count(labels[cell]));
            for (int i = 0; 2 * votes < window.Length && i < window.Length; i++)
            {
                (best, votes) = window.Count(window[i]) > votes ? (window[i], window.Count(window[i])) : (best, votes);
            }

            smooth[cell] = best;
        }

        return smooth;
    }

    private byte[] Filled(int[] labels, int label)
    {
        // One set joins everything outside the region that reaches the grid's edge; cell 0 of the padded grid is in it.
        int stride = grid.Columns + 2;
        var inside = new bool[stride * (grid.Rows + 2)];
        int Padded(int cell) => (((cell / grid.Columns) + 1) * stride) + (cell % grid.Columns) + 1;
        for (int cell = 0; cell < labels.Length; cell++)
        {
            inside[Padded(cell)] = labels[cell] == label;
        }

        var outside = DisjointSets.Flood(stride, grid.Rows + 2, (a, b) => !inside[a] && !inside[b]);
        return [.. Enumerable.Range(0, grid.Count).Select(cell => (byte)(outside.Find(Padded(cell)) == 0 ? 0 : 1))];
    }
}
