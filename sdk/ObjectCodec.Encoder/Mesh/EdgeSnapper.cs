using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Finds, for a node of a grid, the nearest pixel whose gradient stands out from those around the node.</summary>
internal static class EdgeSnapper
{
    /// <summary>Chou and Hang's bound, in 8-bit levels, below which the area around a node counts as smooth.</summary>
    private const int SmoothBelow = 8;

    // The gain of a Sobel operator across a step.
    private const int Gain = 4;

    // The share of the strongest gradient from which a pixel is on the crest of an edge.
    private const double CrestShare = 0.9;

    public static void SnapAll(NodeGrid grid, SamplePlane luma)
    {
        for (int node = 0; node < grid.Shifts.Length; node++)
        {
            grid.Shifts[node] = ShiftOf(grid, node, luma);
        }
    }

    /// <summary>The way to the nearest edge pixel other than the node's own; 0 if there is none.</summary>
    public static MeshPoint ShiftOf(NodeGrid grid, int node, SamplePlane luma)
    {
        MeshPoint reach = grid.Reach(node);
        MeshPoint at = grid.Lattice(node) + new MeshPoint(grid.Frame.X - luma.Box.X, grid.Frame.Y - luma.Box.Y);
        int width = (2 * reach.X) + 1;
        Span<int> gradients = stackalloc int[width * ((2 * reach.Y) + 1)];
        double sum = 0, squares = 0, strongest = 0;
        for (int i = 0; i < gradients.Length; i++)
        {
            int gradient = gradients[i] = Gradient(luma.Samples, at.X + (i % width) - reach.X, at.Y + (i / width) - reach.Y);
            (sum, squares, strongest) = (sum + gradient, squares + ((double)gradient * gradient), Math.Max(strongest, gradient));
        }

        double mean = sum / gradients.Length;
        double threshold = mean + (2 * Math.Sqrt(Math.Max(0, (squares / gradients.Length) - (mean * mean))));
        if (threshold < SmoothBelow * Gain * Samples.Unit)
        {
            return default;
        }

        // A clean edge fills so much of the area that none of it is two deviations above the mean, so its crest counts too.
        threshold = Math.Min(threshold, CrestShare * strongest);
        MeshPoint best = default;
        for (int i = 0; i < gradients.Length; i++)
        {
            var shift = new MeshPoint((i % width) - reach.X, (i / width) - reach.Y);
            best = gradients[i] > threshold && shift != default && (best == default || shift.Dot(shift) < best.Dot(best))
                ? shift : best;
        }

        return best;
    }

    /// <summary>The largest magnitude among the Sobel gradients at 0, 45, 90 and 135 degrees.</summary>
    private static int Gradient(Plane<short> plane, int x, int y)
    {
        int across = plane.Clamped(x + 1, y) - plane.Clamped(x - 1, y), down = plane.Clamped(x, y + 1) - plane.Clamped(x, y - 1);
        int falling = plane.Clamped(x + 1, y + 1) - plane.Clamped(x - 1, y - 1);
        int rising = plane.Clamped(x + 1, y - 1) - plane.Clamped(x - 1, y + 1);
        return Math.Max(
            Math.Max(Math.Abs((2 * across) + falling + rising), Math.Abs((2 * down) + falling - rising)),
            Math.Max(Math.Abs((2 * falling) + across + down), Math.Abs((2 * rising) + across - down)));
    }
}
