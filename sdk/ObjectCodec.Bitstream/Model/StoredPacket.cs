namespace ObjectCodec.Bitstream;

/// <summary>A packet as its table describes it, with all that editing must keep.</summary>
internal sealed record StoredPacket(long FirstPicture, int Position, int PictureCount, List<StoredObject> Objects)
{
    /// <summary>Null if the packet is whole.</summary>
    public Provenance? Provenance { get; init; }

    /// <summary>Where the packet's part starts in the stream that it was read from.</summary>
    public long Offset { get; init; }

    public long EndPicture => FirstPicture + PictureCount;
}

/// <summary>What a partial packet knows of the packet that it was cut from.</summary>
/// <param name="Fingerprint">Equal in all pieces of one packet.</param>
/// <param name="ObjectCount">How many objects the whole packet lists.</param>
/// <param name="IsEnhancement">Whether the packet holds only what a selection left out.</param>
internal readonly record struct Provenance(uint Fingerprint, int ObjectCount, bool IsEnhancement);

/// <summary>One object of a stored packet.</summary>
/// <param name="Header">The same through a segment.</param>
/// <param name="Held">The layers that extraction has left; the same through a segment.</param>
/// <param name="Chunks">The chunks that are not empty.</param>
internal sealed record StoredObject(ObjectHeader Header, LayerSet Held, List<StoredChunk> Chunks);

/// <summary>A chunk of a stored packet. Reading the table gives its size, and reading the body gives the rest.</summary>
internal sealed class StoredChunk(ChunkId id, int size)
{
    public ChunkId Id { get; } = id;

    public int Size { get; } = size;

    public uint Check { get; set; }

    public long Offset { get; set; }

    /// <summary>Empty if the chunk was skipped.</summary>
    public ReadOnlyMemory<byte> Payload { get; set; }
}

/// <summary>A part that no picture depends on: metadata, or a kind that a later version defines.</summary>
internal sealed record OptionalPart(int Type, byte[] Body, long Offset = 0);
