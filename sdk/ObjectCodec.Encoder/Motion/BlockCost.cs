using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Rows of differences, for <see cref="BlockCost.Transformed"/>.</summary>
internal interface IDifferences
{
    /// <summary>One vector of a row, within ±511 and 0 outside the shape.</summary>
    T Load<TLanes, T>(int x, int y)
        where TLanes : ILanes<T>
        where T : struct;
}

/// <summary>Measures of a prediction's error, over blocks whose sides are multiples of eight.</summary>
[SkipLocalsInit]
internal static unsafe class BlockCost
{
    /// <summary>The sum of absolute differences inside a mask.</summary>
    public static int Sad(View<byte> a, View<byte> b, View<byte> mask, int width, int height)
    {
        var total = Vector128<ulong>.Zero;
        nint aStride = a.Stride, bStride = b.Stride, maskStride = mask.Stride;
        int x = 0;
        for (; x + 16 <= width; x += 16)
        {
            byte* p = a.Origin + x, q = b.Origin + x, m = mask.Origin + x;
            for (int rows = height; rows > 0; rows -= 2, p += 2 * aStride, q += 2 * bStride, m += 2 * maskStride)
            {
                total += Distance(Vector128.Load(p), Vector128.Load(q), Vector128.Load(m))
                    + Distance(Vector128.Load(p + aStride), Vector128.Load(q + bStride), Vector128.Load(m + maskStride));
            }
        }

        if (x < width)
        {
            byte* p = a.Origin + x, q = b.Origin + x, m = mask.Origin + x;
            for (int rows = height; rows > 0; rows -= 2, p += 2 * aStride, q += 2 * bStride, m += 2 * maskStride)
            {
                total += Distance(TwoRows(p, aStride), TwoRows(q, bStride), TwoRows(m, maskStride));
            }
        }

        return (int)Vector128.Sum(total);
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
                Vector128<byte> u = Vector128.Load(p), v = Vector128.Load(q);
                (Sse2.IsSupported ? Sse2.Average(u, v) : (u | v) - ((u ^ v) >> 1)).Store(to);
            }
        }
    }

    /// <summary>The sum of absolute 8x8 Hadamard coefficients of the differences, over 8, which makes the transform orthonormal.</summary>
    public static int Satd(View<byte> a, View<byte> b, View<byte> mask, int width, int height) =>
        Bent(a, b, mask, width, height, knee: 0) >> 3;

    /// <summary><see cref="Transformed"/> for the differences of two blocks.</summary>
    public static int Bent(View<byte> a, View<byte> b, View<byte> mask, int width, int height, int knee) =>
        Transformed(new ByteDifferences(a, b, mask), width, height, knee);

    /// <summary>
    /// The sum over 8x8 Hadamard coefficients of their magnitude less a part that grows to half the knee: quadratic below the
    /// knee, where a quantiser leaves the error, and linear above, where it pays bits. With a knee of 0 this is SATD.
    /// </summary>
    public static int Transformed<TSource>(TSource source, int width, int height, int knee)
        where TSource : struct, IDifferences
    {
        var kernel = new Hadamard<TSource>(source, height, knee);
        Columns.Run(ref kernel, width);
        return (int)Vector128.Sum(kernel.Total);
    }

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

    private readonly struct ByteDifferences(View<byte> a, View<byte> b, View<byte> mask) : IDifferences
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Load<TLanes, T>(int x, int y)
            where TLanes : ILanes<T>
            where T : struct => TLanes.And(TLanes.Subtract(TLanes.Load(a.Row(y) + x), TLanes.Load(b.Row(y) + x)), TLanes.LoadMask(mask.Row(y) + x));
    }

    private struct Hadamard<TSource>(TSource source, int height, int knee) : IColumnKernel
        where TSource : struct, IDifferences
    {
        public Vector128<uint> Total;

        public void Run<TLanes, T>(int x)
            where TLanes : ILanes<T>
            where T : struct
        {
            var rows = source;
            var total = Total;
            int slope = knee == 0 ? 0 : (1 << 14) / knee;
            for (int y = 0; y < height; y += 8)
            {
                T a = rows.Load<TLanes, T>(x, y), b = rows.Load<TLanes, T>(x, y + 1), c = rows.Load<TLanes, T>(x, y + 2), d = rows.Load<TLanes, T>(x, y + 3);
                T e = rows.Load<TLanes, T>(x, y + 4), f = rows.Load<TLanes, T>(x, y + 5), g = rows.Load<TLanes, T>(x, y + 6), h = rows.Load<TLanes, T>(x, y + 7);
                Four<TLanes, T>(ref a, ref b, ref c, ref d);
                Four<TLanes, T>(ref e, ref f, ref g, ref h);

                // Each round adds and subtracts rows four apart, then interleaves them, which brings another column bit into the rows.
                for (int round = 0; round < 3; round++)
                {
                    Round<TLanes, T>(a, e, out T r0, out T r1);
                    Round<TLanes, T>(b, f, out T r2, out T r3);
                    Round<TLanes, T>(c, g, out T r4, out T r5);
                    Round<TLanes, T>(d, h, out g, out h);
                    (a, b, c, d, e, f) = (r0, r1, r2, r3, r4, r5);
                }

                if (knee == 0)
                {
                    // |u + v| + |u - v| is twice the larger magnitude.
                    var half = TLanes.Gather(TLanes.Add(TLanes.Add(Larger<TLanes, T>(a, e), Larger<TLanes, T>(b, f)), TLanes.Add(Larger<TLanes, T>(c, g), Larger<TLanes, T>(d, h))));
                    total += half + half;
                }
                else
                {
                    T limit = TLanes.All(knee), curve = TLanes.All(slope);
                    total += TLanes.Gather(TLanes.Add(Bent<TLanes, T>(a, e, limit, curve), Bent<TLanes, T>(b, f, limit, curve)))
                        + TLanes.Gather(TLanes.Add(Bent<TLanes, T>(c, g, limit, curve), Bent<TLanes, T>(d, h, limit, curve)));
                }
            }

            Total = total;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Four<TLanes, T>(ref T a, ref T b, ref T c, ref T d)
            where TLanes : ILanes<T>
            where T : struct
        {
            T p = TLanes.Add(a, b), q = TLanes.Subtract(a, b), r = TLanes.Add(c, d), s = TLanes.Subtract(c, d);
            a = TLanes.Add(p, r);
            b = TLanes.Add(q, s);
            c = TLanes.Subtract(p, r);
            d = TLanes.Subtract(q, s);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Round<TLanes, T>(T u, T v, out T low, out T high)
            where TLanes : ILanes<T>
            where T : struct
        {
            T sum = TLanes.Add(u, v), difference = TLanes.Subtract(u, v);
            low = TLanes.ZipLow(sum, difference);
            high = TLanes.ZipHigh(sum, difference);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Larger<TLanes, T>(T u, T v)
            where TLanes : ILanes<T>
            where T : struct => TLanes.Max(TLanes.Abs(u), TLanes.Abs(v));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Bent<TLanes, T>(T u, T v, T limit, T curve)
            where TLanes : ILanes<T>
            where T : struct
        {
            T first = TLanes.Abs(TLanes.Add(u, v)), second = TLanes.Abs(TLanes.Subtract(u, v));
            T low = TLanes.Min(first, limit), other = TLanes.Min(second, limit);
            return TLanes.Add(
                TLanes.Add(TLanes.Subtract(first, low), TLanes.MultiplyRound(low, TLanes.Multiply(low, curve))),
                TLanes.Add(TLanes.Subtract(second, other), TLanes.MultiplyRound(other, TLanes.Multiply(other, curve))));
        }
    }
}
