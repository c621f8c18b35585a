using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Follows the key pictures as each smaller decoder will see them, and corrects them where they have drifted far.</summary>
internal static class DriftCorrector
{
    /// <summary>How much coarser a correction is than an unreferenced picture: at half size, and per size below.</summary>
    private const float Coarser = 2;
    private const float CoarserStill = 3;

    public static void Correct(EncoderPicture picture, SamplePlane[] source, float leafIndex)
    {
        var (syntax, setup) = (picture.Syntax, picture.Syntax.Setup);
        if (!picture.IsKey || setup.IsLossless || setup.Has(CodingTools.DriftFree) || syntax.Texture is not WaveletTexture texture)
        {
            return;
        }

        picture.ReleaseReduced();
        var reductions = Enumerable.Range(1, setup.Stream.SpatialLayers - 1);
        picture.Reduced = [.. reductions.Select(reduction => new DecodedObject(syntax, reduction))];
        foreach (var reduced in picture.Reduced)
        {
            var references = Array.ConvertAll(picture.References, reference => reference.Reduced[reduced.Reduction - 1]);
            reduced.Predict(references);
            reduced.Finish();

            // One step from an intra picture there is too little drift to pay for.
            if (syntax.IsIntra || picture.References[0].Syntax.IsIntra)
            {
                continue;
            }

            float index = leafIndex + (2 * (Coarser + (CoarserStill * (reduced.Reduction - 1))));
            int offset = Math.Clamp((int)MathF.Round(index) - syntax.StepIndices[0], 0, WaveletTexture.MaxStepOffset);
            var correction = TextureEncoders.Wavelet(source, reduced, new WaveletTexture(source.Length) { StepOffset = offset });
            if (correction.Planes.Any(plane => plane.BitPlanes > 0))
            {
                texture.Corrections[reduced.Reduction] = correction;
                reduced.Predict(references);
                reduced.Finish();
            }
        }
    }
}
