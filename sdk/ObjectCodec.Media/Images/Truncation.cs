using System.Buffers.Binary;

namespace ObjectCodec.Media;

/// <summary>Finds image files that are cut short, which the image library would fill in without a word.</summary>
internal static class Truncation
{
    public static void CheckLength(string path, long leastBytes)
    {
        if (new FileInfo(path).Length is long length && length < leastBytes)
        {
            throw new InvalidInputException($"{path} is cut short: it has {length} bytes, but its pixels need {leastBytes}.");
        }
    }

    public static void CheckBmp(string path, long pixels, int bitsPerPixel)
    {
        const int PixelsOffset = 10, CompressionOffset = 30;
        Span<byte> header = stackalloc byte[CompressionOffset + 1];
        using var stream = File.OpenRead(path);
        stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        bool isRunLength = header[CompressionOffset] is 1 or 2;
        CheckLength(
            path,
            BinaryPrimitives.ReadUInt32LittleEndian(header[PixelsOffset..]) + (isRunLength ? 0 : pixels * bitsPerPixel / 8));
    }

    /// <summary>Looks for the end marker after the first scan; a thumbnail before it has an end marker of its own.</summary>
    public static void CheckJpeg(string path, ReadOnlySpan<byte> file)
    {
        const byte Marker = 0xFF, StartOfScan = 0xDA, EndOfImage = 0xD9;
        int at = 2;
        while (at + 4 <= file.Length && !(file[at] == Marker && file[at + 1] == StartOfScan))
        {
            at += file[at] == Marker && file[at + 1] != Marker ? 2 + BinaryPrimitives.ReadUInt16BigEndian(file[(at + 2)..]) : 1;
        }

        if (file[Math.Min(at, file.Length)..].LastIndexOf([Marker, EndOfImage]) < 0)
        {
            throw new InvalidInputException($"{path} is cut short: it has no JPEG end marker.");
        }
    }
}
