namespace ObjectCodec.Media;

/// <summary>Pictures that ffmpeg decodes into a pipe.</summary>
internal sealed class FfmpegSource(FfmpegProcess ffmpeg, string path, VideoFormat format, bool mayRound)
    : IPictureSource, IDisposable
{
    private readonly PlanarSamples planar = new();
    private readonly PackedPixels packed = new(format);
    private byte[]? row;

    public VideoFormat Format => format;

    public long? FrameCount => null;

    public static IPictureSource Open(string path, bool mayRound)
    {
        string executable = FfmpegProcess.Locate($"Reading {path}");
        var probe = FfmpegProbe.Run(executable, path);
        return probe.IsTooDeep && !mayRound ? throw PackedPixels.TooDeep(path)
            : new FfmpegSource(new FfmpegProcess(executable, probe.Arguments), path, probe.Format, mayRound);
    }

    public bool Read(Picture picture)
    {
        long count = FfmpegNames.IsPacked(format) ? ReadPacked(picture) : planar.Read(ffmpeg.Output, picture, path);
        if (count == format.RawBytes)
        {
            return packed.HasRounded && !mayRound ? throw PackedPixels.TooDeep(path) : true;
        }

        // ffmpeg hides damage and exits with 0, so anything that it logs as an error counts.
        var (succeeded, log) = ffmpeg.Finish();
        return succeeded && count == 0 && log.Length == 0 ? false : throw new InvalidInputException(
            $"{path}: ffmpeg reports damage: {FfmpegProcess.Cause(log)} " +
            "To use what it can recover, convert the file to Y4M first.");
    }

    public void Dispose() => ffmpeg.Dispose();

    private long ReadPacked(Picture picture)
    {
        row ??= new byte[packed.RowBytes];
        long total = 0;
        for (int y = 0; y < format.Height && total == (long)y * row.Length; y++)
        {
            total += ffmpeg.Output.ReadAtLeast(row, row.Length, throwOnEndOfStream: false);
            packed.Unpack(row, picture, y);
        }

        return total;
    }
}
