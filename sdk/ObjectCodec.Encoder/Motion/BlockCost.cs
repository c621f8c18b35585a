using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// The mean of a block and another with the same stride, <paramref name="Second"/> bytes on; 0 for the block alone.
/// </summary>
internal readonly record struct Blend(View<byte> First, nint Second);

/// <summary>Measures of a prediction's error, over blocks whose sides are multiples of eight.</summary>
[SkipLocalsInit]
internal static unsafe class BlockCost
{
    /// <summary>The sum of absolute differences inside a mask.</summary>
    public static int Sad(View<byte> a, View<byte> b, View<byte> mask, int width, int height) =>
        new SadBlock(a, mask, width, height).Sad(new Blend(b, 0));

    /// <summary>A blend as one block of an area's size, which is built in a buffer if need be.</summary>
    public static View<byte> Flatten(Blend blend, View<byte> buffer, Box area)
    {
        if (blend.Second == 0)
        {
            return blend.First;
        }

        Average(
            blend.First, new View<byte>(blend.First.Origin + blend.Second, blend.First.Stride), buffer, area.Width, area.Height);
        return buffer;
    }

    /// <summary>The mean of two blends, in a buffer, on to a multiple of 16 columns.</summary>
    public static View<byte> Flatten(Blend first, Blend second, View<byte> buffer, Box area)
    {
        nint aStride = first.First.Stride, bStride = second.First.Stride, stride = buffer.Stride, a = first.Second;
        nint b = second.Second;
        for (int x = 0; x < area.Width; x += 16)
        {
            byte* p = first.First.Origin + x, q = second.First.Origin + x, to = buffer.Origin + x;
            for (int rows = area.Height; rows > 0; rows--, p += aStride, q += bStride, to += stride)
            {
                Mean(Mean(Vector128.Load(p), Vector128.Load(p + a)), Mean(Vector128.Load(q), Vector128.Load(q + b))).Store(to);
            }
        }

        return buffer;
    }

    /// <summary>The rounded mean of two blocks, written on to a multiple of 16 columns.</summary>
    public static void Average(View<byte> a, View<byte> b, View<byte> target, int width, int height)
    {
        nint aStride = a.Stride, bStride = b.Stride, stride = target.Stride;
        for (int x = 0; x < width; x += 16)
        {
            byte* p = a.Origin + x, q = b.Origin + x, to = target.Origin + x;
            for (int rows = height; rows > 0; rows--, p += aStride, q += bStride, to += stride)
            {
                Mean(Vector128.Load(p), Vector128.Load(q)).Store(to);
            }
        }
    }

    /// <summary>
    /// The sum of absolute 8x8 Hadamard coefficients of the differences, over 8, which makes the transform orthonormal.
    /// </summary>
    public static int Satd(View<byte> a, View<byte> b, View<byte> mask, int width, int height) =>
        Bent(a, b, mask, width, height, knee: 0) >> 3;

    /// <summary><see cref="HadamardCost.Of"/> for the differences of two blocks.</summary>
    public static int Bent(View<byte> a, View<byte> b, View<byte> mask, int width, int height, int knee) =>
        HadamardCost.Of(new ByteDifferences(a, b, mask), width, height, knee);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Mean(Vector128<byte> a, Vector128<byte> b) =>
        Sse2.IsSupported ? Sse2.Average(a, b) : (a | b) - ((a ^ b) >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> TwoRows(byte* row, nint stride) =>
        Vector128.Create(*(ulong*)row, *(ulong*)(row + stride)).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<ulong> Distance(Vector128<byte> a, Vector128<byte> b, Vector128<byte> mask)
    {
        if (Sse2.IsSupported)
        {
            return Sse2.SumAbsoluteDifferences(a & mask, b & mask).AsUInt64();
        }

        var apart = (Vector128.Max(a, b) - Vector128.Min(a, b)) & mask;
        var sums = Narrow.Gather((Vector128.WidenLower(apart) + Vector128.WidenUpper(apart)).AsInt16());
        return Vector128.WidenLower(sums) + Vector128.WidenUpper(sums);
    }

    /// <summary>An 8x8 block, packed once for comparing with many others.</summary>
    public readonly struct Square(View<byte> pixels, View<byte> mask)
    {
        private readonly Vector128<byte> a = TwoRows(pixels.Row(0), pixels.Stride), b = TwoRows(pixels.Row(2), pixels.Stride);
        private readonly Vector128<byte> c = TwoRows(pixels.Row(4), pixels.Stride), d = TwoRows(pixels.Row(6), pixels.Stride);
        private readonly Vector128<byte> aMask = TwoRows(mask.Row(0), mask.Stride), bMask = TwoRows(mask.Row(2), mask.Stride);
        private readonly Vector128<byte> cMask = TwoRows(mask.Row(4), mask.Stride), dMask = TwoRows(mask.Row(6), mask.Stride);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Sad(View<byte> other)
        {
            nint stride = other.Stride;
            byte* upper = other.Origin, lower = upper + (4 * stride);
            return (int)Vector128.Sum(
                Distance(a, TwoRows(upper, stride), aMask) + Distance(b, TwoRows(upper + (2 * stride), stride), bMask)
                + Distance(c, TwoRows(lower, stride), cMask) + Distance(d, TwoRows(lower + (2 * stride), stride), dMask));
        }
    }

    private readonly struct ByteDifferences(View<byte> a, View<byte> b, View<byte> mask) : IDifferences
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Load<TLanes, T>(int x, int y)
            where TLanes : ILanes<T>
            where T : struct => TLanes.And(
                TLanes.Subtract(TLanes.Load(a.Row(y) + x), TLanes.Load(b.Row(y) + x)), TLanes.LoadMask(mask.Row(y) + x));
    }
}
