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

        var texture = predicted.Syntax.Spares.Wavelet(source.Length);
        texture.Regions = regions?.Clone();
        return Wavelet(source, predicted, texture);
    }

    /// <summary>Fills a texture with what a picture, at any size, lacks of its source.</summary>
    public static WaveletTexture Wavelet(SamplePlane[] source, DecodedObject predicted, WaveletTexture texture)
    {
        JobGraph.For(source.Length, source[0].Box, new Quantising(source, predicted, texture));
        return texture;
    }

    private readonly struct Quantising(SamplePlane[] source, DecodedObject predicted, WaveletTexture texture) : ILoopBody
    {
        public void Run(int part)
        {
            var (syntax, setup, room) = (predicted.Syntax, predicted.Syntax.Setup, default(Four<SamplePlane>));
            var support = syntax.Support(part);
            using var coefficients = WaveletAnalysis.Transform(
                source[part].Samples, predicted.InLoops(part, ref room), predicted.Reduction, support,
                setup.ResidualShift(part), setup.IsLossless);
            if (setup.IsLossless)
            {
                TreeQuantiser.KeepAll(coefficients, support.Layout, texture.Planes[part]);
                return;
            }

            using var quantiser = new TreeQuantiser(syntax, part, texture, coefficients);
            quantiser.Quantise(predicted.Reduction);
        }
    }
}
