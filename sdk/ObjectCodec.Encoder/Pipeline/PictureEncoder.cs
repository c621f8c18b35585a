using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Makes every decision about one picture of one object, and reconstructs it as a decoder will.</summary>
internal sealed class PictureEncoder
{
    /// <summary>
    /// The step that lossless coding prices motion with: each unit of error costs it about as much as this step would.
    /// </summary>
    private const float LosslessStep = 2.5f;

    /// <summary>What a bit is worth in squared error, per squared step, when whole tools are compared.</summary>
    private const double Lambda = 0.11;

    private readonly EncoderPicture picture;
    private readonly PictureSyntax syntax;
    private readonly Reconstructor reconstructor;
    private DecodedObject[] references = [];
    private ReferencePicture[] referencePlanes = [];

    public PictureEncoder(EncoderPicture picture) =>
        (this.picture, syntax, reconstructor) = (picture, picture.Syntax, new Reconstructor(picture));

    private float Step => syntax.Setup.IsLossless || syntax.Setup.PlaneCount == 0
        ? LosslessStep
        : Quantiser.Step(syntax.StepIndices[0]) / (32f * Samples.Unit);

    public void Encode(QualityPlan quality, MotionMode mode)
    {
        var options = quality.Options;
        GatherReferences();
        syntax.Motion?.Dispose();
        syntax.Motion = null;
        bool intra = syntax.Setup.PlaneCount == 0 || picture.Analysis.IsNewScene;
        using var regions = quality.Apply(picture, intra);
        for (int index = 0; index < references.Length; index++)
        {
            syntax.Models[index] = mode == MotionMode.None
                ? ModelSyntax.Still(references[index].Syntax.Shape)
                : AffineFit.Choose(picture, index, Step);
        }

        if (syntax.Setup.PlaneCount == 0)
        {
            return;
        }

        if (intra)
        {
            var box = syntax.Shape.Box;
            FlatLevels.Measure(
                picture.Wanted, syntax.Shape, box with { X = 0, Y = 0 }, PictureSyntax.LevelShift, syntax.IntraLevels);
            Reconstruct(null, regions, options);
        }
        else
        {
            var problem = new MotionProblem(picture, picture.Wanted, referencePlanes, Step, regions, options.Preset);
            ChooseMotion(problem, mode, options);
        }

        DriftCorrector.Correct(picture, quality.LeafIndex, reconstructor.Chooser);
        (picture.SquaredError, picture.Area) = Error(picture.Source.Planes, 0);
        picture.Search.Dispose();
        bool isSearched = picture.IsReference && (mode is MotionMode.Auto or MotionMode.Blocks);
        picture.Search = isSearched ? new SearchReference(picture.Decoded.Planes[0]) : default;
    }

    private void GatherReferences()
    {
        Reuse.Cleared(ref references, picture.References.Length);
        Reuse.Cleared(ref referencePlanes, references.Length);
        for (int index = 0; index < references.Length; index++)
        {
            references[index] = picture.References[index].Decoded;
            referencePlanes[index] = references[index].AsReference();
        }

        syntax.ReferTo(references.Length > 0 ? references[0].Syntax : null, references.Length > 1 ? references[1].Syntax : null);
    }

    private void ChooseMotion(in MotionProblem problem, MotionMode mode, EncoderOptions options)
    {
        var best = MotionEstimators.Estimate(problem, mode);
        Reconstruct(best, problem.Regions, options);
        if (problem.Preset != EncoderPreset.Slow || mode is not (MotionMode.Auto or MotionMode.Blocks))
        {
            return;
        }

        double bestCost = Cost();
        foreach (var rival in MotionEstimators.Rivals(problem))
        {
            Reconstruct(rival, problem.Regions, options);
            double cost = Cost();
            (cost < bestCost ? best : rival).Dispose();
            (best, bestCost) = cost < bestCost ? (rival, cost) : (best, bestCost);
        }

        if (syntax.Motion != best)
        {
            Reconstruct(best, problem.Regions, options);
        }
    }

    private void Reconstruct(LocalMotion? motion, StepMap? regions, EncoderOptions options)
    {
        syntax.Motion = motion;
        reconstructor.Run(options, references, regions);
    }

    /// <summary>Squared error plus rate, with the bits counted from the initial contexts.</summary>
    private double Cost()
    {
        using var trial = new ChunkCoders(syntax.Setup, 0, isWriting: true);
        syntax.Code(trial);
        double step = Step * Samples.Unit, cost = Lambda * step * step * trial.BitsWritten;
        for (int plane = 0; plane < picture.Wanted.Length; plane++)
        {
            cost += Error(picture.Wanted, plane).Squared;
        }

        return cost;
    }

    private (double Squared, long Count) Error(SamplePlane[] source, int plane) =>
        PlaneError.Measure(source[plane].Samples, picture.Decoded.Planes[plane].Samples, syntax.Support(plane).Mask(0));
}
