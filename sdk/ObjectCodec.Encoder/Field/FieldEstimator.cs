using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>How the outlines of a field's regions may be coded.</summary>
internal enum OutlineStyle
{
    Chain,
    Rectangles,
}

/// <summary>Chooses a picture's <see cref="FieldMotion"/>: optical flow, regions, outlines, then coefficients.</summary>
/// <param name="Lambda">The cost of a bit, in absolute 8-bit luma errors.</param>
internal sealed record FieldEstimator(double Lambda)
{
    /// <summary>The cost of a bit per quantiser step.</summary>
    private const double BitWorth = 0.28;

    /// <summary>The numbers of regions to try beside one, in falling order.</summary>
    public int[] RegionCounts { get; init; } = [FieldMotion.MaxRegions, 12, 4];

    public OutlineStyle[] Styles { get; init; } = [OutlineStyle.Rectangles, OutlineStyle.Chain];

    /// <summary>How many times the winner's coefficients are refined on the prediction's error.</summary>
    public int Refinements { get; init; } = 3;

    /// <summary>The encoder's choice, at its quantiser and preset.</summary>
    public static FieldMotion Estimate(MotionProblem problem, bool keepsHidden)
    {
        var estimator = new FieldEstimator(BitWorth * problem.Step);
        estimator = problem.Preset switch
        {
            EncoderPreset.Fast => estimator with { RegionCounts = [8], Styles = [OutlineStyle.Chain], Refinements = 1 },
            EncoderPreset.Medium => estimator with { RegionCounts = [12, 4] },
            _ => estimator,
        };
        return estimator.Estimate(
            new FieldScene(problem.Geometry, problem.Source[0], problem.References, estimator.Lambda, keepsHidden));
    }

    public FieldMotion Estimate(FieldScene scene)
    {
        FieldTrial Try(IEnumerable<RegionOutline> outlines) => new(scene, [.. outlines], Lambda);
        FieldTrial single = Try([]), best = single;
        var regions = new FlowRegions(scene.Grid, scene.Flows);
        foreach (var masks in RegionCounts.Select(regions.Masks).Where(masks => masks.Count > 0))
        {
            foreach (var style in Styles)
            {
                var trial = Try(masks.Select<byte[], RegionOutline>(mask =>
                    style == OutlineStyle.Chain ? new ChainOutline(mask) : RectangleApproximation.Of(scene.Grid, mask)));
                best = trial.Cost < best.Cost ? trial : best;

                // A region must beat what the single region did for the same cells.
                var worthy = trial.Motion.Regions.Where((region, i) =>
                    i > 0 && trial.RegionCost(i) < FieldTrial.Sum(single.CellCosts, region)).ToArray();
                if (worthy.Length > 0 && worthy.Length < masks.Count)
                {
                    trial = Try(worthy.Select(region => region.Outline!));
                    best = trial.Cost < best.Cost ? trial : best;
                }
            }
        }

        return Finish(best);
    }

    public FieldMotion Finish(FieldTrial best)
    {
        for (int i = 0; i < Refinements; i++)
        {
            best.Refine();
        }

        best.ChooseReferences();
        return best.Motion;
    }
}
