using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Follows the key pictures as each smaller decoder will see them, and corrects them where they have drifted far.
/// </summary>
internal static class DriftCorrector
{
    /// <summary>How much coarser a correction is than an unreferenced picture: at half size, and per size below.</summary>
    private const float Coarser = 2;
    private const float CoarserStill = 3;

    public static void Correct(EncoderPicture picture, float leafIndex)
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

            reduced.Predict(references);
            reduced.Finish();

            // One step from an intra picture there is too little drift to pay for.
            if (syntax.IsIntra || picture.References[0].Syntax.IsIntra)
            {
                continue;
            }

            float index = leafIndex + (2 * (Coarser + (CoarserStill * (reduced.Reduction - 1))));
            int offset = Math.Clamp((int)MathF.Round(index) - syntax.StepIndices[0], 0, WaveletTexture.MaxStepOffset);
            var correction = texture.EmptyCorrection(reduced.Reduction);
            correction.StepOffset = offset;
            if (Array.Exists(TextureEncoders.Wavelet(picture.Wanted, reduced, correction).Planes, plane => plane.BitPlanes > 0))
            {
                texture.Corrections[reduced.Reduction] = correction;
                reduced.Predict(references);
                reduced.Finish();
            }
        }
    }

    private static DecodedObject[] NewReductions(PictureSyntax syntax) =>
        [.. Enumerable.Range(1, syntax.Setup.Stream.SpatialLayers - 1).Select(reduction => new DecodedObject(syntax, reduction))];
}
