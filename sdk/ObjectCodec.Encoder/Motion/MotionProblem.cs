using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>What an estimator of local motion is given.</summary>
/// <param name="Picture">The picture, with its pyramid, its coarse vectors and its references' search planes.</param>
/// <param name="Source">Its planes, luma first. Luma is filled smoothly outside the shape.</param>
/// <param name="References">The reconstructed references at full size.</param>
/// <param name="Step">The luma quantiser step, in 8-bit sample units.</param>
/// <param name="Regions">Where the step is coarser than that, if anywhere.</param>
/// <param name="Preset">How hard to look.</param>
internal readonly record struct MotionProblem(
    EncoderPicture Picture, SamplePlane[] Source, ReferencePicture[] References,
    float Step, StepMap? Regions, EncoderPreset Preset)
{
    public PictureGeometry Geometry => Picture.Syntax.Geometry;

    public float StepAt(Block block)
    {
        if (Regions is not { } regions)
        {
            return Step;
        }

        int offset = regions.ForBlock(block.X >> block.SizeLog2, block.Y >> block.SizeLog2, block.SizeLog2, block.SizeLog2);
        return Step * Quantiser.Step(StepMap.Spacing * offset) / Quantiser.Step(0);
    }
}
