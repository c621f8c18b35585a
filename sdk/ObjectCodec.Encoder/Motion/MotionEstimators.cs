using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Runs the estimator of each tool that a mode allows.</summary>
internal static class MotionEstimators
{
    private const int SlowPasses = 3;

    /// <summary>One motion per tool. If there are several, the picture is coded with each and the cheapest stays.</summary>
    public static IEnumerable<LocalMotion> Estimate(MotionProblem problem, MotionMode mode)
    {
        if (mode is MotionMode.Auto or MotionMode.Blocks)
        {
            yield return Blocks(problem, BlockMotion.MinOverlapLog2);
            if (problem.Preset == EncoderPreset.Slow)
            {
                yield return Blocks(problem, BlockMotion.MinOverlapLog2 + 1);
            }
        }
        else if (mode is MotionMode.None or MotionMode.Parametric)
        {
            yield return Parametric(problem);
        }

        // An object declares the tools that its mode forces, or that a slow search may try.
        var setup = problem.Picture.Syntax.Setup;
        if (setup.Has(CodingTools.GridMesh))
        {
            yield return MeshProblem.Solve(problem, GridMeshEstimator.Estimate);
        }

        if (setup.Has(CodingTools.ContentMesh))
        {
            yield return MeshProblem.Solve(problem, ContentMeshEstimator.Estimate);
        }

        if (mode == MotionMode.Field || (mode == MotionMode.Auto && problem.Preset == EncoderPreset.Slow))
        {
            yield return FieldEstimator.Estimate(problem, KeepsHidden(problem));
        }
    }

    /// <summary>A background goes on seeing what objects cover; an object's own surroundings mean nothing.</summary>
    private static bool KeepsHidden(MotionProblem problem) =>
        problem.Geometry.Shape.Mask is not null && problem.Picture.Syntax.Setup.Header.Id == 0
        && !problem.Picture.Syntax.Setup.Format.HasAlpha;

    private static BlockMotion Blocks(MotionProblem problem, int overlapLog2)
    {
        var motion = new BlockMotion(problem.Geometry, problem.Source.Length)
        {
            KeepsHidden = KeepsHidden(problem),
            OverlapLog2 = overlapLog2,
        };
        using var search = new BlockSearch(problem, motion);
        search.Run();
        if (problem.Preset != EncoderPreset.Fast)
        {
            using var refiner = new OverlapRefiner(problem, motion, search.Hints);
            for (int pass = 0; pass < (problem.Preset == EncoderPreset.Slow ? SlowPasses : 1); pass++)
            {
                refiner.Run();
            }
        }

        motion.ListLeaves();
        return motion;
    }

    private static ParametricMotion Parametric(MotionProblem problem)
    {
        var image = problem.Picture.Pyramid![0];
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
