namespace ObjectCodec;

/// <summary>The frames from one number up to, but not including, another, counted from 0 at the full frame rate.</summary>
/// <param name="Start">The first frame.</param>
/// <param name="End">The frame after the last; it may lie past the end of the stream.</param>
public readonly record struct FrameRange(long Start, long End = long.MaxValue);
