namespace ObjectCodec.Core;

/// <summary>Motion by the object's affine models alone.</summary>
internal sealed class ParametricMotion : LocalMotion
{
    private const int DrawnSpacing = 32;

    public override MotionTool Tool => MotionTool.Parametric;

    public Sources Sources { get; set; } = Sources.First;

    public override void Code(SymbolCoder coder, PictureGeometry geometry)
    {
        coder.Use(HeaderContexts.Model);
        KeepsHidden = geometry.Shape.Mask is not null && coder.Flag("keeps_hidden", KeepsHidden, HeaderContexts.KeepsHidden);
        if (geometry.Models.Length == 2)
        {
            Sources = Sources.Both - (byte)coder.Choice(
                "parametric_sources", Sources.Both - Sources, 2, HeaderContexts.ParametricSources);
        }
    }

    public override void Predict(PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets) =>
        OverlappedPrediction.PredictWhole(BlockMode.Global(Sources), geometry, references, targets);

    public override void Draw(PictureGeometry geometry, List<MotionLine> lines)
    {
        var bounds = geometry.Shape.Bounds;
        for (int y = bounds.Y + (DrawnSpacing / 2); y < bounds.Bottom; y += DrawnSpacing)
        {
            for (int x = bounds.X + (DrawnSpacing / 2); x < bounds.Right; x += DrawnSpacing)
            {
                if (geometry.Shape.Contains(x, y))
                {
                    lines.Add(geometry.Models[Sources == Sources.Second ? 1 : 0].At(x, y).LineFrom(x, y));
                }
            }
        }
    }
}
