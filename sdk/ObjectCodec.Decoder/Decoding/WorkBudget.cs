namespace ObjectCodec.Decoding;

/// <summary>Holds a stream to the user's limits on time and memory by its objects' areas, which can far exceed the scene's.</summary>
internal sealed class WorkBudget(DecoderLimits limits)
{
    /// <summary>The references of the deepest hierarchy, the picture on show and one in the making.</summary>
    private const int PicturesHeld = 9;

    /// <summary>More than two of the longest groups gains nothing.</summary>
    private const int MaxAhead = 64;

    private readonly Lock gate = new();
    private long pixels;
    private long largestPicture;

    /// <summary>The bytes that the stream is credited with so far.</summary>
    public long StreamBytes { get; set; }

    /// <summary>Counts one object's pixels, and the bytes that all objects of its picture take so far.</summary>
    public void Spend(long area, long pictureBytes)
    {
        lock (gate)
        {
            (pixels, largestPicture) = (pixels + area, Math.Max(largestPicture, pictureBytes));
            DecoderLimits.Check(
                PicturesHeld * pictureBytes, limits.MaxMemoryBytes, "bytes for pictures", nameof(limits.MaxMemoryBytes));
            DecoderLimits.Check(pixels / StreamBytes, limits.MaxPixelsPerByte, "pixels per byte", nameof(limits.MaxPixelsPerByte));
        }
    }

    /// <summary>How many pictures fit in memory beyond those that must be held, if each takes at least some bytes.</summary>
    public long SparePictures(long leastBytes)
    {
        lock (gate)
        {
            return Math.Clamp((limits.MaxMemoryBytes / Math.Max(leastBytes, largestPicture)) - PicturesHeld, 0, MaxAhead);
        }
    }
}
