namespace ObjectCodec;

/// <summary>How far an encoder has come.</summary>
public readonly record struct EncoderProgress
{
    internal EncoderProgress(long frames, long bytes, double psnr) =>
        (FrameCount, Bytes, Psnr) = (frames, bytes, psnr);

    /// <summary>How many frames are coded.</summary>
    public long FrameCount { get; }

    /// <summary>About how many bytes they take; exact once the stream is finished.</summary>
    public long Bytes { get; }

    /// <summary>The PSNR in dB of their first plane inside the objects; infinite if it is exact, or there is none.</summary>
    public double Psnr { get; }
}
