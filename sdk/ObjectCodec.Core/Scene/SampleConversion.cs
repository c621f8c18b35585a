using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ObjectCodec.Core;

/// <summary>
/// Converts rows between users' samples, which are bytes or 16-bit words, and the codec's. RGB goes through the reversible
/// YCoCg transform. The users' side has no slack, so vectors stop short of each row's end.
/// </summary>
internal static unsafe class SampleConversion
{
    public static void Import(ReadOnlySpan<ushort> row, short* samples, int bitDepth)
    {
        fixed (ushort* from = row)
        {
            Import(from, samples, row.Length, bitDepth);
        }
    }

    public static void Import<TSample>(TSample* row, short* samples, int width, int bitDepth)
    {
        int x = Wide.IsSupported ? Import<TSample, Wide, Vector256<short>>(row, samples, 0, width, bitDepth) : 0;
        for (x = Import<TSample, Narrow, Vector128<short>>(row, samples, x, width, bitDepth); x < width; x++)
        {
            int value = sizeof(TSample) == 1 ? ((byte*)row)[x] : Math.Min((int)((ushort*)row)[x], (1 << bitDepth) - 1);
            samples[x] = (short)((value << (Samples.Bits - bitDepth)) + Samples.Min);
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
    public static void Export<TSample>(short* samples, byte* mask, TSample* row, int width, int bitDepth)
    {
        int x = Wide.IsSupported ? Export<TSample, Wide, Vector256<short>>(samples, mask, row, 0, width, bitDepth) : 0;
        for (x = Export<TSample, Narrow, Vector128<short>>(samples, mask, row, x, width, bitDepth); x < width; x++)
        {
            if (mask == null || mask[x] != 0)
            {
                int value = Math.Min((samples[x] + RoundingOffset(bitDepth)) >> (Samples.Bits - bitDepth), (1 << bitDepth) - 1);
                if (sizeof(TSample) == 1)
                {
                    ((byte*)row)[x] = (byte)value;
                }
                else
                {
                    ((ushort*)row)[x] = (ushort)value;
                }
            }
        }
    }

    /// <summary>Gives one of red, green and blue, ready to be exported.</summary>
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

    private static int RoundingOffset(int bitDepth) => (1 << (Samples.Bits - bitDepth - 1)) - Samples.Min;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load<TSample, TLanes, T>(TSample* from)
        where TLanes : ILanes<T>
        where T : struct => sizeof(TSample) == 1 ? TLanes.Load((byte*)from) : TLanes.Load((short*)from);

    /// <summary>Converts whole vectors from a column on, and returns the column after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Import<TSample, TLanes, T>(TSample* row, short* samples, int x, int width, int bitDepth)
        where TLanes : ILanes<T>
        where T : struct
    {
        T max = TLanes.All((1 << bitDepth) - 1), lowest = TLanes.All(Samples.Min);
        for (; x + TLanes.Count <= width; x += TLanes.Count)
        {
            // A word from 2^15 up is negative here, and too large like any other.
            T value = Load<TSample, TLanes, T>(row + x);
            value = TLanes.Select(TLanes.ShiftRight(value, 15), max, TLanes.Min(value, max));
            TLanes.Store(TLanes.Add(TLanes.ShiftLeft(value, Samples.Bits - bitDepth), lowest), samples + x);
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Export<TSample, TLanes, T>(short* samples, byte* mask, TSample* row, int x, int width, int bitDepth)
        where TLanes : ILanes<T>
        where T : struct
    {
        T offset = TLanes.All(RoundingOffset(bitDepth)), max = TLanes.All((1 << bitDepth) - 1);
        int extra = sizeof(TSample) == 1 ? Samples.Bits - 8 : Samples.Bits - bitDepth;
        for (; x + TLanes.Count <= width; x += TLanes.Count)
        {
            T value = TLanes.Min(TLanes.ShiftRight(TLanes.Add(TLanes.Load(samples + x), offset), extra), max);
            if (mask != null)
            {
                value = TLanes.Select(TLanes.LoadMask(mask + x), value, Load<TSample, TLanes, T>(row + x));
            }

            if (sizeof(TSample) == 1)
            {
                TLanes.Store(value, (byte*)row + x);
            }
            else
            {
                TLanes.Store(value, (short*)row + x);
            }
        }

        return x;
    }
}
