namespace ObjectCodec.Media;

/// <summary>
/// Pictures that ffmpeg encodes from a pipe. Colour is converted on our side, so that the file's tags are true.
/// </summary>
internal sealed class FfmpegSink : IPictureSink
{
    private readonly string path;
    private readonly OutputFolder folder;
    private readonly FfmpegProcess ffmpeg;
    private readonly PlanarSamples planar = new();
    private readonly PackedPixels packed;
    private readonly byte[] row;

    private FfmpegSink(string path, VideoFormat format, OutputFolder folder, FfmpegProcess ffmpeg)
    {
        (this.path, Format, this.folder, this.ffmpeg) = (path, format, folder, ffmpeg);
        packed = new PackedPixels(format);
        row = new byte[packed.RowBytes];
    }

    public VideoFormat Format { get; }

    public static IPictureSink Create(string path, VideoFormat format, bool overwrite)
    {
        string executable = FfmpegProcess.Locate($"Writing {path}");
        (format, string[] codec) = Plan(Path.GetExtension(path).ToUpperInvariant(), format);
        var folder = new OutputFolder(Path.GetDirectoryName(path) ?? "", overwrite);
        try
        {
            string[] arguments =
            [
                "-v", "error", "-f", "rawvideo", "-pix_fmt", FfmpegNames.PixelFormat(format),
                "-s", $"{format.Width}x{format.Height}", "-framerate", $"{format.FrameRate}", "-i", "pipe:0",
                .. Tags(format), .. codec, FfmpegProcess.FileArgument(folder.Stage(Path.GetFileName(path))),
            ];
            return new FfmpegSink(path, format, folder, new FfmpegProcess(executable, arguments));
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    public void Write(Picture picture)
    {
        try
        {
            if (!FfmpegNames.IsPacked(Format))
            {
                planar.Write(ffmpeg.Input, picture);
                return;
            }

            for (int y = 0; y < Format.Height; y++)
            {
                packed.Pack(picture, y, row);
                ffmpeg.Input.Write(row);
            }
        }
        catch (IOException)
        {
            throw Failure(ffmpeg.Finish().Log);
        }
    }

    public void Commit()
    {
        // Some versions exit with 0 after failing to write the end of the file.
        var (succeeded, log) = ffmpeg.Finish();
        if (!succeeded || log.Contains("Error ", StringComparison.Ordinal))
        {
            throw Failure(log);
        }

        folder.Commit();
    }

    public void Dispose()
    {
        ffmpeg.Dispose();
        folder.Dispose();
    }

    /// <summary>
    /// The nearest format that a kind of file holds, and the codec for it where ffmpeg's default would lose something.
    /// </summary>
    private static (VideoFormat Format, string[] Codec) Plan(string extension, VideoFormat format)
    {
        VideoFormat As(PixelLayout layout, bool keepsAlpha, int maxDepth = 8) => PictureConverter.Retarget(format, layout) with
        {
            HasAlpha = format.HasAlpha && keepsAlpha,
            BitDepth = Math.Min(format.BitDepth, maxDepth),
        };

        // H.264 cannot subsample an odd size.
        var playable = ((format.Width | format.Height) & 1) == 1 ? PixelLayout.Yuv444
            : format.Layout is PixelLayout.Rgb or PixelLayout.Gray ? PixelLayout.Yuv420 : format.Layout;
        return extension switch
        {
            ".MKV" =>
                (As(format.Layout, true, format is { HasAlpha: true, Layout: not PixelLayout.Rgb } ? 10 : 12), ["-c:v", "ffv1"]),
            ".WEBM" => (As(PixelLayout.Yuv420, true), ["-c:v", "libvpx-vp9", "-crf", "20", "-b:v", "0", "-cpu-used", "4"]),
            ".MOV" when format.HasAlpha => (As(PixelLayout.Rgb, true), ["-c:v", "qtrle"]),
            ".APNG" => (As(PixelLayout.Rgb, true, 12), ["-plays", "0"]),
            ".GIF" or ".WEBP" => (As(PixelLayout.Rgb, true), []),
            _ => (As(playable, false, 10), []),
        };
    }

    private static List<string> Tags(VideoFormat format)
    {
        var color = format.Color;
        string field = format.FieldOrder switch { FieldOrder.TopFirst => "tff", FieldOrder.BottomFirst => "bff", _ => "prog" };
        string filter = $"setsar={format.PixelAspect.Numerator}/{Math.Max(format.PixelAspect.Denominator, 1)}:max=65535," +
            $"setparams=field_mode={field}";
        List<string> options = [];

        // Older versions take tags from the encoder's options, and newer ones from the pictures.
        void Add(string option, string parameter, string? value)
        {
            options.AddRange(value is null ? [] : [option, value]);
            filter += value is null ? "" : $":{parameter}={value}";
        }

        string? transfer = FfmpegNames.Transfers.ElementAtOrDefault(color.Transfer);
        Add("-color_primaries", "color_primaries", FfmpegNames.Primaries.ElementAtOrDefault(color.Primaries));
        Add("-color_trc", "color_trc", color.Transfer is 4 or 5 ? $"{color.Transfer}" : transfer);
        if (!FfmpegNames.IsPacked(format))
        {
            Add("-colorspace", "colorspace", color.Matrix == 0 ? null : FfmpegNames.Matrices.ElementAtOrDefault(color.Matrix));
            Add("-color_range", "range", color.Range == ColorRange.Full ? "pc" : "tv");
            options.AddRange(["-chroma_sample_location", color.Siting.ToString().ToLowerInvariant()]);
        }

        return ["-vf", filter, .. options];
    }

    private IOException Failure(string log) => new($"ffmpeg could not write {path}: {FfmpegProcess.Cause(log)}");
}
