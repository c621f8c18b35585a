using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace ObjectCodec.Media;

/// <summary>
/// Reads and writes the stored values of grey and palette PNGs. The image library gives colours, never indices.
/// </summary>
internal static class IndexedPng
{
    private static readonly (int X, int Y, int StepX, int StepY)[] Progressive = [(0, 0, 1, 1)];

    private static readonly (int X, int Y, int StepX, int StepY)[] Adam7 =
        [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)];

    public static void Decode(PngFile png, MemoryStream imageData, LabelMap values)
    {
        imageData.Position = 0;
        using var inflated = new ZLibStream(imageData, CompressionMode.Decompress, leaveOpen: true);
        try
        {
            foreach (var (left, top, stepX, stepY) in png.IsInterlaced ? Adam7 : Progressive)
            {
                int count = (png.Width - left + stepX - 1) / stepX;
                byte[] line = new byte[1 + RowBytes(count, png.BitDepth)], previous = new byte[line.Length];
                for (int y = top; y < png.Height && count > 0; y += stepY)
                {
                    inflated.ReadExactly(line);
                    Unfilter(line[0], line.AsSpan(1), previous.AsSpan(1), png.BitDepth == 16 ? 2 : 1);
                    Unpack(line.AsSpan(1), png.BitDepth, values.Row(y)[left..], stepX);
                    (line, previous) = (previous, line);
                }
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw png.Damaged("its image data is cut short or not valid");
        }
    }

    /// <summary>Writes a palette image, or a grey one if the palette (red, green and blue of each entry) is empty.</summary>
    public static void Encode(Stream output, LabelMap values, int bitDepth, ReadOnlySpan<byte> palette)
    {
        Span<byte> header = stackalloc byte[13];
        BinaryPrimitives.WriteInt32BigEndian(header, values.Width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], values.Height);
        (header[8], header[9]) = ((byte)bitDepth, (byte)(palette.IsEmpty ? PngColor.Gray : PngColor.Palette));
        output.Write(PngFile.Signature);
        WriteChunk(output, "IHDR"u8, header);
        if (!palette.IsEmpty)
        {
            WriteChunk(output, "PLTE"u8, palette);
        }

        using var data = new MemoryStream();
        using (var deflated = new ZLibStream(data, CompressionLevel.Optimal, leaveOpen: true))
        {
            byte[] line = new byte[1 + RowBytes(values.Width, bitDepth)];
            for (int y = 0; y < values.Height; y++)
            {
                Pack(values.Row(y), bitDepth, line.AsSpan(1));
                deflated.Write(line);
            }
        }

        WriteChunk(output, "IDAT"u8, data.GetBuffer().AsSpan(0, (int)data.Length));
        WriteChunk(output, "IEND"u8, []);
    }

    private static int RowBytes(int count, int bitDepth) => ((count * bitDepth) + 7) / 8;

    private static void Unfilter(int filter, Span<byte> line, ReadOnlySpan<byte> above, int distance)
    {
        for (int x = 0; filter != 0 && x < line.Length; x++)
        {
            int left = x < distance ? 0 : line[x - distance], corner = x < distance ? 0 : above[x - distance];
            line[x] += (byte)(filter switch
            {
                1 => left,
                2 => above[x],
                3 => (left + above[x]) / 2,
                4 => Paeth(left, above[x], corner),
                _ => throw new InvalidDataException(),
            });
        }
    }

    private static int Paeth(int left, int above, int corner)
    {
        int toLeft = Math.Abs(above - corner), toAbove = Math.Abs(left - corner),
            toCorner = Math.Abs(left + above - (2 * corner));
        return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
    }

    private static void Unpack(ReadOnlySpan<byte> line, int bitDepth, Span<ushort> row, int step)
    {
        if (bitDepth == 8 && step == 1)
        {
            SampleBytes.Widen(line, row);
            return;
        }

        for (int x = 0, bit = 0; x < row.Length; x += step, bit += bitDepth)
        {
            row[x] = bitDepth == 16 ? BinaryPrimitives.ReadUInt16BigEndian(line[(bit / 8)..])
                : (ushort)((line[bit / 8] >> (8 - bitDepth - (bit % 8))) & ((1 << bitDepth) - 1));
        }
    }

    private static void Pack(ReadOnlySpan<ushort> row, int bitDepth, Span<byte> line)
    {
        if (bitDepth == 8)
        {
            SampleBytes.Narrow(row, line);
            return;
        }

        line.Clear();
        for (int x = 0, bit = 0; x < row.Length; x++, bit += bitDepth)
        {
            if (bitDepth == 16)
            {
                BinaryPrimitives.WriteUInt16BigEndian(line[(bit / 8)..], row[x]);
            }
            else
            {
                line[bit / 8] |= (byte)(row[x] << (8 - bitDepth - (bit % 8)));
            }
        }
    }

    private static void WriteChunk(Stream output, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        var crc = new Crc32();
        crc.Append(type);
        crc.Append(data);
        Span<byte> word = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(word, data.Length);
        output.Write(word);
        output.Write(type);
        output.Write(data);
        BinaryPrimitives.WriteUInt32BigEndian(word, crc.GetCurrentHashAsUInt32());
        output.Write(word);
    }
}
