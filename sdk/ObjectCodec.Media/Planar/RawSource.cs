namespace ObjectCodec.Media;

/// <summary>Planar pictures with no headers.</summary>
internal sealed class RawSource : IPictureSource
{
    private readonly Stream stream;
    private readonly string name;
    private readonly long frameBytes;
    private readonly PlanarSamples samples = new();

    public RawSource(Stream stream, string name, VideoFormat format)
    {
        InputLimits.CheckSize(name, format.Width, format.Height);
        (this.stream, this.name, Format) = (stream, name, format);
        frameBytes = format.RawBytes;
        if (stream.CanSeek)
        {
            (FrameCount, long rest) = Math.DivRem(stream.Length - stream.Position, frameBytes);
            CheckNoneLeftOver(rest);
        }
    }

    public VideoFormat Format { get; }

    public long? FrameCount { get; }

    public bool Read(Picture picture)
    {
        long count = samples.Read(stream, picture, name);
        CheckNoneLeftOver(count % frameBytes);
        return count > 0;
    }

    public bool TrySkip()
    {
        bool possible = stream.CanSeek && stream.Position < stream.Length;
        if (possible)
        {
            stream.Position += frameBytes;
        }

        return possible;
    }

    private void CheckNoneLeftOver(long bytes)
    {
        if (bytes != 0)
        {
            throw new InvalidInputException(
                $"{name} is not a whole number of {Format.Width}x{Format.Height} {Format.Layout} pictures at {Format.BitDepth} " +
                $"bits ({frameBytes} bytes each): {bytes} bytes are left over. Check --size, --layout and --depth.");
        }
    }
}
