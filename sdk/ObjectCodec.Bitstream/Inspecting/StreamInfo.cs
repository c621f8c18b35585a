using System.Runtime.InteropServices;
using ObjectCodec.Bitstream;

namespace ObjectCodec;

/// <summary>What a stream holds, found without decoding a picture.</summary>
public sealed class StreamInfo
{
    private readonly StreamHeader _header;

    private StreamInfo(Stream input, bool verify, CancellationToken cancellation)
    {
        var source = new ByteSource(input ?? throw new ArgumentNullException(nameof(input)));
        var parser = new ContainerParser(source, new ReadOptions { Limits = DecoderLimits.ForCopying });
        var metadata = new MetadataCollector(DecoderLimits.ForCopying);
        var layout = new SegmentIndex();
        OptionalPart? index = null;
        parser.OnPart = part =>
        {
            index = part.Type == Framing.Index ? part : index;
            if (metadata.Add(part) is not null)
            {
                layout.AddMetadata(part.Offset);
            }
        };
        parser.TryReadHeader();

        var segments = new List<SegmentInfo>();
        var objects = new Dictionary<int, ObjectInfo>();
        while (parser.ReadTable() is { } packet)
        {
            cancellation.ThrowIfCancellationRequested();
            parser.TryReadBody(packet, verify ? (_, _) => true : null);
            if (verify)
            {
                parser.Verify(packet);
            }

            if (packet.Position == 0)
            {
                layout.AddSegment(packet.FirstPicture, packet.Offset);
                segments.Add(new SegmentInfo(packet.FirstPicture, 0, packet.Offset, 0));
            }

            var (first, offset) = (segments[^1].FirstFrame, segments[^1].Offset);
            segments[^1] = new SegmentInfo(first, packet.Position + packet.PictureCount, offset, source.Position - offset);
            IsEnhancement |= packet.Provenance is { IsEnhancement: true };
            foreach (var item in packet.Objects)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(objects, item.Header.Id, out _) ??= new(item.Header.Id)).Add(item);
            }
        }

        // The index of a very long stream may be as large as the stream warrants.
        long indexLimit = Math.Clamp(source.Position, DecoderLimits.Default.MaxMetadataBytes, int.MaxValue);
        if (verify && index is not null
            && !SegmentIndex.Unpack(index, new() { MaxMetadataBytes = (int)indexLimit }).Matches(layout))
        {
            throw StreamErrors.Broken("index-entries", "The seek index does not match the stream", index.Offset);
        }

        (_header, Metadata, FrameCount, Bytes) = (parser.Header, metadata.Metadata, parser.NextPicture, source.Position);
        (Segments, Objects) = ([.. segments], [.. objects.Values.OrderBy(item => item.Id)]);
        foreach (var item in Objects)
        {
            item.Name = Metadata.ObjectNames.GetValueOrDefault(item.Id);
        }
    }

    /// <summary>The format as it was coded, at full size and frame rate, whatever layers have been left out since.</summary>
    public VideoFormat Format => _header.Format;

    /// <summary>The highest layers that were coded. They have the size and the frame rate of <see cref="Format"/>.</summary>
    public Layer CodedTopLayer => _header.CodedTop;

    /// <summary>The highest layers that the stream holds; lower than <see cref="CodedTopLayer"/> after extraction.</summary>
    public Layer TopLayer => _header.KeptTop;

    /// <summary>The set of tools that a decoder needs.</summary>
    public StreamProfile Profile => _header.Profile;

    /// <summary>The level, which bounds picture size, objects and work.</summary>
    public int Level => _header.Level.Number;

    /// <summary>The tool flags that are set, such as <c>lossless</c> and <c>drift-free</c>.</summary>
    public IReadOnlyList<string> Tools => [.. Wording.Tools(_header.Tools)];

    /// <summary>Whether the stream holds what a selection left out, and so must be merged before it can be decoded.</summary>
    public bool IsEnhancement { get; }

    /// <summary>The number of frames at the full frame rate.</summary>
    public long FrameCount { get; }

    /// <summary>The size of the stream.</summary>
    public long Bytes { get; }

    /// <summary>Names, label colours and tags.</summary>
    public SceneMetadata Metadata { get; }

    /// <summary>The segments, in order.</summary>
    public IReadOnlyList<SegmentInfo> Segments { get; }

    /// <summary>Every object that any segment lists, by rising id.</summary>
    public IReadOnlyList<ObjectInfo> Objects { get; }

    /// <summary>Reads a stream's tables, from its current position to its end, and skips the chunks.</summary>
    /// <exception cref="InvalidStreamException">The stream is cut short, or damaged outside its chunks.</exception>
    /// <exception cref="UnsupportedException">The stream needs a later version.</exception>
    public static StreamInfo Read(Stream input, CancellationToken cancellationToken = default) =>
        new(input, verify: false, cancellationToken);

    /// <inheritdoc cref="Read"/>
    public static Task<StreamInfo> ReadAsync(Stream input, CancellationToken cancellationToken = default) =>
        AsyncBridge.Run(bridge => Read(bridge(input), cancellationToken), cancellationToken);

    /// <summary>
    /// Does as <see cref="Read"/>, and also checks every chunk's checksum and the seek index. It decodes no chunk, so only
    /// decoding shows whether their syntax is valid.
    /// </summary>
    /// <exception cref="InvalidStreamException">The stream is cut short or damaged.</exception>
    /// <exception cref="UnsupportedException">The stream needs a later version.</exception>
    public static StreamInfo VerifyChecksums(Stream input, CancellationToken cancellationToken = default) =>
        new(input, verify: true, cancellationToken);

    /// <inheritdoc cref="VerifyChecksums"/>
    public static Task<StreamInfo> VerifyChecksumsAsync(Stream input, CancellationToken cancellationToken = default) =>
        AsyncBridge.Run(bridge => VerifyChecksums(bridge(input), cancellationToken), cancellationToken);
}
