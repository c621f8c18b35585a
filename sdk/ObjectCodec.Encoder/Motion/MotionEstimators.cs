using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Runs the estimator of each tool that a mode allows.</summary>
internal static class MotionEstimators
{
    private const int SlowPasses = 3;

    private static (CodingTools Tool, MotionMode Mode)[] Optional =>
    [
        (CodingTools.GridMesh, MotionMode.GridMesh),
        (CodingTools.ContentMesh, MotionMode.ContentMesh),
        (CodingTools.MotionField, MotionMode.Field),
    ];

    public static LocalMotion Estimate(in MotionProblem problem, MotionMode mode) => mode switch
    {
        MotionMode.None or MotionMode.Parametric => Parametric(problem),
        MotionMode.GridMesh => MeshProblem.Solve(problem, GridMeshEstimator.Estimate),
        MotionMode.ContentMesh => MeshProblem.Solve(problem, ContentMeshEstimator.Estimate),
        MotionMode.Field => FieldEstimator.Estimate(problem, KeepsHidden(problem)),
        _ => Blocks(problem, problem.Picture.Syntax.Spares.Blocks(problem.Geometry, problem.Source.Length)),
    };

    /// <summary>
    /// What a slow search tries besides the usual blocks: a wider overlap, and each tool that the object declares.
    /// </summary>
    public static IEnumerable<LocalMotion> Rivals(MotionProblem problem)
    {
        yield return Blocks(
            problem, new BlockMotion(problem.Geometry, problem.Source.Length) { OverlapLog2 = BlockMotion.MinOverlapLog2 + 1 });
        foreach (var (tool, mode) in Optional)
        {
            if (problem.Picture.Syntax.Setup.Has(tool))
            {
                yield return Estimate(problem, mode);
            }
        }
    }

    /// <summary>A background goes on seeing what objects cover; an object's own surroundings mean nothing.</summary>
    private static bool KeepsHidden(in MotionProblem problem) =>
        problem.Geometry.Shape.Mask is not null && problem.Picture.Syntax.Setup.Header.Id == 0
        && !problem.Picture.Syntax.Setup.Format.HasAlpha;

    private static BlockMotion Blocks(in MotionProblem problem, BlockMotion motion)
    {
        motion.KeepsHidden = KeepsHidden(problem);
        using var predictor = new RoughPredictor(problem);
        using var hints = new BlockHints(problem.Geometry.Shape.Box);
        BlockSearch.Run(problem, motion, predictor, hints);
        if (problem.Preset != EncoderPreset.Fast)
        {
            OverlapRefiner.Run(problem, motion, predictor, hints, problem.Preset == EncoderPreset.Slow ? SlowPasses : 1);
        }

        motion.ListLeaves();
        return motion;
    }

    private static ParametricMotion Parametric(MotionProblem problem)
    {
        var image = problem.Picture.Pyramid[0];
        var target = SamplePlane.Over(problem.Geometry.Shape.Box, 0, 0);
        using var samples = target.Samples;
        Sources[] choices = problem.References.Length == 2 ? [Sources.Both, Sources.First, Sources.Second] : [Sources.First];
        return new ParametricMotion { Sources = choices.MinBy(Cost), KeepsHidden = KeepsHidden(problem) };

        long Cost(Sources sources)
        {
            OverlappedPrediction.PredictWhole(BlockMode.Global(sources), problem.Geometry, problem.References, [target]);
            using var predicted = new SearchImage(target, null);
            long cost = 0;
            for (int y = 0; y < image.Pixels.Height; y += 8)
            {
                for (int x = 0; x < image.Pixels.Width; x += 64)
                {
                    int width = Math.Min(64, image.Pixels.Width - x);
                    cost += BlockCost.Satd(image.Pixels.At(x, y), predicted.Pixels.At(x, y), image.MaskAt(x, y), width, 8);
                }
            }

            return cost;
        }
    }
}
