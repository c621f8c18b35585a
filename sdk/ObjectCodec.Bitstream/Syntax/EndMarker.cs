namespace ObjectCodec.Bitstream;

/// <summary>The last part of a stream.</summary>
/// <param name="PictureCount">The length of the stream.</param>
/// <param name="IndexSize">The size of the whole index part, which lies just before this one; 0 if there is none.</param>
internal readonly record struct EndMarker(long PictureCount, long IndexSize)
{
    /// <summary>The type, the size and the check.</summary>
    public const int FrameSize = 4;
    public const int MaxBodySize = 22;

    public EndMarker Code(FieldCoder coder)
    {
        var coded = new EndMarker(coder.Unsigned("total_pictures", PictureCount, 7), coder.Unsigned("index_size", IndexSize));
        coder.Align();

        // The part repeats its size just before the check, so that it can be found from the end of a file.
        int size = coder.ByteCount + 1;
        coder.Require(coder.Bits("end_size", 8, size) == size, "end-size", "The end marker misstates its size");
        return coded;
    }
}
