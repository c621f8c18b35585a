namespace ObjectCodec;

/// <summary>A run of frames that decodes alone.</summary>
public readonly record struct SegmentInfo
{
    internal SegmentInfo(long firstFrame, int frameCount, long offset, long bytes) =>
        (FirstFrame, FrameCount, Offset, Bytes) = (firstFrame, frameCount, offset, bytes);

    /// <summary>The number of its first frame.</summary>
    public long FirstFrame { get; }

    /// <summary>How many frames it spans, at the full frame rate.</summary>
    public int FrameCount { get; }

    /// <summary>Where it starts in the stream.</summary>
    public long Offset { get; }

    /// <summary>Its size.</summary>
    public long Bytes { get; }
}
