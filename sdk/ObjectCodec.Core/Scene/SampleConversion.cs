using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>
/// Converts rows between users' samples and the codec's. RGB goes through the reversible YCoCg transform. The users' side
/// has no slack, so each row's last vector goes through a buffer.
/// </summary>
internal static unsafe class SampleConversion
{
    public static void Import(ReadOnlySpan<ushort> row, short* samples, int bitDepth)
    {
        var max = new Vector<ushort>((ushort)((1 << bitDepth) - 1));
        for (int x = 0; x < row.Length; x += Vector<short>.Count)
        {
            var value = Vector.Min(Load(row[x..]), max).As<ushort, short>();
            ((value << (Samples.Bits - bitDepth)) + new Vector<short>(Samples.Min)).Store(samples + x);
        }
    }

    /// <summary>Turns imported red, green and blue into luma and two colour differences, in place.</summary>
    public static void FromRgb(short* first, short* second, short* third, int width, int bitDepth)
    {
        int extra = Samples.Bits - bitDepth;
        for (int x = 0; x < width; x += Vector<short>.Count)
        {
            Vector<short> red = Vector.Load(first + x) >> extra;
            Vector<short> green = Vector.Load(second + x) >> extra;
            Vector<short> blue = Vector.Load(third + x) >> extra;
            Vector<short> orange = red - blue, middle = blue + (orange >> 1), greenness = green - middle;
            ((middle + (greenness >> 1)) << extra).Store(first + x);
            (orange << (extra - 1)).Store(second + x);
            (greenness << (extra - 1)).Store(third + x);
        }
    }

    /// <summary>Rounds a row to the stream's depth, and writes the samples that the mask, if any, holds.</summary>
    public static void Export(short* samples, byte* mask, Span<ushort> row, int bitDepth)
    {
        int extra = Samples.Bits - bitDepth, whole = row.Length & -Vector<short>.Count, x = 0;
        Vector<short> offset = new((short)((1 << (extra - 1)) - Samples.Min)), max = new((short)((1 << bitDepth) - 1));
        fixed (ushort* to = row)
        {
            for (; x < whole; x += Vector<short>.Count)
            {
                var value = Vector.Min((Vector.Load(samples + x) + offset) >> extra, max);
                short* at = (short*)to + x;
                (mask == null ? value : Vector.ConditionalSelect(Rows.LoadMask(mask + x), value, Vector.Load(at))).Store(at);
            }

            for (; x < row.Length; x++)
            {
                if (mask == null || mask[x] != 0)
                {
                    to[x] = (ushort)Math.Min((samples[x] + offset[0]) >> extra, max[0]);
                }
            }
        }
    }

    /// <summary>Gives one of red, green and blue, ready for <see cref="Export"/>.</summary>
    public static void ToRgb(short* luma, short* orange, short* greenness, int channel, short* result, int width, int bitDepth)
    {
        int extra = Samples.Bits - bitDepth;
        Vector<short> half = new((short)(1 << (extra - 1))), quarter = half >> 1;
        Vector<short> low = new((short)(Samples.Min >> extra)), high = new((short)(Samples.Max >> extra));
        for (int x = 0; x < width; x += Vector<short>.Count)
        {
            Vector<short> co = (Vector.Load(orange + x) + quarter) >> (extra - 1);
            Vector<short> cg = (Vector.Load(greenness + x) + quarter) >> (extra - 1);
            Vector<short> middle = ((Vector.Load(luma + x) + half) >> extra) - (cg >> 1), blue = middle - (co >> 1);
            var value = channel == 0 ? blue + co : channel == 1 ? middle + cg : blue;
            (Vector.Min(Vector.Max(value, low), high) << extra).Store(result + x);
        }
    }

    private static Vector<ushort> Load(ReadOnlySpan<ushort> rest)
    {
        if (rest.Length >= Vector<ushort>.Count)
        {
            return new Vector<ushort>(rest);
        }

        var tail = Vector<ushort>.Zero;
        rest.CopyTo(new Span<ushort>(&tail, Vector<ushort>.Count));
        return tail;
    }
}
