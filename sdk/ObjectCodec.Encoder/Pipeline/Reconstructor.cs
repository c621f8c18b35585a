using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Is shown a plane before its loop filter, with the source that the filter should bring it closer to.</summary>
internal delegate void UnfilteredPlaneObserver(PictureSyntax picture, int plane, SamplePlane unfiltered, Plane<short> source);

/// <summary>Given a picture's motion, chooses its texture and loop filters, and reconstructs it as a decoder will.</summary>
internal sealed class Reconstructor
{
    private readonly EncoderPicture picture;
    private SamplePlane[] aims = [];
    private SamplePlane[] rehearsed = [];
    private UnfilteredPlaneObserver? observer;
    private bool isThorough;
    private bool isRehearsal;

    public Reconstructor(EncoderPicture picture) => (this.picture, Chooser) = (picture, ChooseFilter);

    /// <summary>It also serves the smaller sizes of the picture that was last run.</summary>
    public FilterChooser Chooser { get; }

    public void Run(EncoderOptions options, DecodedObject[] references, StepMap? regions)
    {
        var (source, aim) = (picture.Wanted, picture.Wanted);
        isThorough = options.Preset == EncoderPreset.Slow || (options.Preset == EncoderPreset.Medium && picture.IsReference);
        (isRehearsal, observer) = (true, null);
        for (int left = Rehearsals(options.Preset); left > 0; left--)
        {
            Reuse.Cleared(ref rehearsed, source.Length);
            Attempt(aim, options, references, regions);
            SamplePlane.Release(aims);
            (aim, aims, rehearsed) = (rehearsed, rehearsed, aims);
            for (int plane = 0; plane < aim.Length; plane++)
            {
                FilterAllowance.Deduct(aim[plane].Samples, picture.Decoded.Planes[plane].Samples, source[plane].Samples);
            }
        }

        (isRehearsal, observer) = (false, options.OnUnfiltered);
        Attempt(aim, options, references, regions);
        SamplePlane.Release(aims);
    }

    /// <summary>How often the picture is coded just to learn what the loop filter will do to it.</summary>
    private int Rehearsals(EncoderPreset preset) => preset switch
    {
        _ when picture.Syntax.Setup.IsLossless => 0,
        EncoderPreset.Slow => picture.IsKey ? 2 : picture.IsReference ? 1 : 0,
        EncoderPreset.Medium => picture.IsKey ? 1 : 0,
        _ => 0,
    };

    private void Attempt(SamplePlane[] aim, EncoderOptions options, DecodedObject[] references, StepMap? regions)
    {
        var (syntax, decoded) = (picture.Syntax, picture.Decoded);
        decoded.Predict(references);
        syntax.Texture?.Dispose();
        var cleaned = options.CleanResidual && !syntax.IsIntra ? ResidualCleaner.Clean(aim, decoded) : null;
        syntax.Texture = TextureEncoders.Encode(cleaned ?? aim, decoded, regions);
        SamplePlane.Release(cleaned);
        decoded.Finish(syntax.Setup.IsLossless ? null : Chooser);
    }

    private LoopFilter ChooseFilter(int plane, int reduction, SamplePlane unfiltered)
    {
        var source = picture.Wanted[plane].Samples;
        if (reduction > 0)
        {
            if (isRehearsal)
            {
                return default;
            }

            using var smaller = WaveletAnalysis.LowBand(source, picture.Syntax.Support(plane), reduction);
            return new FilterFitter(picture.Syntax, plane, reduction, smaller, unfiltered).Choose(isThorough);
        }

        observer?.Invoke(picture.Syntax, plane, unfiltered, source);
        if (isRehearsal)
        {
            rehearsed[plane] = unfiltered with { Samples = unfiltered.Samples.Clone() };
        }

        return new FilterFitter(picture.Syntax, plane, 0, source, unfiltered).Choose(isThorough);
    }
}
