using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Turns rows of alpha into masks.</summary>
internal static unsafe class AlphaMasks
{
    /// <summary>Marks the pixels inside a mask that can be seen, and those of them that are opaque.</summary>
    public static void Split(
        short* alpha, byte* inside, byte* visible, byte* opaque, int width, int bitDepth, bool keepsTransparent)
    {
        Vector<short> unseen = new((short)(keepsTransparent ? Samples.Min - 1 : Samples.Min));
        Vector<short> full = new((short)(Samples.Max + 1 - (1 << (Samples.Bits - bitDepth))));
        for (int x = 0; x < width; x += Vector<byte>.Count)
        {
            Vector<short> first = Vector.Load(alpha + x), second = Vector.Load(alpha + x + Vector<short>.Count);
            var mask = Vector.Load((sbyte*)inside + x);
            var seen = Vector.Narrow(Vector.GreaterThan(first, unseen), Vector.GreaterThan(second, unseen));
            (mask & seen).Store((sbyte*)visible + x);
            (mask & Vector.Narrow(Vector.Equals(first, full), Vector.Equals(second, full))).Store((sbyte*)opaque + x);
        }
    }

    /// <summary>Copies labels, with 0 wherever alpha is 0.</summary>
    public static void ClearTransparent(ReadOnlySpan<ushort> labels, ReadOnlySpan<ushort> alpha, Span<ushort> result)
    {
        int at = 0;
        for (; at + Vector<ushort>.Count <= labels.Length; at += Vector<ushort>.Count)
        {
            Vector.AndNot(new Vector<ushort>(labels[at..]), Vector.IsZero(new Vector<ushort>(alpha[at..]))).CopyTo(result[at..]);
        }

        for (; at < labels.Length; at++)
        {
            result[at] = alpha[at] == 0 ? (ushort)0 : labels[at];
        }
    }
}
