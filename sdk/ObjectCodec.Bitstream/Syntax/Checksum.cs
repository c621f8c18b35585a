using System.IO.Hashing;

namespace ObjectCodec.Bitstream;

/// <summary>The check of a part or a chunk: CRC-16 for short ones, CRC-32 for the rest.</summary>
internal static class Checksum
{
    private const int ShortLimit = 1024;
    private static readonly ushort[] Crc16Table = BuildCrc16Table();

    public static int SizeFor(int coveredBytes) => coveredBytes < ShortLimit ? 2 : 4;

    public static uint Of(ReadOnlySpan<byte> covered)
    {
        if (covered.Length >= ShortLimit)
        {
            return Crc32.HashToUInt32(covered);
        }

        ushort crc = 0xFFFF;
        foreach (byte value in covered)
        {
            crc = (ushort)((crc << 8) ^ Crc16Table[(crc >> 8) ^ value]);
        }

        return crc;
    }

    public static uint Load(ReadOnlySpan<byte> bytes)
    {
        uint check = 0;
        foreach (byte value in bytes)
        {
            check = (check << 8) | value;
        }

        return check;
    }

    public static void Store(Stream output, uint check, int coveredBytes)
    {
        for (int shift = 8 * (SizeFor(coveredBytes) - 1); shift >= 0; shift -= 8)
        {
            output.WriteByte((byte)(check >> shift));
        }
    }

    private static ushort[] BuildCrc16Table()
    {
        var table = new ushort[256];
        for (int value = 0; value < table.Length; value++)
        {
            int crc = value << 8;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ ((crc & 0x8000) != 0 ? 0x1021 : 0);
            }

            table[value] = (ushort)crc;
        }

        return table;
    }
}
