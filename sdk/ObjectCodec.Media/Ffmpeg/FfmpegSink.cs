namespace ObjectCodec.Media;

/// <summary>
/// Pictures that ffmpeg encodes from a pipe. Colour is converted on our side, so that the file's tags are true.
/// </summary>
internal sealed class FfmpegSink : IPictureSink
{
    private const string OneFileOnly = "For a video in several files, pipe Y4M into ffmpeg with -o -.";

    private readonly string path;
    private readonly string staged;
    private readonly bool hasFilePerPicture;
    private readonly NumberedOutput output;
    private readonly FfmpegProcess ffmpeg;
    private readonly PlanarSamples planar = new();
    private readonly PackedPixels packed;
    private readonly byte[] row;
    private bool started;

    private FfmpegSink(string path, string staged, VideoFormat format, NumberedOutput output, FfmpegProcess ffmpeg)
    {
        (this.path, this.staged, Format, this.output, this.ffmpeg) = (path, staged, format, output, ffmpeg);
        hasFilePerPicture = IsStill(path);
        packed = new PackedPixels(format);
        row = new byte[packed.RowBytes];
    }

    public VideoFormat Format { get; }

    /// <summary>Whether a path names images of one picture each. One WebP file is an animation.</summary>
    public static bool IsStill(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".TIF" or ".TIFF" or ".TGA" or ".DPX" or ".EXR" or ".JP2" or ".JXL" or ".QOI" or ".PAM" or ".SGI" => true,
        ".WEBP" => NamePattern.IsClearlyIn(path),
        _ => false,
    };

    public static IPictureSink Create(string path, VideoFormat format, VideoWriterOptions options)
    {
        string extension = Path.GetExtension(path).ToUpperInvariant();
        if (extension is ".M3U8" or ".MPD")
        {
            throw new InvalidInputException($"{path} is a playlist. {OneFileOnly}");
        }

        bool isStill = IsStill(path), isSeries = isStill && NamePattern.IsClearlyIn(path);
        if (!isStill)
        {
            NumberedOutput.RefusePattern(path);
        }

        string executable = FfmpegProcess.Locate($"Writing {path}");
        (format, string[] codec) = Plan(extension, isStill, format);
        var output = new NumberedOutput(path, options.FirstNumber, options.Overwrite, options.OnWarning, isLiteral: !isSeries);
        try
        {
            string staged = output.Stage();
            string[] target = !isStill ? [FfmpegProcess.FileArgument(staged)] :
            [
                "-f", "image2", "-start_number", "0", FfmpegProcess.FileArgument(
                    Path.Join(NamePattern.Escape(Path.GetDirectoryName(staged)!), $"%d{Path.GetExtension(staged)}")),
            ];
            string[] arguments =
            [
                "-v", "error", "-f", "rawvideo", "-pix_fmt", FfmpegNames.PixelFormat(format),
                "-s", $"{format.Width}x{format.Height}", "-framerate", $"{format.FrameRate}", "-i", "pipe:0",
                .. Tags(format), .. codec, .. target,
            ];
            return new FfmpegSink(path, staged, format, output, new FfmpegProcess(executable, arguments));
        }
        catch
        {
            output.Dispose();
            throw;
        }
    }

    public void Write(Picture picture)
    {
        if (started && hasFilePerPicture)
        {
            output.Stage();
        }

        started = true;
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

    public void Finish(Publication publication)
    {
        if (!started)
        {
            throw NumberedOutput.NoPictures(path);
        }

        // Some versions exit with 0 after failing to write the end of the file.
        var (succeeded, log) = ffmpeg.Finish();
        if (!succeeded || log.Contains("Error ", StringComparison.Ordinal))
        {
            throw Failure(log);
        }

        if (!output.IsAsStaged)
        {
            throw new IOException($"ffmpeg makes other files of {path} than were asked for. {OneFileOnly}");
        }

        output.Finish(publication);
    }

    public void Dispose()
    {
        ffmpeg.Dispose();
        output.Dispose();
    }

    /// <summary>
    /// The nearest format that a kind of file holds, and the codec for it where ffmpeg's default would lose something.
    /// </summary>
    private static (VideoFormat Format, string[] Codec) Plan(string extension, bool isStill, VideoFormat format)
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
            ".WEBP" when isStill => (As(PixelLayout.Rgb, true), ["-c:v", "libwebp"]),
            ".GIF" or ".WEBP" => (As(PixelLayout.Rgb, true), []),
            _ when isStill => (As(PixelLayout.Rgb, true, 12), []),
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

    private IOException Failure(string log) => new($"ffmpeg could not write {path}: " +
        FfmpegProcess.Cause(log).Replace(FfmpegProcess.FileArgument(staged), path, StringComparison.Ordinal));
}
