using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>One set of regions with its motion, and what that motion really costs.</summary>
internal sealed class FieldTrial
{
    private readonly FieldScene scene;
    private readonly double lambda;
    private readonly double[] outlineBits;
    private readonly (int[] X, int[] Y)[] vectors;
    private readonly FloatImage[] warped;

    /// <summary>Lays the regions and transforms the flow toward every reference over each.</summary>
    public FieldTrial(FieldScene scene, IReadOnlyList<RegionOutline> outlines, double lambda)
    {
        var flows = scene.Flows;
        (this.scene, this.lambda) = (scene, lambda);
        Motion = new FieldMotion(scene.Grid, FieldRegion.Lay(scene.Grid, outlines, flows.Length));
        outlineBits = OutlineBits(outlines);
        (vectors, warped) = (new (int[], int[])[flows.Length], new FloatImage[flows.Length]);
        for (int reference = 0; reference < flows.Length; reference++)
        {
            Fit(reference, flows[reference]);
        }

        CellCosts = scene.Costs(Prediction());
        ChooseReferences();
    }

    public FieldMotion Motion { get; }

    public float[] CellCosts { get; private set; }

    public double Cost => Enumerable.Range(0, Motion.Regions.Length).Sum(RegionCost);

    /// <summary>A region's prediction error and bits.</summary>
    public double RegionCost(int index) =>
        Sum(CellCosts, Motion.Regions[index])
            + (lambda * (outlineBits[index] + Motion.Regions[index].Coefficients.Sum(RegionFit.Bits)));

    public static double Sum(float[] cellCosts, FieldRegion region) => region.Basis.Cells.Sum(cell => (double)cellCosts[cell]);

    /// <summary>
    /// One Gauss-Newton step per reference on the prediction's own error. A region that gets worse keeps what it had.
    /// </summary>
    public void Refine()
    {
        for (int reference = 0; reference < warped.Length; reference++)
        {
            var before = Motion.Regions.Select((region, i) => (Coefficients: region.Coefficients.ToArray(), Cost: RegionCost(i)))
                .ToArray();
            float[] shares = Shares();
            Fit(reference, scene.Linearize(
                Prediction(), warped[reference], cell => reference == 0 ? 1 - shares[cell] : shares[cell], vectors[reference]));
            CellCosts = scene.Costs(Prediction());
            int[] worse = [.. Enumerable.Range(0, before.Length).Where(i => RegionCost(i) > before[i].Cost)];
            if (worse.Length > 0)
            {
                Array.ForEach(worse, i => before[i].Coefficients.CopyTo(Motion.Regions[i].Coefficients, 0));
                Warp(reference);
                CellCosts = scene.Costs(Prediction());
            }
        }
    }

    /// <summary>Lets each region give up a reference where the other alone is cheaper than both.</summary>
    public void ChooseReferences()
    {
        if (warped.Length == 1)
        {
            return;
        }

        float[][] alone = [.. warped.Select(scene.Costs)];
        foreach (var region in Motion.Regions.Where(region => region.Coefficients is [not null, not null]))
        {
            var (first, second) = (region.Coefficients[0], region.Coefficients[1]!);
            double both = Sum(CellCosts, region) + (lambda * (RegionFit.Bits(first) + RegionFit.Bits(second)));
            double onlyFirst = Sum(alone[0], region) + (lambda * RegionFit.Bits(first));
            double onlySecond =
                Sum(alone[1], region) + (lambda * (RegionFit.Bits(second) + (second.IsMirrored ? RegionFit.Bits(first) : 0)));
            if (onlyFirst < Math.Min(both, onlySecond))
            {
                region.Coefficients[1] = null;
            }
            else if (onlySecond < both)
            {
                region.Coefficients[0] = null;
                region.Coefficients[1] = second.IsMirrored
                    ? new RegionFit(region.Basis, scene.Linearize(warped[1], warped[1], _ => 1, vectors[1]), lambda)
                        .Quantize(null)
                    : second;
            }
        }

        Warp(0);
        CellCosts = scene.Costs(Prediction());
    }

    private double[] OutlineBits(IReadOnlyList<RegionOutline> outlines)
    {
        var coder = SymbolCoder.ForWriting();
        coder.Use(FieldContexts.Model);
        var bits = new double[outlines.Count + 1];
        for (int i = 0; i < outlines.Count; i++)
        {
            double before = coder.BitsWritten;
            RegionOutline.Code(coder, scene.Grid, outlines[i]);
            bits[i + 1] = Math.Round(coder.BitsWritten - before) + 2;
        }

        return bits;
    }

    private void Fit(int reference, CellError[] errors)
    {
        foreach (var region in Motion.Regions.Where(region => region.Coefficients[reference] is not null))
        {
            region.Coefficients[reference] = new RegionFit(region.Basis, errors, lambda)
                .Quantize(reference == 1 && region.Coefficients[0] is not null ? region.Mirror(scene.Geometry.Distances) : null);
        }

        Warp(reference);
    }

    /// <summary>Brings a reference's prediction up to date, and the second's too, which may mirror the first.</summary>
    private void Warp(int changed)
    {
        int last = warped[^1] is null ? changed : warped.Length - 1;
        for (int reference = changed; reference <= last; reference++)
        {
            var now = Motion.CellVectors(scene.Geometry, reference);
            if (warped[reference] is null || !now.X.SequenceEqual(vectors[reference].X)
                || !now.Y.SequenceEqual(vectors[reference].Y))
            {
                (vectors[reference], warped[reference]) = (now, scene.Warp(reference, now));
            }
        }
    }

    private float[] Shares() => Array.ConvertAll(Motion.CellShares(), share => (float)share / Warper.FullShare);

    private FloatImage Prediction() => warped.Length == 1 ? warped[0] : scene.Blend(warped[0], warped[1], Shares());
}
