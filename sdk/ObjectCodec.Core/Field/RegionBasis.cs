using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>
/// Polynomials made orthonormal over the cells of one region, in integers. Each starts as x or y times an earlier one, not as a
/// bare power, which keeps Gram-Schmidt well conditioned. Every step clamps to 16 bits, so no region can overflow it.
/// </summary>
internal sealed class RegionBasis
{
    /// <summary>A function's root mean square is 2^<see cref="Bits"/>.</summary>
    public const int Bits = 11;
    private const int Half = 1 << (Bits - 1);
    private const int MaxOrder = 8;

    // With less than this left, a polynomial is a blend of earlier ones on these cells, and the rest is rounding noise.
    private const int LeastNorm = 64;

    private readonly List<int[]?> functions = [];
    private readonly (int X, int Y)[] powers;
    private readonly int columns;

    /// <summary>Prepares the basis of some cells in raster order. Functions are computed when first asked for.</summary>
    public RegionBasis(FieldGrid grid, int[] cells)
    {
        (Cells, Bounds, columns) = (cells, grid.Bounds(cells), grid.Columns);

        // The square-root rule: a triangle of powers whose sides are the roots of the region's sides.
        int across = Math.Min(MaxOrder, SquareRoot(Bounds.Width)), down = Math.Min(MaxOrder, SquareRoot(Bounds.Height));
        powers =
        [
            .. from degree in Enumerable.Range(0, MaxOrder)
               from y in Enumerable.Range(0, degree + 1)
               where ((degree - y) * down) + (y * across) < across * down
               select (degree - y, y),
        ];
    }

    public int[] Cells { get; }

    public Box Bounds { get; }

    /// <summary>The number of functions, from 0 for an empty region to 36.</summary>
    public int Count => powers.Length;

    /// <summary>A function's value at each cell; null if it adds nothing to the earlier ones.</summary>
    public int[]? this[int index]
    {
        get
        {
            while (functions.Count <= index)
            {
                functions.Add(
                    functions.Count == 0 ? [.. Enumerable.Repeat(1 << Bits, Cells.Length)] : Next(powers[functions.Count]));
            }

            return functions[index];
        }
    }

    /// <summary>The root rounded down. A double's root is exact enough for that below 2^52.</summary>
    public static int SquareRoot(long value) => (int)Math.Sqrt(value);

    private static int Clamp(long value) => (int)Math.Clamp(value, -short.MaxValue, short.MaxValue);

    private static long Dot(int[] a, int[] b)
    {
        var sums = Vector<long>.Zero;
        int at = 0;
        for (; at + Vector<int>.Count <= a.Length; at += Vector<int>.Count)
        {
            Vector.Widen(new Vector<int>(a, at) * new Vector<int>(b, at), out var low, out var high);
            sums += low + high;
        }

        long sum = Vector.Sum(sums);
        for (; at < a.Length; at++)
        {
            sum += a[at] * b[at];
        }

        return sum;
    }

    private static void Subtract(int[] values, int[] function, int amount)
    {
        int at = 0;
        var limit = new Vector<int>(short.MaxValue);
        for (; at + Vector<int>.Count <= values.Length; at += Vector<int>.Count)
        {
            var part = ((new Vector<int>(function, at) * amount) + new Vector<int>(Half)) >> Bits;
            Vector.Clamp(new Vector<int>(values, at) - part, -limit, limit).CopyTo(values, at);
        }

        for (; at < values.Length; at++)
        {
            values[at] = Clamp(values[at] - (((function[at] * amount) + Half) >> Bits));
        }
    }

    private int[]? Next((int X, int Y) power)
    {
        bool across = power.X > 0;
        if (functions[Array.IndexOf(powers, across ? (power.X - 1, power.Y) : (0, power.Y - 1))] is not { } parent)
        {
            return null;
        }

        var (first, side) = across ? (Bounds.X, Bounds.Width) : (Bounds.Y, Bounds.Height);
        int[] ramp = [.. Enumerable.Range(0, side).Select(i => (((2 * i) + 1 - side) << Bits) / side)];
        var values = new int[Cells.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = ((ramp[(across ? Cells[i] % columns : Cells[i] / columns) - first] * parent[i]) + Half) >> Bits;
        }

        foreach (int[] earlier in functions.OfType<int[]>())
        {
            Subtract(values, earlier, Clamp(((Dot(values, earlier) / values.Length) + Half) >> Bits));
        }

        int norm = SquareRoot(Dot(values, values) / values.Length);
        if (norm < LeastNorm)
        {
            return null;
        }

        long scale = (1 << (2 * Bits)) / norm;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Clamp(((values[i] * scale) + Half) >> Bits);
        }

        return values;
    }
}
