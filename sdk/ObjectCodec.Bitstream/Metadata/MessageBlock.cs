using System.Buffers.Binary;
using Google.Protobuf;
using K4os.Compression.LZ4;

namespace ObjectCodec.Bitstream;

/// <summary>The body of a part that holds a Protobuf message, plain or as an LZ4 block.</summary>
internal static class MessageBlock
{
    public const int Lz4 = 1;
    private const int Plain = 0;
    private const int Lz4Prefix = 5;

    /// <summary>No byte of an LZ4 block yields more than this.</summary>
    private const int MaxLz4Ratio = 255;

    public static byte[] Pack(IMessage message)
    {
        byte[] plain = message.ToByteArray();
        if (plain.Length > DecoderLimits.Default.MaxMetadataBytes && message is Messages.Metadata)
        {
            throw new UnsupportedException(
                $"The metadata takes {plain.Length} bytes; the limit is {DecoderLimits.Default.MaxMetadataBytes}.");
        }

        var packed = new byte[Lz4Prefix + LZ4Codec.MaximumOutputSize(plain.Length)];
        packed[0] = Lz4;
        BinaryPrimitives.WriteInt32BigEndian(packed.AsSpan(1), plain.Length);
        int size = Lz4Prefix + LZ4Codec.Encode(plain, packed.AsSpan(Lz4Prefix), LZ4Level.L09_HC);
        return size < 1 + plain.Length ? packed[..size] : [Plain, .. plain];
    }

    /// <summary>Parses a part's message, and adds its size to the bytes that count against the limit.</summary>
    public static T Unpack<T>(OptionalPart part, MessageParser<T> parser, DecoderLimits limits, ref long spent)
        where T : IMessage<T>
    {
        var body = part.Body.AsSpan();
        if (body is not ([Plain, ..] or [Lz4, _, _, _, _, _, ..]))
        {
            throw Malformed(part);
        }

        long size = body[0] == Plain ? body.Length - 1 : BinaryPrimitives.ReadUInt32BigEndian(body[1..]);
        if (size > (long)MaxLz4Ratio * body.Length)
        {
            throw Malformed(part);
        }

        spent += size;
        DecoderLimits.Check(spent, limits.MaxMetadataBytes, "bytes of metadata", nameof(limits.MaxMetadataBytes));
        var plain = body[0] == Plain ? body[1..] : new byte[size];
        if (body[0] == Lz4 && LZ4Codec.Decode(body[Lz4Prefix..], plain) != size)
        {
            throw Malformed(part);
        }

        try
        {
            return parser.WithDiscardUnknownFields(true).ParseFrom(plain);
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InvalidOperationException)
        {
            throw Malformed(part);
        }
    }

    public static InvalidStreamException Malformed(OptionalPart part) => StreamErrors.Broken(
        "message-syntax", part.Type == Framing.Index ? "The seek index is malformed" : "The metadata is malformed", part.Offset);
}
