namespace ObjectCodec.Bitstream;

/// <summary>
/// Consecutive pictures of one segment, with a chunk per object and layer. A segment is one packet unless it was
/// flushed early, for low delay or to bound memory.
/// </summary>
/// <param name="FirstPicture">The number of the packet's first picture in the stream.</param>
/// <param name="Position">The number of that picture in its segment; 0 starts a segment.</param>
/// <param name="PictureCount">How many pictures the packet spans, whatever layers it holds.</param>
/// <param name="Objects">By rising id. An object that is not listed is absent from these pictures.</param>
internal sealed record Packet(long FirstPicture, int Position, int PictureCount, IReadOnlyList<ObjectChunks> Objects);

/// <summary>One object's part of a packet.</summary>
/// <param name="Header">The same in every packet of a segment.</param>
/// <param name="Top">The highest layers to decode.</param>
/// <param name="Chunks">A chunk that is not listed is empty.</param>
internal sealed record ObjectChunks(ObjectHeader Header, Layer Top, IReadOnlyDictionary<ChunkId, Chunk> Chunks)
{
    /// <summary>Chunks that failed their check, and are not in <see cref="Chunks"/>. Empty unless damage is concealed.</summary>
    public IReadOnlyCollection<ChunkId> Damaged { get; init; } = [];
}

/// <summary>A chunk's checked payload, and where it lay in the stream.</summary>
internal readonly record struct Chunk(ReadOnlyMemory<byte> Payload, long Offset = 0);
