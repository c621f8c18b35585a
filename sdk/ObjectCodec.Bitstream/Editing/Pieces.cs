using System.Buffers.Binary;
using System.IO.Hashing;

namespace ObjectCodec.Bitstream;

/// <summary>The rules that tie the pieces of a packet to the whole.</summary>
internal static class Pieces
{
    /// <summary>What a packet says of its source; a whole packet, whose checks must have been read, is its own.</summary>
    public static Provenance SourceOf(StoredPacket packet) =>
        packet.Provenance ?? new Provenance(Fingerprint(packet), packet.Objects.Count, IsEnhancement: false);

    /// <summary>Gives a packet its provenance, unless it lacks nothing of its source.</summary>
    public static StoredPacket Mark(StoredPacket packet, Provenance source, StreamHeader header)
    {
        var all = LayerSet.UpTo(header.CodedTop);
        bool isWhole = packet.Objects.Count == source.ObjectCount && packet.Objects.TrueForAll(item => item.Held == all);
        return packet with { Provenance = isWhole ? null : source };
    }

    /// <summary>It leaves out picture numbers, so that it survives cutting and joining in time.</summary>
    private static uint Fingerprint(StoredPacket packet)
    {
        var crc = new Crc32();
        foreach (var (header, _, chunks) in packet.Objects)
        {
            Append(crc, header.Id, header.X, header.Y, header.Depth, chunks.Count);
            chunks.ForEach(chunk => Append(crc, chunk.Size, (int)chunk.Check));
        }

        return crc.GetCurrentHashAsUInt32() & (packet.Position == 0 ? uint.MaxValue : ushort.MaxValue);
    }

    private static void Append(Crc32 crc, params ReadOnlySpan<int> values)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        foreach (int value in values)
        {
            BinaryPrimitives.WriteInt32BigEndian(bytes, value);
            crc.Append(bytes);
        }
    }
}
