using ObjectCodec.Bitstream;
using ObjectCodec.Decoding;

namespace ObjectCodec;

/// <summary>
/// Decodes the selected objects and layers of a stream. From a seekable input it reads only their bytes. It does not close its
/// input, and is for one thread at a time. For bytes that arrive piecemeal or asynchronously, see <see cref="LiveDecoder"/>.
/// </summary>
public sealed class VideoDecoder : IDisposable
{
    private readonly ContainerReader reader;
    private readonly SceneDecoder scene;

    /// <summary>Reads the stream's header.</summary>
    /// <exception cref="ObjectCodecException">The stream is damaged or unsupported, or lacks what is selected.</exception>
    public VideoDecoder(Stream input, DecoderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(input);
        options ??= new DecoderOptions();
        reader = ContainerReader.Open(input, options.ForReader());
        scene = new SceneDecoder(reader, options);
    }

    /// <summary>The size and frame rate that the selected layers give.</summary>
    public VideoFormat Format => scene.Format;

    /// <summary>Object names, label colours and tags, as far as the stream has been read.</summary>
    public SceneMetadata Metadata => reader.Metadata;

    /// <summary>How many frames the selection gives; null if the input cannot seek.</summary>
    public long? FrameCount => scene.FrameCount;

    /// <summary>The next frame, which is valid until this is called again; null at the end.</summary>
    /// <exception cref="ObjectCodecException">The stream is damaged or unsupported.</exception>
    public DecodedFrame? ReadFrame(CancellationToken cancellationToken = default) => scene.Next(cancellationToken);

    /// <summary>The remaining frames. Each is valid until the next is asked for.</summary>
    public IEnumerable<DecodedFrame> ReadFrames(CancellationToken cancellationToken = default)
    {
        while (ReadFrame(cancellationToken) is { } frame)
        {
            yield return frame;
        }
    }

    /// <summary>Stops the decoder's threads and frees its pictures.</summary>
    public void Dispose() => scene.Dispose();
}
