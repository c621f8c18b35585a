namespace ObjectCodec.Media;

/// <summary>The run lengths of a JSON file, painted when they are asked for.</summary>
internal sealed class RleMasks : ObjectMaskSource
{
    private readonly ILookup<int, AnnotatedMask> byFrame;

    public RleMasks(Annotations annotations)
    {
        (Width, Height, FrameCount) = (annotations.Width, annotations.Height, annotations.FrameCount);
        Metadata = new SceneMetadata { ObjectNames = annotations.Names };
        byFrame = annotations.Masks.ToLookup(mask => mask.Frame);
    }

    public override IEnumerable<int> ObjectsIn(int frame) => byFrame[frame].Select(mask => mask.Id).Distinct().Order();

    public override void Read(int frame, int id, Span<byte> mask)
    {
        mask.Clear();
        foreach (var part in byFrame[frame].Where(part => part.Id == id))
        {
            RunLengths.Paint(part.Counts, mask, Width, Height);
        }
    }
}
