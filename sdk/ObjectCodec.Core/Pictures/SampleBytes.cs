using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ObjectCodec;

/// <summary>
/// Moves samples between bytes and 16-bit words. Memory sets the pace, and 128-bit code is compiled ahead of time.
/// </summary>
internal static class SampleBytes
{
    private const int Step = 16;

    public static void Widen(ReadOnlySpan<byte> source, Span<ushort> target)
    {
        ref byte from = ref MemoryMarshal.GetReference(source);
        ref ushort to = ref MemoryMarshal.GetReference(target[..source.Length]);
        int at = 0;
        for (; Vector128.IsHardwareAccelerated && at <= source.Length - Step; at += Step)
        {
            var (low, high) = Vector128.Widen(Vector128.LoadUnsafe(ref from, (nuint)at));
            low.StoreUnsafe(ref to, (nuint)at);
            high.StoreUnsafe(ref to, (nuint)at + Step / 2);
        }

        for (; at < source.Length; at++)
        {
            target[at] = source[at];
        }
    }

    public static void Narrow(ReadOnlySpan<ushort> source, Span<byte> target)
    {
        ref ushort from = ref MemoryMarshal.GetReference(source);
        ref byte to = ref MemoryMarshal.GetReference(target[..source.Length]);
        int at = 0;
        for (; Vector128.IsHardwareAccelerated && at <= source.Length - Step; at += Step)
        {
            Vector128.Narrow(Vector128.LoadUnsafe(ref from, (nuint)at), Vector128.LoadUnsafe(ref from, (nuint)at + Step / 2))
                .StoreUnsafe(ref to, (nuint)at);
        }

        for (; at < source.Length; at++)
        {
            target[at] = (byte)source[at];
        }
    }
}
