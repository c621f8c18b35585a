using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Makes every decision about one picture of one object, and reconstructs it as a decoder will.</summary>
internal sealed class PictureEncoder(EncoderPicture picture, QualityPlan quality, EncoderOptions options, MotionMode mode)
{
    /// <summary>The step that lossless coding prices motion with: each unit of error costs it about as much as this step would.</summary>
    private const float LosslessStep = 2.5f;

    /// <summary>What a bit is worth in squared error, per squared step, when whole tools are compared.</summary>
    private const double Lambda = 0.11;

    private readonly PictureSyntax syntax = picture.Syntax;
    private readonly DecodedObject[] references = Array.ConvertAll(picture.References, reference => reference.Decoded);

    private SamplePlane[] Source => picture.Filtered ?? picture.Source.Planes;

    private float Step => syntax.Setup.IsLossless || syntax.Setup.PlaneCount == 0
        ? LosslessStep
        : Quantiser.Step(syntax.StepIndices[0]) / (32f * Samples.Unit);

    public void Encode()
    {
        syntax.ReferTo(references.Select(reference => reference.Syntax));
        syntax.Motion?.Dispose();
        syntax.Motion = null;
        bool intra = picture.Analysis?.IsNewScene ?? true;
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
            FlatLevels.Measure(Source, syntax.Shape, box with { X = 0, Y = 0 }, PictureSyntax.LevelShift, syntax.IntraLevels);
            Reconstruct(null, regions);
        }
        else
        {
            ChooseMotion(regions);
        }

        DriftCorrector.Correct(picture, Source, quality.LeafIndex);
        (picture.SquaredError, picture.Area) = Error(picture.Source.Planes, 0);
        picture.Search?.Dispose();
        bool isSearched = picture.IsReference && (mode is MotionMode.Auto or MotionMode.Blocks);
        picture.Search = isSearched ? new SearchReference(picture.Decoded.Planes[0]) : null;
    }

    private void ChooseMotion(StepMap? regions)
    {
        var problem = new MotionProblem(picture, Source, DecodedObject.InLoop(references, 0), Step, regions, options.Preset);
        List<LocalMotion> motions = [.. MotionEstimators.Estimate(problem, mode)];
        var best = motions.Count == 1 ? motions[0] : motions.MinBy(motion =>
        {
            Reconstruct(motion, regions);
            return Cost();
        })!;
        Reconstruct(best, regions);
        motions.Where(motion => motion != best).ToList().ForEach(motion => motion.Dispose());
    }

    private void Reconstruct(LocalMotion? motion, StepMap? regions)
    {
        syntax.Motion = motion;
        picture.Decoded.Predict(references);
        syntax.Texture?.Dispose();
        var cleaned = options.CleanResidual && motion is not null ? ResidualCleaner.Clean(Source, picture.Decoded) : null;
        syntax.Texture = TextureEncoders.Encode(cleaned ?? Source, picture.Decoded, regions);
        Array.ForEach(cleaned ?? [], plane => plane.Samples.Dispose());
        bool thorough = options.Preset == EncoderPreset.Slow || (options.Preset == EncoderPreset.Medium && picture.IsReference);
        picture.Decoded.Finish(syntax.Setup.IsLossless ? null : plane =>
            new FilterDesigner(syntax, plane, Source[plane].Samples, picture.Decoded.Planes[plane]).Design(thorough));
    }

    /// <summary>Squared error plus rate, with the bits counted from the initial contexts.</summary>
    private double Cost()
    {
        var trial = new ChunkCoders(syntax.Setup, 0, isWriting: true);
        syntax.Code(trial);
        double step = Step * Samples.Unit;
        return Enumerable.Range(0, Source.Length).Sum(plane => Error(Source, plane).Squared) + (Lambda * step * step * trial.BitsWritten);
    }

    private (double Squared, long Count) Error(SamplePlane[] source, int plane) =>
        PlaneError.Measure(source[plane].Samples, picture.Decoded.Planes[plane].Samples, syntax.Support(plane).Mask(0));
}
