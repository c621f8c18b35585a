namespace ObjectCodec.Media;

/// <summary>Masks that are stored object by object, and so may overlap.</summary>
internal abstract class ObjectMaskSource : MaskSource
{
    private byte[]? scratch;

    /// <summary>The objects that may be in a picture, by rising id.</summary>
    public abstract IEnumerable<int> ObjectsIn(int frame);

    /// <summary>Sets the object's pixels to 1 and the others to 0.</summary>
    public abstract void Read(int frame, int id, Span<byte> mask);

    public override void Read(int frame, LabelMap labels) => Paint(frame, labels, []);

    public void Paint(int frame, LabelMap labels, IReadOnlyCollection<int> ignored)
    {
        scratch ??= new byte[Width * Height];
        labels.Ids.Clear();
        foreach (int id in ObjectsIn(frame).Except(ignored))
        {
            Read(frame, id, scratch);
            ObjectMasks.Paint(scratch, id, labels);
        }
    }
}
