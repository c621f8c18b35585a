using System.Buffers.Binary;

namespace ObjectCodec.Bitstream;

internal enum FrameState
{
    Whole,

    /// <summary>The input ends inside the part, at least for now.</summary>
    Cut,
    BadSync,
    BadSize,
}

/// <summary>The extent of a part that lies in a source's buffer, not yet checked or consumed.</summary>
/// <param name="State">The other members mean something only if this is <see cref="FrameState.Whole"/>.</param>
/// <param name="Type">One of <see cref="Framing"/>'s types.</param>
/// <param name="BodyStart">Counted from the part's first byte.</param>
/// <param name="BodySize">In bytes.</param>
internal readonly record struct Frame(FrameState State, int Type = 0, int BodyStart = 0, int BodySize = 0)
{
    private const int MaxSizeBytes = 4;

    public int Covered => BodyStart + BodySize;

    public int Size => Covered + Checksum.SizeFor(Covered);

    /// <summary>Buffers the part that starts some bytes ahead, unless its body is larger than a bound.</summary>
    public static Frame Peek(ByteSource source, int ahead = 0, long maxBodySize = Framing.MaxBodySize)
    {
        if (!source.Fill(ahead + 1))
        {
            return new Frame(FrameState.Cut);
        }

        int first = source.Buffered[ahead];
        int type = source.Position + ahead == 0 ? Framing.Header : Math.Max(first, Framing.Continuation);
        int at = type switch
        {
            Framing.Header => Framing.Signature.Length,
            Framing.Segment => 2,
            _ => first < Framing.Continuation ? 0 : 1,
        };
        int size = 0;
        for (int i = 0, more = 1; more != 0; i++, at++)
        {
            if (i == MaxSizeBytes || !source.Fill(ahead + at + 1))
            {
                return new Frame(i == MaxSizeBytes ? FrameState.BadSize : FrameState.Cut);
            }

            size |= (source.Buffered[ahead + at] & 0x7F) << (7 * i);
            more = source.Buffered[ahead + at] & 0x80;
        }

        var frame = new Frame(FrameState.Whole, type, at, size);
        return type == Framing.Segment && source.Buffered[ahead + 1] != Framing.SegmentSync ? new Frame(FrameState.BadSync)
            : size > Math.Min(maxBodySize, Framing.MaxBodySize) ? new Frame(FrameState.BadSize)
            : source.Fill(ahead + frame.Size) ? frame
            : new Frame(FrameState.Cut);
    }

    public uint StoredCheck(ReadOnlySpan<byte> bytes) => Checksum.Load(bytes[Covered..Size]);

    /// <summary>
    /// Whether the part at the start of the bytes passes its check, given the position that a continuation would have.
    /// </summary>
    public bool IsIntact(ReadOnlySpan<byte> bytes, int position = 0) => State == FrameState.Whole
        && StoredCheck(bytes) == (Checksum.Of(bytes[..Covered]) ^ (Type == Framing.Continuation ? (uint)position : 0));

    public byte[] Body(ReadOnlySpan<byte> bytes) => bytes.Slice(BodyStart, BodySize).ToArray();

    /// <summary>Reports the syntax elements before the body, and those that frame a message.</summary>
    public void Describe(ReadOnlySpan<byte> bytes, SyntaxObserver observer)
    {
        if (Type == Framing.Header)
        {
            observer("magic", BinaryPrimitives.ReadUInt32BigEndian(bytes) >> 8);
            observer("format_version", bytes[3]);
        }
        else
        {
            observer("part_type", bytes[0]);
        }

        if (Type == Framing.Segment)
        {
            observer("segment_sync", bytes[1]);
        }

        observer("part_size", BodySize);
        if (Type is Framing.Metadata or Framing.Index && BodySize > 0)
        {
            observer("compression", bytes[BodyStart]);
            if (bytes[BodyStart..Covered] is [MessageBlock.Lz4, _, _, _, _, ..])
            {
                observer("message_size", BinaryPrimitives.ReadUInt32BigEndian(bytes[(BodyStart + 1)..]));
            }
        }
    }

    /// <summary>Why a part that is not intact cannot be used.</summary>
    public InvalidStreamException Fault(long offset)
    {
        string part = Type switch
        {
            Framing.Header => "The header",
            Framing.Segment or Framing.Continuation => "The table of a packet",
            Framing.End => "The end marker",
            Framing.Metadata => "The metadata",
            Framing.Index => "The seek index",
            _ => "A part",
        };
        return State switch
        {
            FrameState.Cut => StreamErrors.Broken("end-marker", "The stream is cut short, or a size in it is damaged", offset),
            FrameState.BadSync => StreamErrors.Broken("segment-sync", "The start of a segment is damaged", offset),
            FrameState.BadSize => StreamErrors.Broken("part-size", "The size of a part is damaged", offset),
            _ => StreamErrors.Broken("part-crc", $"{part} is damaged", offset),
        };
    }
}
