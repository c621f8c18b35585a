using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ObjectCodec.Core;

/// <summary>The reading half of the binary arithmetic coder. Bytes past the end are 0.</summary>
internal struct RangeDecoder
{
    private readonly byte[] bytes;
    private readonly int end;
    private int next;
    private uint value;
    private uint range = uint.MaxValue;

    public RangeDecoder(ReadOnlyMemory<byte> payload)
    {
        var segment = MemoryMarshal.TryGetArray(payload, out var found) ? found : payload.ToArray();
        (bytes, next, end) = (segment.Array!, segment.Offset, segment.Offset + segment.Count);
        for (int i = 0; i < 4; i++)
        {
            value = (value << 8) | NextByte();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Read(int probabilityOfOne)
    {
        uint upper = (range >> Logistic.ProbabilityBits) * (uint)probabilityOfOne;
        uint split = range - upper;
        bool bit = value >= split;
        uint ones = (uint)-Unsafe.BitCast<bool, byte>(bit);
        value -= split & ones;
        range = split + ((upper - split) & ones);
        if (range < 1u << 24)
        {
            Refill();
        }

        return bit;
    }

    private void Refill()
    {
        do
        {
            value = (value << 8) | NextByte();
            range <<= 8;
        }
        while (range < 1u << 24);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint NextByte() => next < end ? bytes[next++] : 0u;
}
