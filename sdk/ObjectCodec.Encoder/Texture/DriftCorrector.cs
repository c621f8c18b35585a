using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Follows the key pictures as each smaller decoder will see them, corrects them where they have drifted far, and
/// filters them.
/// </summary>
internal static class DriftCorrector
{
    /// <summary>How much coarser a correction is than an unreferenced picture: at half size, and per size below.</summary>
    private const float Coarser = 2;
    private const float CoarserStill = 3;

    public static void Correct(EncoderPicture picture, float leafIndex, FilterChooser chooseFilter)
    {
        var (syntax, setup) = (picture.Syntax, picture.Syntax.Setup);
        if (!picture.IsKey || setup.IsLossless || setup.Has(CodingTools.DriftFree)
            || syntax.Texture is not WaveletTexture texture)
        {
            return;
        }

        picture.ReleaseReduced();
        if (picture.Reduced.Length == 0)
        {
            picture.Reduced = NewReductions(syntax);
        }

        var room = default(Two<DecodedObject>);
        foreach (var reduced in picture.Reduced)
        {
            var references = room[..picture.References.Length];
            for (int at = 0; at < references.Length; at++)
            {
                references[at] = picture.References[at].Reduced[reduced.Reduction - 1];
            }

            // One step from an intra picture there is too little drift to pay for.
            if (!syntax.IsIntra && !picture.References[0].Syntax.IsIntra)
            {
                reduced.Predict(references);
                reduced.Finish((_, _, _) => default);
                float index = leafIndex + (2 * (Coarser + (CoarserStill * (reduced.Reduction - 1))));
                var correction = texture.EmptyCorrection(reduced.Reduction);
                correction.StepOffset =
                    Math.Clamp((int)MathF.Round(index) - syntax.StepIndices[0], 0, WaveletTexture.MaxStepOffset);
                TextureEncoders.Wavelet(picture.Wanted, reduced, correction);
                if (Array.Exists(correction.Planes, plane => plane.BitPlanes > 0))
                {
                    texture.Corrections[reduced.Reduction] = correction;
                }
            }

            reduced.Predict(references);
            reduced.Finish(chooseFilter);
        }
    }

    private static DecodedObject[] NewReductions(PictureSyntax syntax) =>
        [.. Enumerable.Range(1, syntax.Setup.Stream.SpatialLayers - 1).Select(reduction => new DecodedObject(syntax, reduction))];
}
