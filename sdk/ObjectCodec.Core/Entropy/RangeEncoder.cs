using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>The writing half of the binary arithmetic coder. A 0 takes the low part of the range.</summary>
internal struct RangeEncoder()
{
    private byte[] bytes = new byte[64];
    private int count;
    private ulong low;
    private uint range = uint.MaxValue;

    /// <summary>
    /// The length so far, to a hundredth of a bit. Decisions rest on it, so it does without the C library's logarithm.
    /// </summary>
    public readonly double Bits
    {
        get
        {
            int whole = BitOperations.Log2(range);
            double part = ((double)range / (1u << whole)) - 1;
            return (8.0 * count) + 32 - whole - part - (0.346 * part * (1 - part));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(bool bit, int probabilityOfOne)
    {
        uint split = range - ((range >> Logistic.ProbabilityBits) * (uint)probabilityOfOne);
        if (bit)
        {
            low += split;
            range -= split;
        }
        else
        {
            range = split;
        }

        while (range < 1u << 24)
        {
            ShiftOut();
            range <<= 8;
        }
    }

    /// <summary>Ends on the value with the most trailing zero bytes, which a reader supplies, and starts afresh.</summary>
    public byte[] Finish()
    {
        ulong whole = (low + uint.MaxValue) & ~(ulong)uint.MaxValue;
        low = whole < low + range ? whole : (low + 0xFFFFFF) & ~0xFFFFFFul;
        ShiftOut();
        byte[] payload = bytes.AsSpan(0, count).TrimEnd((byte)0).ToArray();
        (count, low, range) = (0, 0, uint.MaxValue);
        return payload;
    }

    private void ShiftOut()
    {
        if (low > uint.MaxValue)
        {
            int at = count - 1;
            while (++bytes[at] == 0)
            {
                at--;
            }
        }

        if (count == bytes.Length)
        {
            Array.Resize(ref bytes, 2 * count);
        }

        bytes[count++] = (byte)(low >> 24);
        low = (low & 0xFFFFFF) << 8;
    }
}
