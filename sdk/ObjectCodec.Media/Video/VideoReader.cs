using ObjectCodec.Bitstream;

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
        return Open(path, options ?? new VideoReaderOptions(), decode: null);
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

    /// <summary>Also reads the codec's own streams, given a way to decode them: this library has none.</summary>
    internal static VideoReader Open(string path, VideoReaderOptions options, Func<Stream, IPictureSource>? decode)
    {
        if (path != "-" && !File.Exists(path))
        {
            return OpenImages(path, options);
        }

        string name = path == "-" ? "standard input" : path, extension = Path.GetExtension(path).ToUpperInvariant();
        bool isImage = ImageSequence.IsImageName(path), isRaw = extension is ".YUV" or ".RAW";
        var stream = path == "-" ? Console.OpenStandardInput()
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        try
        {
            byte[] start = PeekedStream.Peek(ref stream, Y4mHeader.Magic.Length);
            bool isY4m = System.Text.Ascii.Equals(start, Y4mHeader.Magic);

            // Raw samples can start with anything, and the name lets a decoder say what is wrong with a damaged stream.
            bool isCoded = start.AsSpan().StartsWith(Framing.Signature) ? !(isRaw && options.RawFormat is not null)
                : extension == ".OVC" && decode is not null && !isY4m;
            var reader = isCoded
                ? new VideoReader(decode?.Invoke(stream) ?? throw AlreadyCoded(name), name, options with { OnWarning = null })
                : isY4m ? Open(stream, name, options with { RawFormat = null })
                : !stream.CanSeek || start.Length == 0 || extension == ".Y4M" || (options.RawFormat is not null && !isImage)
                    ? Open(stream, name, options)
                : null;
            if (reader is not null)
            {
                (reader.owned, stream) = (stream, Stream.Null);
                return reader;
            }
        }
        finally
        {
            stream.Dispose();
        }

        if (isRaw)
        {
            throw new InvalidInputException(
                $"{path} is raw video, which does not state its size. Add --size WxH, and --layout and --depth unless it is " +
                "8-bit 4:2:0.");
        }

        return isImage && PngFile.Read(path) is not { IsAnimated: true }
            ? OpenImages(path, options) : new VideoReader(FfmpegSource.Open(path, MayRound(options)), path, options);
    }

    private static InvalidInputException AlreadyCoded(string name) => new(
        $"{name} is already an ObjectCodec stream. To encode it anew, decode it first; to make it smaller, use extract.");

    private static bool MayRound(VideoReaderOptions options) => options.Lossy || options.BitDepth is not null;

    private static VideoReader OpenImages(string path, VideoReaderOptions options)
    {
        var sequence = ImageSequence.Find(path);
        ImageSequence.ReportGaps(path, sequence.Numbers, options.OnWarning);
        return new VideoReader(new ImageSource(sequence, MayRound(options)), path, options);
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
