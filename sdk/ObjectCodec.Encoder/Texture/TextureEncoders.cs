using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Codes the difference between a source and its prediction with the object's texture tool.</summary>
internal static class TextureEncoders
{
    public static ResidualTexture Encode(SamplePlane[] source, DecodedObject predicted, StepMap? regions)
    {
        var (syntax, setup) = (predicted.Syntax, predicted.Syntax.Setup);
        if (setup.Has(CodingTools.MeshDct))
        {
            return MeshDctEncoder.Encode(syntax, source, predicted.Planes);
        }

        var texture = new WaveletTexture(source.Length) { Regions = regions?.Clone() };
        JobGraph.For(source.Length, plane =>
        {
            var support = syntax.Support(plane);
            var loops = Array.ConvertAll(predicted.Loops, loop => loop.Planes[plane]);
            using var coefficients = WaveletAnalysis.Transform(source[plane].Samples, loops, support, setup.ResidualShift(plane), setup.IsLossless);
            if (setup.IsLossless)
            {
                TreeQuantiser.KeepAll(coefficients, support.Layout, texture.Planes[plane]);
                return;
            }

            using var quantiser = new TreeQuantiser(syntax, plane, regions, coefficients);
            quantiser.Quantise(texture.Planes[plane]);
        });
        return texture;
    }
}
