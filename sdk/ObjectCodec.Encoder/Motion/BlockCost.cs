using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>The mean of a block and another with the same stride, <paramref name="Second"/> bytes on; 0 for the block alone.</summary>
internal readonly record struct Blend(View<byte> First, nint Second);

/// <summary>Measures of a prediction's error, over blocks whose sides are multiples of eight.</summary>
[SkipLocalsInit]
internal static unsafe class BlockCost
{
    /// <summary>The sum of absolute differences inside a mask.</summary>
    public static int Sad(View<byte> a, View<byte> b, View<byte> mask, int width, int height) => Sad(a, new One(b), mask, width, height);

    /// <summary>The same, against the mean of two blocks that have one stride.</summary>
    public static int Sad(View<byte> a, Blend b, View<byte> mask, int width, int height) =>
        b.Second == 0 ? Sad(a, new One(b.First), mask, width, height) : Sad(a, new Two(b), mask, width, height);

    /// <summary>The same, against the mean of such a mean and a third block.</summary>
    public static int Sad(View<byte> a, Blend b, View<byte> other, View<byte> mask, int width, int height) =>
        Sad(a, new Three(new Two(b), new One(other)), mask, width, height);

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

    /// <summary>The sum of absolute 8x8 Hadamard coefficients of the differences, over 8, which makes the transform orthonormal.</summary>
    public static int Satd(View<byte> a, View<byte> b, View<byte> mask, int width, int height) =>
        Bent(a, b, mask, width, height, knee: 0) >> 3;

    /// <summary><see cref="HadamardCost.Of"/> for the differences of two blocks.</summary>
    public static int Bent(View<byte> a, View<byte> b, View<byte> mask, int width, int height, int knee) =>
        HadamardCost.Of(new ByteDifferences(a, b, mask), width, height, knee);

    private static int Sad<TBlock>(View<byte> a, TBlock b, View<byte> mask, int width, int height)
        where TBlock : struct, IBytes
    {
        var total = Vector128<ulong>.Zero;
        nint stride = a.Stride, maskStride = mask.Stride, x = 0;
        for (; x + 16 <= width; x += 16)
        {
            byte* p = a.Origin + x, m = mask.Origin + x;
            for (nint y = 0; y < height; y += 2, p += 2 * stride, m += 2 * maskStride)
            {
                total += Distance(Vector128.Load(p), b.Row(x, y), Vector128.Load(m))
                    + Distance(Vector128.Load(p + stride), b.Row(x, y + 1), Vector128.Load(m + maskStride));
            }
        }

        if (x < width)
        {
            byte* p = a.Origin + x, m = mask.Origin + x;
            for (nint y = 0; y < height; y += 2, p += 2 * stride, m += 2 * maskStride)
            {
                total += Distance(TwoRows(p, stride), b.HalfRows(x, y), TwoRows(m, maskStride));
            }
        }

        return (int)Vector128.Sum(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Mean(Vector128<byte> a, Vector128<byte> b) =>
        Sse2.IsSupported ? Sse2.Average(a, b) : (a | b) - ((a ^ b) >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> TwoRows(byte* row, nint stride) => Vector128.Create(*(ulong*)row, *(ulong*)(row + stride)).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> Distance(Vector128<byte> a, Vector128<byte> b, Vector128<byte> mask)
    {
        if (Sse2.IsSupported)
        {
            return Sse2.SumAbsoluteDifferences(a & mask, b & mask).AsUInt64();
        }

        var apart = (Vector128.Max(a, b) - Vector128.Min(a, b)) & mask;
        var sums = Narrow.Gather((Vector128.WidenLower(apart) + Vector128.WidenUpper(apart)).AsInt16());
        return Vector128.WidenLower(sums) + Vector128.WidenUpper(sums);
    }

    private interface IBytes
    {
        Vector128<byte> Row(nint x, nint y);

        /// <summary>Eight bytes each of a row and the next.</summary>
        Vector128<byte> HalfRows(nint x, nint y);
    }

    private readonly struct One(View<byte> block) : IBytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<byte> Row(nint x, nint y) => Vector128.Load(block.Origin + (y * block.Stride) + x);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<byte> HalfRows(nint x, nint y) => TwoRows(block.Origin + (y * block.Stride) + x, block.Stride);
    }

    private readonly struct Two(Blend blend) : IBytes
    {
        private readonly One first = new(blend.First);
        private readonly nint second = blend.Second;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<byte> Row(nint x, nint y) => Mean(first.Row(x, y), first.Row(x + second, y));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<byte> HalfRows(nint x, nint y) => Mean(first.HalfRows(x, y), first.HalfRows(x + second, y));
    }

    private readonly struct Three(Two pair, One other) : IBytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<byte> Row(nint x, nint y) => Mean(pair.Row(x, y), other.Row(x, y));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<byte> HalfRows(nint x, nint y) => Mean(pair.HalfRows(x, y), other.HalfRows(x, y));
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
