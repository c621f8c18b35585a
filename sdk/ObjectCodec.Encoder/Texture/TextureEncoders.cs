using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Codes the difference between a source and its prediction with the object's texture tool.</summary>
internal static class TextureEncoders
{
    public static ResidualTexture Encode(SamplePlane[] source, DecodedObject predicted, StepMap? regions)
    {
        if (predicted.Syntax.Setup.Has(CodingTools.MeshDct))
        {
            return MeshDctEncoder.Encode(predicted.Syntax, source, predicted.Planes);
        }

        return Wavelet(source, predicted, new WaveletTexture(source.Length) { Regions = regions?.Clone() });
    }

    /// <summary>Fills a texture with what a picture, at any size, lacks of its source.</summary>
    public static WaveletTexture Wavelet(SamplePlane[] source, DecodedObject predicted, WaveletTexture texture)
    {
        var (syntax, setup) = (predicted.Syntax, predicted.Syntax.Setup);
        JobGraph.For(source.Length, plane =>
        {
            var support = syntax.Support(plane);
            var loops = Array.ConvertAll(predicted.Loops, loop => loop.Planes[plane]);
            using var coefficients = WaveletAnalysis.Transform(
                source[plane].Samples, loops, predicted.Reduction, support, setup.ResidualShift(plane), setup.IsLossless);
            if (setup.IsLossless)
            {
                TreeQuantiser.KeepAll(coefficients, support.Layout, texture.Planes[plane]);
                return;
            }

            using var quantiser = new TreeQuantiser(syntax, plane, texture, coefficients);
            quantiser.Quantise(predicted.Reduction);
        });
        return texture;
    }
}
