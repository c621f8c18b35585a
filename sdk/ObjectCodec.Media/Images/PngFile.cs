using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace ObjectCodec.Media;

internal enum PngColor : byte
{
    Gray = 0,
    Rgb = 2,
    Palette = 3,
    GrayAlpha = 4,
    RgbAlpha = 6,
}

/// <summary>
/// The chunks of a PNG file that the image library hides: palette, transparency, animation and the raw image data.
/// </summary>
internal sealed class PngFile
{
    private PngFile(string path) => Path = path;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    public string Path { get; }

    public int Width { get; private set; }

    public int Height { get; private set; }

    public int BitDepth { get; private set; }

    public PngColor Color { get; private set; }

    public bool IsInterlaced { get; private set; }

    public bool IsAnimated { get; private set; }

    /// <summary>Red, green and blue of each entry.</summary>
    public byte[] Palette { get; private set; } = [];

    /// <summary>The tRNS chunk: with a palette, the alpha of its first entries.</summary>
    public byte[] Transparency { get; private set; } = [];

    /// <summary>
    /// Reads the chunks before the image, and all of its compressed data if there is a place for it. Null if not PNG.
    /// </summary>
    public static PngFile? Read(string path, MemoryStream? imageData = null)
    {
        using var stream = File.OpenRead(path);
        Span<byte> head = stackalloc byte[8];
        if (stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) < head.Length || !head.SequenceEqual(Signature))
        {
            return null;
        }

        var png = new PngFile(path);
        while (true)
        {
            bool complete = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) == head.Length;
            uint length = BinaryPrimitives.ReadUInt32BigEndian(head);
            string type = Encoding.Latin1.GetString(head[4..]);
            if (!complete || length > Math.Min(stream.Length - stream.Position, int.MaxValue / 2) - 4)
            {
                throw png.Damaged("it is cut short");
            }

            if ((png.Width == 0) != (type == "IHDR"))
            {
                throw png.Damaged("it does not have one header, at its start");
            }

            if (type == "IEND" || (type == "IDAT" && imageData is null))
            {
                png.CheckPlausible(stream.Length);
                return png;
            }

            if (type is "IHDR" or "PLTE" or "tRNS" or "acTL" or "IDAT")
            {
                png.Take(type, png.ReadChecked(stream, head[4..], (int)length), imageData);
            }
            else
            {
                stream.Position += length + 4;
            }
        }
    }

    public InvalidInputException Damaged(string cause) => new($"{Path} is a damaged PNG file: {cause}.");

    private Span<byte> ReadChecked(Stream stream, ReadOnlySpan<byte> type, int length)
    {
        Span<byte> chunk = new byte[4 + length + 4];
        type.CopyTo(chunk);
        stream.ReadExactly(chunk[4..]);
        return Crc32.HashToUInt32(chunk[..^4]) == BinaryPrimitives.ReadUInt32BigEndian(chunk[^4..])
            ? chunk[4..^4] : throw Damaged("a checksum is wrong");
    }

    private void Take(string type, ReadOnlySpan<byte> data, MemoryStream? imageData)
    {
        switch (type)
        {
            case "IHDR" when data.Length == 13 && data[8] is 1 or 2 or 4 or 8 or 16 && Enum.IsDefined((PngColor)data[9]):
                uint width = BinaryPrimitives.ReadUInt32BigEndian(data), height = BinaryPrimitives.ReadUInt32BigEndian(data[4..]);
                InputLimits.CheckSize(Path, width, height);
                (Width, Height, BitDepth, Color, IsInterlaced) =
                    ((int)width, (int)height, data[8], (PngColor)data[9], data[12] != 0);
                break;
            case "PLTE" when data.Length % 3 == 0 && data.Length <= 3 * 256:
                Palette = data.ToArray();
                break;
            case "tRNS":
                Transparency = data.ToArray();
                break;
            case "acTL" when data.Length == 8:
                IsAnimated = BinaryPrimitives.ReadUInt32BigEndian(data) > 1;
                break;
            case "IDAT":
                imageData!.Write(data);
                break;
            default:
                throw Damaged($"its {type} chunk is not valid");
        }
    }

    /// <summary>A few bytes must not claim a huge picture.</summary>
    private void CheckPlausible(long fileBytes)
    {
        const int MaxDeflateRatio = 1032;
        if ((long)Width * Height * BitDepth / 8 > MaxDeflateRatio * fileBytes)
        {
            throw Damaged($"{fileBytes} bytes cannot hold {Width}x{Height} pixels");
        }
    }
}
