using System.Text;

namespace ObjectCodec.Media;

/// <summary>PBM, PGM and PPM files. The image library has the byte order of their 16-bit samples the wrong way round.</summary>
internal sealed class PnmFile
{
    private readonly string path;
    private readonly int kind;
    private readonly long headerBytes;

    private PnmFile(string path, int kind, Stream stream)
    {
        (this.path, this.kind) = (path, kind);
        (Width, Height) = (ReadNumber(stream), ReadNumber(stream));
        InputLimits.CheckSize(path, Width, Height);
        MaxValue = IsBitmap ? 1 : ReadNumber(stream);
        if (MaxValue is < 1 or > ushort.MaxValue)
        {
            throw new InvalidInputException($"{path}: the largest value of a PNM file must be from 1 to 65535, not {MaxValue}.");
        }

        headerBytes = stream.Position;
        stream.Position += (long)Height * (IsText ? Width * Channels : RowBytes);
        Truncation.CheckLength(path, stream.Position);
        if (!IsText && stream.ReadByte() == 'P')
        {
            throw new InvalidInputException($"{path} holds several pictures. Split it into files, or convert it to Y4M.");
        }
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The sample value of white.</summary>
    public int MaxValue { get; }

    public int Channels => kind is 3 or 6 ? 3 : 1;

    private bool IsBitmap => kind is 1 or 4;

    private bool IsText => kind < 4;

    private int RowBytes => IsBitmap ? (Width + 7) / 8 : Width * Channels * (MaxValue > byte.MaxValue ? 2 : 1);

    /// <summary>Reads the header. Null if the file is not PNM.</summary>
    public static PnmFile? Open(string path)
    {
        using var stream = File.OpenRead(path);
        return stream.ReadByte() == 'P' && stream.ReadByte() - '0' is >= 1 and <= 6 and int kind
            ? new PnmFile(path, kind, stream) : null;
    }

    /// <summary>Writes a grey or RGB picture.</summary>
    public static void Save(Picture picture, Stream output)
    {
        var format = picture.Format;
        int channels = format.PlaneCount, size = format.BitDepth > 8 ? 2 : 1;
        output.Write(
            Encoding.ASCII.GetBytes(
                $"P{(channels == 1 ? 5 : 6)}\n{format.Width} {format.Height}\n{(1 << format.BitDepth) - 1}\n"));
        byte[] bytes = new byte[format.Width * channels * size];
        for (int y = 0; y < format.Height; y++)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                var row = picture.Row(channel, y);
                for (int x = 0, at = channel * size; x < row.Length; x++, at += channels * size)
                {
                    bytes[at] = (byte)(row[x] >> 8);
                    bytes[at + size - 1] = (byte)row[x];
                }
            }

            output.Write(bytes);
        }
    }

    /// <summary>Gives the stored samples of each row in turn, in one reused array. In a bitmap, white is 1.</summary>
    public IEnumerable<ushort[]> Rows()
    {
        using var stream = File.OpenRead(path);
        stream.Position = headerBytes;
        var (samples, bytes) = (new ushort[Width * Channels], new byte[IsText ? 0 : RowBytes]);
        for (int y = 0; y < Height; y++)
        {
            stream.ReadExactly(bytes);
            for (int at = 0; at < samples.Length; at++)
            {
                int value = IsText ? ReadNumber(stream, IsBitmap) : IsBitmap ? (bytes[at / 8] >> (7 - (at % 8))) & 1
                    : MaxValue > byte.MaxValue ? (bytes[2 * at] << 8) | bytes[(2 * at) + 1] : bytes[at];
                samples[at] = value <= MaxValue ? (ushort)(IsBitmap ? 1 - value : value)
                    : throw new InvalidInputException(
                        $"{path}: the sample {value} is above the file's largest value, {MaxValue}.");
            }

            yield return samples;
        }
    }

    /// <summary>Fills a grey or RGB picture of any depth. Returns false if samples had to be rounded.</summary>
    public bool Load(Picture picture)
    {
        var format = picture.Format;
        int max = (1 << format.BitDepth) - 1, y = 0;
        bool isExact = true;
        foreach (ushort[] samples in Rows())
        {
            for (int plane = 0; plane < format.ColorPlaneCount; plane++)
            {
                var row = picture.Row(plane, y);
                for (int x = 0, at = plane % Channels; x < row.Length; x++, at += Channels)
                {
                    row[x] = max == MaxValue ? samples[at] : (ushort)(((samples[at] * max) + (MaxValue / 2)) / MaxValue);
                    isExact &= max >= MaxValue || ((row[x] * MaxValue) + (max / 2)) / max == samples[at];
                }
            }

            y++;
        }

        if (format.HasAlpha)
        {
            picture.Plane(format.ColorPlaneCount).Fill((ushort)max);
        }

        return isExact;
    }

    private int ReadNumber(Stream stream, bool isOneDigit = false)
    {
        int next = stream.ReadByte();
        bool inComment = false;
        for (; next >= 0 && (inComment || next == '#' || char.IsWhiteSpace((char)next)); next = stream.ReadByte())
        {
            inComment = next == '#' || (inComment && next is not ('\n' or '\r'));
        }

        if (!char.IsAsciiDigit((char)next))
        {
            throw new InvalidInputException($"{path} is cut short, or has something else where PNM needs a number.");
        }

        long number = next - '0';
        while (!isOneDigit && char.IsAsciiDigit((char)(next = stream.ReadByte())))
        {
            number = Math.Min((10 * number) + next - '0', int.MaxValue);
        }

        return (int)number;
    }
}
