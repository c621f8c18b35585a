namespace ObjectCodec.Media;

/// <summary>One kind of mask input. Any picture's masks can be read at any time.</summary>
internal abstract class MaskSource
{
    public int Width { get; protected init; }

    public int Height { get; protected init; }

    public int FrameCount { get; protected init; }

    /// <summary>The numbers in the file names, if there are such.</summary>
    public IReadOnlyList<long>? Numbers { get; protected init; }

    public SceneMetadata Metadata { get; protected init; } = SceneMetadata.Empty;

    public abstract void Read(int frame, LabelMap labels);
}
