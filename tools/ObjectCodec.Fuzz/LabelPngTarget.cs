using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using ObjectCodec.Media;

namespace ObjectCodec.Fuzz;

/// <summary>An input is a byte of options, then a PNG file whose checksums are put right before it is read.</summary>
internal sealed class LabelPngTarget : IFuzzTarget
{
    private const int Side = 4;
    private const int ChunkFraming = 12;

    private static readonly MaskReaderOptions[] Options =
        [new() { Meaning = LabelMeaning.Values }, new() { Meaning = LabelMeaning.Colors }, new() { Threshold = 128 }, new()];

    public IEnumerable<byte[]> Seeds() =>
    [
        Image(0, PngColor.Palette, 8),
        Image(1, PngColor.Palette, 2),
        Image(3, PngColor.Palette, 4, interlaced: true),
        Image(3, PngColor.Gray, 1),
        Image(0, PngColor.Gray, 16, interlaced: true),
        Image(2, PngColor.GrayAlpha, 8),
        Image(3, PngColor.Rgb, 8),
        Image(2, PngColor.RgbAlpha, 16),
    ];

    public void Read(byte[] input)
    {
        if (input is not [var choice, .. var file])
        {
            return;
        }

        for (int at = PngFile.Signature.Length; at + ChunkFraming <= file.Length;)
        {
            int length = (int)Math.Min(BinaryPrimitives.ReadUInt32BigEndian(file.AsSpan(at)), file.Length - at - ChunkFraming);
            BinaryPrimitives.WriteUInt32BigEndian(
                file.AsSpan(at + 8 + length), Crc32.HashToUInt32(file.AsSpan(at + 4, 4 + length)));
            at += length + ChunkFraming;
        }

        MaskFile.Read(file, ".png", Options[choice % Options.Length]);
    }

    /// <summary>A black image, stored without compression so that changes reach its filters and samples.</summary>
    private static byte[] Image(byte choice, PngColor color, byte depth, bool interlaced = false)
    {
        using var data = new MemoryStream();
        using (var stored = new ZLibStream(data, CompressionLevel.NoCompression))
        {
            stored.Write(new byte[Side * (2 + (Side * depth / 2))]);
        }

        byte[] palette = color == PngColor.Palette ? [.. Chunk("PLTE"u8, [0, 0, 0, 128, 0, 0]), .. Chunk("tRNS"u8, [0])] : [];
        return
        [
            choice, .. PngFile.Signature,
            .. Chunk("IHDR"u8, [0, 0, 0, Side, 0, 0, 0, Side, depth, (byte)color, 0, 0, interlaced ? (byte)1 : (byte)0]),
            .. palette, .. Chunk("acTL"u8, [0, 0, 0, 1, 0, 0, 0, 0]), .. Chunk("IDAT"u8, data.ToArray()), .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, ReadOnlySpan<byte> data) =>
        [0, 0, 0, checked((byte)data.Length), .. type, .. data, 0, 0, 0, 0];
}
