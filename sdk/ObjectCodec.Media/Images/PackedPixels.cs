using System.Runtime.InteropServices;

namespace ObjectCodec.Media;

/// <summary>
/// Grey or RGB pixels with their channels side by side, in bytes at 8 bits and in full-range 16-bit words above.
/// </summary>
internal sealed class PackedPixels(VideoFormat format)
{
    private readonly int channels = format.PlaneCount;
    private readonly uint max = (1u << format.BitDepth) - 1;

    public int RowBytes { get; } = format.Width * format.PlaneCount * (format.BitDepth > 8 ? 2 : 1);

    /// <summary>Whether a 16-bit sample has lost precision in <see cref="Unpack"/>.</summary>
    public bool HasRounded { get; private set; }

    public static UnsupportedException TooDeep(string name) =>
        new($"{name} has samples of more than 12 bits, which cannot be kept exactly. Add --depth 12 to round them.");

    public void Unpack(ReadOnlySpan<byte> pixels, Picture picture, int y)
    {
        var words = MemoryMarshal.Cast<byte, ushort>(pixels);
        for (int channel = 0; channel < channels; channel++)
        {
            var row = picture.Row(channel, y);
            if (max == byte.MaxValue)
            {
                for (int x = 0, at = channel; x < row.Length; x++, at += channels)
                {
                    row[x] = pixels[at];
                }

                continue;
            }

            for (int x = 0, at = channel; x < row.Length; x++, at += channels)
            {
                row[x] = (ushort)(((words[at] * max) + (ushort.MaxValue / 2)) / ushort.MaxValue);

                // Tools fill the low bits by scaling or by repeating the high bits; the two differ by at most 1.
                HasRounded |= Math.Abs(ToWord(row[x]) - words[at]) > 1;
            }
        }
    }

    public void Pack(Picture picture, int y, Span<byte> pixels)
    {
        var words = MemoryMarshal.Cast<byte, ushort>(pixels);
        for (int channel = 0; channel < channels; channel++)
        {
            var row = picture.Row(channel, y);
            for (int x = 0, at = channel; x < row.Length; x++, at += channels)
            {
                if (max == byte.MaxValue)
                {
                    pixels[at] = (byte)row[x];
                }
                else
                {
                    words[at] = ToWord(row[x]);
                }
            }
        }
    }

    private ushort ToWord(uint sample) => (ushort)(((sample * ushort.MaxValue) + (max / 2)) / max);
}
