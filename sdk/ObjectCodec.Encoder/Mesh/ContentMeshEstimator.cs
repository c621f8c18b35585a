using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Chooses a content mesh and its nodes' vectors: from coarse to fine, for as long as more detail pays for its bits.
/// </summary>
internal static class ContentMeshEstimator
{
    /// <summary>A finer mesh is still tried after one that costs up to this many times the best.</summary>
    private const float GiveUpRatio = 1.02f;

    public static ContentMeshMotion Estimate(MeshProblem problem)
    {
        (int Detail, MeshRefiner Refiner, float Cost)? best = null;
        for (int detail = 0; detail < MeshDetail.Levels.Length; detail++)
        {
            var layout = ContentMesh.Derive(problem.Geometry, problem.References[0], MeshDetail.Levels[detail]);
            var refiner = new MeshRefiner(problem, layout, null);
            var matches = NodeMatcher.MatchAll(problem, layout);
            refiner.Start(best is { } coarse ? Sample(coarse.Refiner.Moving, layout.Rest) : matches);
            refiner.RepairFolds();
            refiner.Converge(matches);
            float cost = refiner.Cost();
            if (best is null || cost < best.Value.Cost)
            {
                best = (detail, refiner, cost);
            }
            else if (cost > GiveUpRatio * best.Value.Cost)
            {
                break;
            }
        }

        return new ContentMeshMotion { Detail = best!.Value.Detail, Vectors = best.Value.Refiner.ToCoded() };
    }

    /// <summary>The vectors that a coarser mesh has at the nodes of a finer one.</summary>
    private static MotionVector[][] Sample(MovingMesh coarse, TriangleMesh fine) =>
    [
        .. Enumerable.Range(0, coarse.Vectors.Length).Select(reference =>
        {
            using var field = coarse.Field(reference, fine.Frame, default);
            return Array.ConvertAll(fine.Nodes, node =>
                new MotionVector(field.X.Clamped(node.X / 2, node.Y / 2), field.Y.Clamped(node.X / 2, node.Y / 2)));
        }),
    ];
}
