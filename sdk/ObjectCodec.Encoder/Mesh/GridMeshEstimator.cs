using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Chooses a grid and its nodes' vectors: from coarse to fine, for as long as a finer grid pays for its bits.</summary>
internal static class GridMeshEstimator
{
    public static GridMeshMotion Estimate(MeshProblem problem)
    {
        var shape = problem.Geometry.Shape;
        if (shape.Nodes is { } tracked)
        {
            var refiner = Prepare(problem, tracked.Grid).Refiner;
            refiner.Converge(null);
            return new GridMeshMotion { Grid = tracked.Grid, Vectors = refiner.ToCoded() };
        }

        (NodeGrid Grid, MeshRefiner Refiner, float Cost)? best = null;
        for (int spacingLog2 = NodeGrid.CoarsestSpacingLog2; spacingLog2 >= NodeGrid.FinestSpacingLog2; spacingLog2--)
        {
            var grid = new NodeGrid(shape.Box, spacingLog2);
            var (layout, refiner) = Prepare(problem, grid);
            if (best is { } coarse)
            {
                Inherit(refiner, grid, coarse.Refiner.Moving, coarse.Grid);
            }

            refiner.Converge(spacingLog2 > NodeGrid.FinestSpacingLog2 ? NodeMatcher.MatchAll(problem, layout) : null);
            float cost = refiner.Cost();
            if (cost >= best?.Cost)
            {
                break;
            }

            best = (grid, refiner, cost);
        }

        SnapWherePaying(problem, best!.Value.Grid, best.Value.Refiner);
        return new GridMeshMotion { Grid = best.Value.Grid, Vectors = best.Value.Refiner.ToCoded() };
    }

    private static (MeshLayout Layout, MeshRefiner Refiner) Prepare(MeshProblem problem, NodeGrid grid)
    {
        var layout = GridMeshMotion.LayoutOf(grid, problem.Geometry, problem.References);
        return (layout, new MeshRefiner(problem, layout, GridMeshMotion.SentNodes(grid, problem.Geometry.Shape)));
    }

    /// <summary>Starts each node from the mean of the nearest nodes of the grid that is twice as coarse.</summary>
    private static void Inherit(MeshRefiner refiner, NodeGrid grid, MovingMesh coarse, NodeGrid coarseGrid)
    {
        int Parent(int node, int up) =>
            ((((node / grid.Stride) + (up >> 1)) >> 1) * coarseGrid.Stride) + (((node % grid.Stride) + (up & 1)) >> 1);
        refiner.Start(
            Array.ConvertAll(coarse.Vectors, vectors => Enumerable.Range(0, grid.Shifts.Length).Select(node =>
            {
                var sum =
                    vectors[Parent(node, 0)] + vectors[Parent(node, 1)] + vectors[Parent(node, 2)] + vectors[Parent(node, 3)];
                return new MotionVector((sum.X + 2) >> 2, (sum.Y + 2) >> 2);
            }).ToArray()),
            node => coarse.Blends[Parent(node, 0)]);
    }

    /// <summary>Shifts onto its edge each node whose patches are then predicted better by more than the shift costs.</summary>
    private static void SnapWherePaying(MeshProblem problem, NodeGrid grid, MeshRefiner refiner)
    {
        var mesh = refiner.Moving.Mesh;
        bool[] sent = GridMeshMotion.SentNodes(grid, problem.Geometry.Shape);
        float price = problem.Lambda * ((3 * grid.SpacingLog2) + 1), saved = 0;
        for (int node = 0; node < sent.Length; node++)
        {
            if ((sent[node] ? EdgeSnapper.ShiftOf(grid, node, problem.Source) : default) is var shift && shift != default)
            {
                int[] triangles = [.. grid.PatchesAt(node).SelectMany(patch => (int[])[2 * patch, (2 * patch) + 1])];
                long before = refiner.Error(triangles);
                Shift(node, shift);
                float saving = ((before - refiner.Error(triangles)) / problem.Coarseness(mesh.PixelOf(node))) - price;
                saved += Math.Max(0, saving);
                if (saving <= 0)
                {
                    Shift(node, default);
                }
            }
        }

        // Once any node is shifted, every node has a flag.
        if (saved < problem.Lambda * (8 + (sent.Count(isSent => isSent) / 16)))
        {
            Array.Clear(grid.Shifts);
        }

        void Shift(int node, MeshPoint shift)
        {
            grid.Shifts[node] = shift;
            mesh.Nodes[node] = grid.Position(node);
            foreach (int patch in grid.PatchesAt(node))
            {
                (mesh.Triangles[2 * patch], mesh.Triangles[(2 * patch) + 1]) = grid.Halves(patch);
            }
        }
    }
}
