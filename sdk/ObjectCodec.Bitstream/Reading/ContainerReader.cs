using System.Diagnostics.CodeAnalysis;

namespace ObjectCodec.Bitstream;

/// <summary>Gives a decoder the checked chunks that a selection needs. It does not own its input.</summary>
internal sealed class ContainerReader
{
    private const int CreditBytes = 64;
    private const int MinPicturePixels = 1 << 16;
    private readonly ByteSource _source;
    private readonly ReadOptions _options;
    private readonly SelectingParser _packets;
    private long? _countFromEnd;
    private bool _endSought;
    private Selection _selection;

    private ContainerReader(Stream? input, ReadOptions options)
    {
        (_source, _options, _selection) = (new ByteSource(input), options, options.Selection);
        _packets = new SelectingParser(_source, options);
    }

    /// <summary>
    /// Whether the header and the metadata have arrived. Until then only the methods of the push form can be used.
    /// </summary>
    public bool IsOpen => _packets.Selection is not null;

    /// <summary>Whether no packet is to come.</summary>
    public bool Ended => _packets.Ended;

    /// <summary>Whether the selected frames are over, before the stream is.</summary>
    public bool IsPastRange => _packets.IsPastRange;

    public StreamHeader Header => _packets.Parser.Header;

    /// <summary>All metadata up to the last packet read.</summary>
    public SceneMetadata Metadata => _packets.Metadata;

    /// <summary>The layers that decide the output's size and frame rate, for the last packet read or else the first.</summary>
    public Layer OutputTop => _packets.Selection!.OutputTop;

    /// <summary>The length of the whole stream, if the input is seekable or the end marker has been read.</summary>
    public long? PictureCount
    {
        get
        {
            if (!_endSought && _source.CanSeek && _packets.Parser.PictureCount is null)
            {
                _countFromEnd = new StreamSurvey(_source, _options).ReadEnd()?.Marker.PictureCount;
                CheckLength(_countFromEnd ?? 0);
                _endSought = true;
            }

            return _packets.Parser.PictureCount ?? _countFromEnd;
        }
    }

    /// <summary>The bytes that count toward <see cref="DecoderLimits.MaxPixelsPerByte"/>.</summary>
    public long CreditedBytes => CreditBytes + (_source.CanSeek ? _source.Length : _source.Position);

    /// <summary>New objects and layers take effect at the next segment start. The frame range stays as it was.</summary>
    public Selection Selection
    {
        get => _selection;
        set
        {
            if (IsOpen)
            {
                _packets.Replace(value);
            }

            _selection = value;
        }
    }

    public static ContainerReader Open(Stream input, ReadOptions? options = null)
    {
        var reader = new ContainerReader(input, options ?? new ReadOptions());
        reader._packets.TryOpen();
        return reader;
    }

    /// <summary>Starts a reader that is fed by <see cref="Push"/>.</summary>
    public static ContainerReader ForPush(ReadOptions? options = null) => new(null, options ?? new ReadOptions());

    /// <summary>Bytes past the frame range are dropped, since nothing would ever take them.</summary>
    public void Push(ReadOnlySpan<byte> bytes) => _source.Push(IsPastRange ? [] : bytes);

    /// <summary>Says that no more bytes will be pushed, so that a stream cut short is noticed.</summary>
    public void Complete() => _source.Complete();

    /// <summary>False if more bytes are needed, or the stream has <see cref="Ended"/>.</summary>
    public bool TryRead([NotNullWhen(true)] out Packet? packet) => (packet = Read()) is not null;

    /// <summary>
    /// The next packet, or null at the end. With a frame range, packets run from the start of the segment that holds its first
    /// picture to the packet that holds its last.
    /// </summary>
    public Packet? Read()
    {
        if (!IsOpen && _packets.TryOpen() && _selection != _options.Selection)
        {
            _packets.Replace(_selection);
        }

        if (_packets.Read(IsWanted) is not { } stored)
        {
            CheckLength(_packets.Parser.PictureCount ?? 0);
            return null;
        }

        CheckLength(stored.EndPicture);
        if (stored.Provenance is { IsEnhancement: true })
        {
            throw StreamErrors.Broken(
                "base-layers", "This is an enhancement, which cannot be decoded alone: merge it with its base first",
                stored.Offset);
        }

        var objects = new List<ObjectChunks>();
        foreach (var item in stored.Objects)
        {
            if (TopOf(item) is { } top)
            {
                objects.Add(Gather(item, top, stored.Offset));
            }
        }

        return new Packet(stored.FirstPicture, stored.Position, stored.PictureCount, objects);
    }

    private Layer? TopOf(StoredObject item) => _packets.Selection!.CeilingOf(item.Header.Id)?.Min(item.Held.Top);

    private bool IsWanted(StoredObject item, ChunkId id) =>
        TopOf(item)?.Covers(id.Layer) == true && !(_options.ShapesOnly && id.Kind == ChunkKind.Texture);

    private ObjectChunks Gather(StoredObject item, Layer top, long offset)
    {
        if (!LayerSet.UpTo(top).Except(item.Held).IsEmpty)
        {
            throw StreamErrors.Broken(
                "base-layers", "Layers below the chosen ones are missing: merge the other pieces, or choose lower layers",
                offset, item.Header.Id, top);
        }

        var chunks = new Dictionary<ChunkId, Chunk>(item.Chunks.Count);
        List<ChunkId>? damaged = null;
        foreach (var chunk in item.Chunks)
        {
            if (chunk.Payload.IsEmpty)
            {
                continue;
            }

            if (_packets.Parser.Verify(item, chunk))
            {
                chunks.Add(chunk.Id, new Chunk(chunk.Payload, chunk.Offset));
            }
            else
            {
                (damaged ??= []).Add(chunk.Id);
            }
        }

        var gathered = new ObjectChunks(item.Header, top, chunks);
        return damaged is null ? gathered : gathered with { Damaged = damaged };
    }

    /// <summary>Refuses more pictures than the stream's bytes can account for.</summary>
    private void CheckLength(long pictures)
    {
        var limits = _options.Limits;
        DecoderLimits.Check(pictures, limits.MaxFrames, "pictures", nameof(limits.MaxFrames));
        if (pictures > 0)
        {
            double pixels = (double)pictures * Math.Max(MinPicturePixels, (long)Header.Format.Width * Header.Format.Height);
            DecoderLimits.Check(
                (long)(pixels / CreditedBytes), limits.MaxPixelsPerByte, "pixels per byte", nameof(limits.MaxPixelsPerByte));
        }
    }
}
