namespace ObjectCodec.Media;

/// <summary>Reads Y4M, raw YUV, images and, through ffmpeg, other video files, one picture at a time.</summary>
public sealed class VideoReader : IDisposable
{
    /// <summary>Soft edges and shadows cover less of a picture than this; the noise of a lossy codec covers more.</summary>
    private const double SuspectFaintShare = 0.2;

    private readonly IPictureSource source;
    private readonly VideoReaderOptions options;
    private readonly VideoFormat storedFormat;
    private readonly PictureConverter? converter;
    private Picture? stored;
    private Stream? owned;
    private bool watchesAlpha;

    private VideoReader(IPictureSource source, string name, VideoReaderOptions options)
    {
        (this.source, Name, this.options) = (source, name, options);
        VideoFormat Tagged(VideoFormat format) => format.Layout == PixelLayout.Rgb ? format : format with
        {
            Color =
                format.Color with { Matrix = options.Matrix ?? format.Color.Matrix, Range = options.Range ?? format.Color.Range },
        };
        storedFormat = Tagged(source.Format) with { FrameRate = options.FrameRate ?? source.Format.FrameRate };
        var layout = options.Layout
            ?? (options.Lossy && storedFormat.Layout == PixelLayout.Rgb ? PixelLayout.Yuv420 : storedFormat.Layout);
        Format = Tagged(PictureConverter.Retarget(storedFormat, layout)) with
        {
            BitDepth = options.BitDepth ?? storedFormat.BitDepth,
            HasAlpha = storedFormat.HasAlpha && !options.DropAlpha,
        };
        converter = PictureChecks.SameSamples(storedFormat, Format) ? null : new PictureConverter(storedFormat, Format);
        watchesAlpha = Format.HasAlpha && options.OnWarning is not null;
    }

    /// <summary>What to call the input in messages.</summary>
    public string Name { get; }

    /// <summary>The format of the pictures that <see cref="Read"/> gives.</summary>
    public VideoFormat Format { get; }

    /// <summary>The number of pictures, or null where only reading to the end can tell.</summary>
    public long? FrameCount => source.FrameCount;

    internal ImageSequence? Sequence => (source as ImageSource)?.Sequence;

    /// <summary>Opens a file, a folder or pattern of images, or "-" for standard input.</summary>
    /// <exception cref="InvalidInputException">The input is missing, damaged or ambiguous.</exception>
    /// <exception cref="UnsupportedException">The input passes a limit, or needs ffmpeg and there is none.</exception>
    public static VideoReader Open(string path, VideoReaderOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        options ??= new VideoReaderOptions();
        if (path == "-")
        {
            return OpenOwned(Console.OpenStandardInput(), "standard input", options);
        }

        if (!File.Exists(path))
        {
            return OpenImages(path, options);
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        string extension = Path.GetExtension(path).ToUpperInvariant();
        bool isY4m = stream.CanSeek && StartsAsY4m(stream);
        if (isY4m || !stream.CanSeek || stream.Length == 0 || extension == ".Y4M")
        {
            return OpenOwned(stream, path, isY4m ? options with { RawFormat = null } : options);
        }

        bool isImage = ImageSequence.IsImageName(path);
        if (options.RawFormat is not null && !isImage)
        {
            return OpenOwned(stream, path, options);
        }

        stream.Dispose();
        if (extension is ".YUV" or ".RAW")
        {
            throw new InvalidInputException(
                $"{path} is raw video, which does not state its size. Add --size WxH, and --layout and --depth unless it is " +
                "8-bit 4:2:0.");
        }

        return isImage && PngFile.Read(path) is not { IsAnimated: true }
            ? OpenImages(path, options) : new VideoReader(FfmpegSource.Open(path, MayRound(options)), path, options);
    }

    /// <summary>Reads Y4M, or raw planes if the options give their format. The stream is left open.</summary>
    /// <param name="stream">The input, seekable or not.</param>
    /// <param name="name">What to call it in messages.</param>
    /// <param name="options">How to read it.</param>
    public static VideoReader Open(Stream stream, string name, VideoReaderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        options ??= new VideoReaderOptions();
        return new VideoReader(
            options.RawFormat is { } raw ? new RawSource(stream, name, raw) : new Y4mSource(stream, name), name, options);
    }

    /// <summary>Reads the next picture into one of <see cref="Format"/>. Returns false at the end.</summary>
    public bool Read(Picture picture)
    {
        PictureChecks.Require(picture, Format);
        var first = converter is null ? picture : stored ??= new Picture(storedFormat);
        if (!source.Read(first))
        {
            return false;
        }

        if (storedFormat.HasAlpha)
        {
            CleanAlpha(first.Plane(storedFormat.ColorPlaneCount));
        }

        converter?.Convert(first, picture);
        return true;
    }

    /// <summary>Passes over pictures, without decoding them where the input allows. Returns how many there were.</summary>
    public long Skip(long count)
    {
        long skipped = 0;
        while (skipped < count && (source.TrySkip() || source.Read(stored ??= new Picture(storedFormat))))
        {
            skipped++;
        }

        return skipped;
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        (source as IDisposable)?.Dispose();
        owned?.Dispose();
    }

    private static VideoReader OpenOwned(Stream stream, string name, VideoReaderOptions options)
    {
        try
        {
            var reader = Open(stream, name, options);
            reader.owned = stream;
            return reader;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static bool MayRound(VideoReaderOptions options) => options.Lossy || options.BitDepth is not null;

    private static VideoReader OpenImages(string path, VideoReaderOptions options)
    {
        var sequence = ImageSequence.Find(path);
        ImageSequence.ReportGaps(path, sequence.Numbers, options.OnWarning);
        return new VideoReader(new ImageSource(sequence, MayRound(options)), path, options);
    }

    private static bool StartsAsY4m(Stream stream)
    {
        Span<byte> start = stackalloc byte[Y4mHeader.Magic.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return System.Text.Ascii.Equals(start, Y4mHeader.Magic);
    }

    private void CleanAlpha(Span<ushort> alpha)
    {
        if (options.AlphaThreshold is int threshold)
        {
            AlphaCleaner.Snap(alpha, storedFormat.BitDepth, threshold);
        }
        else if (watchesAlpha && AlphaCleaner.FaintShare(alpha, storedFormat.BitDepth) is > SuspectFaintShare and double share)
        {
            watchesAlpha = false;
            options.OnWarning!(
                $"{Name}: {(int)(100 * share)}% of a picture is almost but not quite transparent, as after lossy coding, and " +
                $"counts as part of the object. --alpha-threshold {AlphaCleaner.SuggestedThreshold} removes it.");
        }
    }
}
