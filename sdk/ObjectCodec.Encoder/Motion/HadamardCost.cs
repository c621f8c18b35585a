using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Rows of differences, for <see cref="HadamardCost.Of"/>.</summary>
internal interface IDifferences
{
    /// <summary>One vector of a row, within ±511 and 0 outside the shape.</summary>
    T Load<TLanes, T>(int x, int y)
        where TLanes : ILanes<T>
        where T : struct;
}

/// <summary>What differences would cost to code, judged by their 8x8 Hadamard transform.</summary>
[SkipLocalsInit]
internal static class HadamardCost
{
    /// <summary>
    /// The sum over 8x8 Hadamard coefficients of their magnitude less a part that grows to half the knee: quadratic below the
    /// knee, where a quantiser leaves the error, and linear above, where it pays bits. With a knee of 0 this is SATD.
    /// </summary>
    public static int Of<TSource>(TSource source, int width, int height, int knee)
        where TSource : struct, IDifferences
    {
        var kernel = new Hadamard<TSource>(source, height, knee);
        Columns.Run(ref kernel, width);
        return (int)Vector128.Sum(kernel.Total);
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
                T a = rows.Load<TLanes, T>(x, y), b = rows.Load<TLanes, T>(x, y + 1);
                T c = rows.Load<TLanes, T>(x, y + 2), d = rows.Load<TLanes, T>(x, y + 3);
                T e = rows.Load<TLanes, T>(x, y + 4), f = rows.Load<TLanes, T>(x, y + 5);
                T g = rows.Load<TLanes, T>(x, y + 6), h = rows.Load<TLanes, T>(x, y + 7);

                // Each round adds and subtracts rows four apart, then interleaves them to bring in another column bit.
                for (int round = 0; round < 3; round++)
                {
                    Round<TLanes, T>(a, e, out T r0, out T r1);
                    Round<TLanes, T>(b, f, out T r2, out T r3);
                    Round<TLanes, T>(c, g, out T r4, out T r5);
                    Round<TLanes, T>(d, h, out g, out h);
                    (a, b, c, d, e, f) = (r0, r1, r2, r3, r4, r5);
                }

                // The rows now stand for the columns, and the last of their three steps is folded into the sums.
                Four<TLanes, T>(ref a, ref b, ref c, ref d);
                Four<TLanes, T>(ref e, ref f, ref g, ref h);
                if (knee == 0)
                {
                    // |u + v| + |u - v| is twice the larger magnitude.
                    T upper = TLanes.Add(Larger<TLanes, T>(a, e), Larger<TLanes, T>(b, f));
                    T lower = TLanes.Add(Larger<TLanes, T>(c, g), Larger<TLanes, T>(d, h));
                    var half = TLanes.Gather(TLanes.Add(upper, lower));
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
