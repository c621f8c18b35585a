namespace ObjectCodec.Media;

/// <summary>
/// Writes Y4M, raw YUV, images and, through ffmpeg, other video files. Files appear on <see cref="Commit"/>;
/// disposing the writer before that leaves the disk as it was.
/// </summary>
public sealed class VideoWriter : IDisposable, IOutput
{
    private readonly VideoFormat format;
    private readonly IPictureSink sink;
    private PictureConverter? converter;
    private Picture? converted;
    private Picture? cutOut;

    private VideoWriter(VideoFormat format, IPictureSink sink, string name, VideoWriterOptions options)
    {
        (this.format, this.sink) = (format, sink);
        if (format.HasAlpha && !options.DropAlpha && !sink.Format.HasAlpha)
        {
            options.OnWarning?.Invoke(
                $"{name} cannot hold this video's alpha, so pictures are blended over black. PNG and .mkv keep it.");
        }
        else if (sink is PlanarSink && sink.Format.HasAlpha && sink.Format.Layout != (options.Layout ?? format.Layout))
        {
            options.OnWarning?.Invoke(
                "Y4M holds alpha only with 4:4:4, so pictures are converted to that. --no-alpha drops it instead.");
        }
    }

    /// <summary>Whether a path names images or a kind of video file in which transparency is usual.</summary>
    internal static bool ShowsTransparency(string path) =>
        Path.GetExtension(NumberedOutput.Expand(path)).ToUpperInvariant()
            is ".PNG" or ".APNG" or ".WEBM" or ".WEBP" or ".MOV" or ".GIF" || FfmpegSink.IsStill(path);

    /// <summary>Starts an output, whose kind follows from its name.</summary>
    /// <param name="path">
    /// A .y4m or .yuv file, "-" for Y4M on standard output, an image or a pattern of them, or a file for ffmpeg.
    /// </param>
    /// <param name="format">The format of the pictures that will be given.</param>
    /// <param name="options">How to write them.</param>
    /// <exception cref="IOException">The output exists or cannot be written.</exception>
    /// <exception cref="InvalidInputException">The name is a playlist, or a pattern of files that are not images.</exception>
    public static VideoWriter Create(string path, VideoFormat format, VideoWriterOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        options ??= new VideoWriterOptions();
        var wanted = Wanted(format, options);
        path = NumberedOutput.Expand(path);
        string extension = Path.GetExtension(path).ToUpperInvariant();
        bool isPlanar = extension is "" or ".Y4M" or ".YUV" or ".RAW";
        if (isPlanar)
        {
            NumberedOutput.RefusePattern(path);
        }

        IPictureSink sink = isPlanar ? new PlanarSink(path, options.Overwrite, wanted, isY4m: extension is "" or ".Y4M")
            : ImageSequence.IsImageName(path) ? new ImageSink(path, wanted, options)
            : FfmpegSink.Create(path, wanted, options);
        return new VideoWriter(format, sink, path, options);
    }

    /// <summary>Starts Y4M on a stream, which is left open.</summary>
    public static VideoWriter Create(Stream stream, VideoFormat format, VideoWriterOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        options ??= new VideoWriterOptions();
        return new VideoWriter(format, new PlanarSink(stream, Wanted(format, options), isY4m: true), "Y4M", options);
    }

    /// <summary>Writes the next picture.</summary>
    /// <exception cref="ArgumentException">It does not match the format, or a sample is too large for its depth.</exception>
    public void Write(Picture picture)
    {
        PictureChecks.Require(picture, format);
        if (PictureChecks.SameSamples(format, sink.Format))
        {
            picture.RequireInRange(nameof(picture));
        }
        else
        {
            converter ??= new PictureConverter(format, sink.Format);
            converter.Convert(picture, converted ??= new Picture(sink.Format));
        }

        sink.Write(converted ?? picture);
    }

    /// <summary>
    /// Writes the next picture from a decoded frame. To Y4M or raw YUV this is the faster way. If the writer's format has alpha
    /// and the frame's has none, the picture is opaque where there is an object and transparent elsewhere.
    /// </summary>
    public void Write(DecodedFrame frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        if (sink is PlanarSink planar && frame.Format == format && PictureChecks.SameSamples(format, sink.Format)
            && format.RawBytes <= Array.MaxLength)
        {
            planar.Write(frame);
        }
        else
        {
            Write(format.HasAlpha && !frame.Format.HasAlpha ? CutOut(frame) : frame.Picture);
        }
    }

    /// <summary>Finishes the output and gives its files their names.</summary>
    /// <exception cref="InvalidInputException">There is no picture, which only Y4M and raw YUV can express.</exception>
    public void Commit() => Publication.Commit(this);

    void IOutput.Finish(Publication publication) => sink.Finish(publication);

    /// <inheritdoc/>
    public void Dispose() => sink.Dispose();

    private static VideoFormat Wanted(VideoFormat format, VideoWriterOptions options)
    {
        ArgumentNullException.ThrowIfNull(format);
        var wanted = PictureConverter.Retarget(format, options.Layout ?? format.Layout) with
        {
            BitDepth = options.BitDepth ?? format.BitDepth,
            HasAlpha = format.HasAlpha && !options.DropAlpha,
        };
        return format.Layout != PixelLayout.None && wanted is { Layout: not PixelLayout.None, BitDepth: 8 or 10 or 12 } ? wanted
            : throw new ArgumentException("A video needs colour planes of 8, 10 or 12 bits.", nameof(format));
    }

    private Picture CutOut(DecodedFrame frame)
    {
        PictureChecks.Require(frame.Picture, format with { HasAlpha = false }, nameof(frame));
        cutOut ??= new Picture(format);
        for (int plane = 0; plane < format.ColorPlaneCount; plane++)
        {
            frame.Picture.Plane(plane).CopyTo(cutOut.Plane(plane));
        }

        var coverage = frame.Coverage;
        var alpha = cutOut.Plane(format.ColorPlaneCount);
        for (int at = 0, length; at < coverage.Length; at += length)
        {
            length = coverage[at..].IndexOfAnyExcept(coverage[at]) is >= 0 and var change ? change : coverage.Length - at;
            alpha.Slice(at, length).Fill((ushort)(coverage[at] == 0 ? 0 : (1 << format.BitDepth) - 1));
        }

        return cutOut;
    }
}
