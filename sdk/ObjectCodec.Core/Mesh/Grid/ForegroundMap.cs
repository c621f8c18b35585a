namespace ObjectCodec.Core;

/// <summary>Separates one object from a smooth background, from nothing but which nodes of a grid are edge nodes.</summary>
internal static class ForegroundMap
{
    /// <summary>For each triangle of the grid, whether it is foreground.</summary>
    public static bool[] Of(NodeGrid grid)
    {
        var foreground = new bool[2 * grid.Patches];
        for (int row = 0; row < grid.Rows; row++)
        {
            int[] edgePatches = [.. Enumerable.Range(row * grid.Columns, grid.Columns)
                .Where(patch => int.PopCount(EdgeCorners(grid, patch)) >= 2)];
            if (edgePatches.Length == 0)
            {
                continue;
            }

            // Where a boundary runs down a patch's inner side, the patch lies outside it.
            int left = edgePatches[0] + (EdgeCorners(grid, edgePatches[0]) == Corner.RightSide ? 1 : 0);
            int right = edgePatches[^1] - (EdgeCorners(grid, edgePatches[^1]) == Corner.LeftSide ? 1 : 0);
            if (left <= right)
            {
                foreground.AsSpan((2 * left)..(2 * (right + 1))).Fill(true);
                foreground[2 * left] = !IsCutOff(grid, left, Corner.LeftSide);
                foreground[(2 * right) + 1] = !IsCutOff(grid, right, Corner.RightSide);
            }
        }

        return foreground;
    }

    /// <summary>
    /// Whether a boundary patch is cut between two edge nodes, and the corner that this leaves on its outer side is none.
    /// </summary>
    private static bool IsCutOff(NodeGrid grid, int patch, int outerSide)
    {
        int edges = EdgeCorners(grid, patch);
        int cut = grid.CutRises(patch) ? Corner.TopRight | Corner.BottomLeft : Corner.TopLeft | Corner.BottomRight;
        return (edges & (cut | outerSide)) == cut;
    }

    private static int EdgeCorners(NodeGrid grid, int patch)
    {
        var (topLeft, topRight, bottomLeft, bottomRight) = grid.Corners(patch);
        return (grid.IsEdge(topLeft) ? Corner.TopLeft : 0) | (grid.IsEdge(topRight) ? Corner.TopRight : 0)
            | (grid.IsEdge(bottomLeft) ? Corner.BottomLeft : 0) | (grid.IsEdge(bottomRight) ? Corner.BottomRight : 0);
    }

    private static class Corner
    {
        public const int TopLeft = 1, TopRight = 2, BottomLeft = 4, BottomRight = 8;
        public const int LeftSide = TopLeft | BottomLeft, RightSide = TopRight | BottomRight;
    }
}
