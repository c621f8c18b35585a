using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>The pictures of either a stream or a video file.</summary>
internal sealed class ComparedVideo : IDisposable
{
    private readonly VideoReader? reader;
    private readonly Stream? stream;
    private VideoDecoder? decoder;
    private Picture? picture;

    public ComparedVideo(string path, VideoReaderOptions options)
    {
        Name = StreamFiles.NameOf(path);
        if (!path.EndsWith(".ovc", StringComparison.OrdinalIgnoreCase))
        {
            reader = VideoReader.Open(path, options);
            return;
        }

        stream = StreamFiles.Open(path);
        try
        {
            StreamFiles.Attribute(path, () => decoder = new VideoDecoder(stream));
            if (Format.Layout == PixelLayout.None)
            {
                throw new InvalidInputException($"{path} holds masks alone, so there are no pictures to compare.");
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Name { get; }

    public VideoFormat Format => reader?.Format ?? decoder!.Format;

    public long? FrameCount => reader?.FrameCount ?? decoder?.FrameCount;

    public long Position { get; private set; }

    /// <summary>The next picture, valid until the next call; null at the end.</summary>
    public Picture? Read()
    {
        Picture? next = null;
        if (reader is null)
        {
            StreamFiles.Attribute(Name, () => next = decoder!.ReadFrame()?.Picture);
        }
        else if (reader.Read(picture ??= new Picture(Format)))
        {
            next = picture;
        }

        Position += next is null ? 0 : 1;
        return next;
    }

    /// <summary>Returns the number of pictures in all.</summary>
    public long ReadToEnd() => FrameCount ?? Position + (reader?.Skip(long.MaxValue) ?? decoder!.ReadFrames().LongCount());

    public void Dispose()
    {
        reader?.Dispose();
        decoder?.Dispose();
        stream?.Dispose();
    }
}
