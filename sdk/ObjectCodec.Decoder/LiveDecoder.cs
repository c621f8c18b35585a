using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using ObjectCodec.Bitstream;
using ObjectCodec.Decoding;

namespace ObjectCodec;

/// <summary>Decodes a stream as its bytes arrive: push bytes in, pull frames out. It is for one thread at a time.</summary>
public sealed class LiveDecoder : IDisposable
{
    private const int ReadSize = 1 << 16;

    private readonly ContainerReader reader;
    private readonly SceneDecoder scene;

    /// <summary>Creates a decoder that waits for the start of a stream.</summary>
    public LiveDecoder(DecoderOptions? options = null)
    {
        options ??= new DecoderOptions();
        reader = ContainerReader.ForPush(options.ForReader());
        scene = new SceneDecoder(reader, options);
    }

    /// <summary>The objects and layers to decode. A change takes effect when the next segment starts.</summary>
    /// <remarks>The frame range stays that of the options.</remarks>
    public Selection Selection
    {
        get => reader.Selection;
        set => reader.Selection = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>Object names, label colours and tags, as far as they have arrived.</summary>
    public SceneMetadata Metadata => reader.Metadata;

    /// <summary>Adds the stream's next bytes, which are copied.</summary>
    public void Push(ReadOnlySpan<byte> bytes) => reader.Push(bytes);

    /// <summary>Says that no more bytes will come, so that a stream cut short is noticed.</summary>
    public void Complete() => reader.Complete();

    /// <summary>Gives the next frame if its bytes have arrived. It is valid until this is called again.</summary>
    /// <exception cref="ObjectCodecException">The stream is damaged or unsupported, or lacks what is selected.</exception>
    public bool TryReadFrame([NotNullWhen(true)] out DecodedFrame? frame, CancellationToken cancellationToken = default) =>
        (frame = scene.Next(cancellationToken)) is not null;

    /// <summary>
    /// Pushes an input with asynchronous reads, until it or the selected frames end. Each frame is valid until the next is
    /// asked for.
    /// </summary>
    /// <exception cref="ObjectCodecException">The stream is damaged or unsupported, or lacks what is selected.</exception>
    public async IAsyncEnumerable<DecodedFrame> ReadFramesAsync(
        Stream input, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        var buffer = new byte[ReadSize];
        for (int count = -1; count != 0 && !reader.IsPastRange;)
        {
            count = await input.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
            if (count > 0)
            {
                Push(buffer.AsSpan(0, count));
            }
            else
            {
                Complete();
            }

            while (scene.Next(cancellationToken) is { } frame)
            {
                yield return frame;
            }
        }
    }

    /// <summary>Stops the decoder's threads and frees its pictures.</summary>
    public void Dispose() => scene.Dispose();
}
