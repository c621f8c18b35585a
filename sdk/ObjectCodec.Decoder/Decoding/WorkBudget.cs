namespace ObjectCodec.Decoding;

/// <summary>
/// Holds a stream to the limits on time and memory by its objects' number and areas, which the scene's size does not bound.
/// </summary>
internal sealed class WorkBudget(DecoderLimits limits)
{
    /// <summary>The references of the deepest hierarchy, the picture on show and one in the making.</summary>
    private const int PicturesHeld = 9;

    /// <summary>More than two of the longest groups gains nothing.</summary>
    private const int MaxAhead = 64;

    /// <summary>
    /// What an object counts for in each frame, present or not, besides its pixels. Among thousands it takes the time of only
    /// some 16000 blank pixels, but real objects cost bytes, so this can be high and still admit them.
    /// </summary>
    private const int ObjectPixels = 1 << 17;

    private readonly Lock gate = new();
    private long pixels;
    private long largestPicture;
    private long coderBytes;

    /// <summary>The bytes that the stream is credited with so far.</summary>
    public long StreamBytes { get; set; }

    /// <summary>Counts work. It is for the caller's thread alone, so that timing cannot move the point of refusal.</summary>
    public void Spend(long area) => DecoderLimits.Check(
        (pixels += area) / StreamBytes, limits.MaxPixelsPerByte, "pixels per byte", nameof(limits.MaxPixelsPerByte));

    /// <summary>Counts the upkeep of objects through some frames.</summary>
    public void SpendOnObjects(int objects, long frames) => Spend(objects * frames * ObjectPixels);

    /// <summary>Counts the bytes that the objects of one picture take so far.</summary>
    public void AddPicture(long bytes)
    {
        lock (gate)
        {
            largestPicture = Math.Max(largestPicture, bytes);
            CheckMemory(bytes);
        }
    }

    /// <summary>Counts coders, which last until their segment ends.</summary>
    public void AddCoders(long bytes)
    {
        lock (gate)
        {
            coderBytes += bytes;
            CheckMemory(0);
        }
    }

    /// <summary>To be called when no job of the last segment is left.</summary>
    public void StartSegment() => coderBytes = 0;

    /// <summary>How many pictures fit in memory beyond those that must be held, if each takes at least some bytes.</summary>
    public long SparePictures(long leastBytes)
    {
        lock (gate)
        {
            return Math.Clamp(
                ((limits.MaxMemoryBytes - coderBytes) / Math.Max(leastBytes, largestPicture)) - PicturesHeld, 0, MaxAhead);
        }
    }

    /// <summary>The message gives no total, which would depend on the objects that happened to be counted first.</summary>
    private void CheckMemory(long pictureBytes)
    {
        if ((PicturesHeld * pictureBytes) + coderBytes > limits.MaxMemoryBytes)
        {
            const string Name = nameof(limits.MaxMemoryBytes);
            throw new UnsupportedException(
                $"The stream needs more bytes for pictures and contexts than the limit ({Name}), {limits.MaxMemoryBytes}.")
            {
                Limit = Name,
            };
        }
    }
}
