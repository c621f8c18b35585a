using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>The pictures of either a stream or a video file.</summary>
internal sealed class ComparedVideo : IDisposable
{
    private readonly VideoReader reader;
    private Func<SceneMetadata> metadata = () => SceneMetadata.Empty;
    private Picture? picture;

    public ComparedVideo(string path, VideoReaderOptions options) => reader = VideoReader.Open(path, options, stream =>
    {
        var source = new DecodedSource(stream, path);
        metadata = () => source.Metadata;
        return source;
    });

    public string Name => reader.Name;

    public VideoFormat Format => reader.Format;

    public long? FrameCount => reader.FrameCount;

    /// <summary>What a stream has said so far; nothing for other video.</summary>
    public SceneMetadata Metadata => metadata();

    public long Position { get; private set; }

    /// <summary>The next picture, valid until the next call; null at the end.</summary>
    public Picture? Read()
    {
        bool found = reader.Read(picture ??= new Picture(Format));
        Position += found ? 1 : 0;
        return found ? picture : null;
    }

    /// <summary>Returns the number of pictures in all.</summary>
    public long ReadToEnd() => FrameCount ?? Position + reader.Skip(long.MaxValue);

    public void Dispose() => reader.Dispose();
}
