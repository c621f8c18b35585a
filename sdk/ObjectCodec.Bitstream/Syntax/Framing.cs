namespace ObjectCodec.Bitstream;

/// <summary>The codes and sizes that frame the parts of a stream.</summary>
internal static class Framing
{
    public const int Version = 1;

    /// <summary>A first byte below this is the size of a continuation part.</summary>
    public const int Continuation = 0x80;
    public const int Segment = 0x81;
    public const int End = 0x82;

    /// <summary>The header has no type byte: its place tells it apart.</summary>
    public const int Header = -1;

    /// <summary>Types from here up can be skipped.</summary>
    public const int FirstOptional = 0xC0;
    public const int Metadata = 0xC0;
    public const int Index = 0xC1;

    /// <summary>Follows a segment's type, so that a search for the next segment meets few false starts.</summary>
    public const int SegmentSync = 0x5A;
    public const int MaxBodySize = 1 << 24;
    public const int MaxChunkSize = 1 << 30;

    /// <summary>The magic and the version.</summary>
    public static ReadOnlySpan<byte> Signature => [(byte)'O', (byte)'V', (byte)'C', Version];

    /// <summary>
    /// Writes a part. A continuation's check is salted with its position, which shows up a lost packet at no cost.
    /// </summary>
    public static void Write(MemoryStream output, int type, ReadOnlySpan<byte> body, int position = 0)
    {
        if (body.Length > MaxBodySize)
        {
            throw new UnsupportedException($"A part of {body.Length} bytes is larger than the format's {MaxBodySize}.");
        }

        int start = (int)output.Length;
        if (type == Header)
        {
            output.Write(Signature);
        }
        else if (type != Continuation || body.Length >= Continuation)
        {
            output.WriteByte((byte)type);
        }

        if (type == Segment)
        {
            output.WriteByte(SegmentSync);
        }

        int size = body.Length;
        for (; size >= 0x80; size >>= 7)
        {
            output.WriteByte((byte)(size | 0x80));
        }

        output.WriteByte((byte)size);
        output.Write(body);
        var covered = output.GetBuffer().AsSpan(start, (int)output.Length - start);
        Checksum.Store(output, Checksum.Of(covered) ^ (uint)position, covered.Length);
    }
}
