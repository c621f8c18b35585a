using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>Sorts 4x4 blocks by how busy they are against the quantiser, and by which way their detail runs.</summary>
internal static unsafe class EdgeClasses
{
    public const int Count = Activities * Leanings * Leanings;
    public const int Orientations = 4;

    private const int Activities = 8;
    private const int Leanings = 5;

    /// <summary>A block is judged with one more sample on every side.</summary>
    private const int Window = FilterStrip.Side + 2;

    /// <summary>
    /// Gives each block of a strip its class times <see cref="Orientations"/>, plus its orientation. The samples must reach two
    /// further each way, and the scratch has a row for each of four directions.
    /// </summary>
    public static void Classify(View<short> samples, int blocks, int* limits, View<short> scratch, int* classes)
    {
        SumColumns(samples.At(-1, -1), (blocks * FilterStrip.Side) + 2, scratch);
        for (int block = 0; block < blocks; block += Vector<int>.Count)
        {
            var columns = scratch.At(block * FilterStrip.Side, 0);
            Vector<int> across = SumWindows(columns.Row(0)), down = SumWindows(columns.Row(1));
            Vector<int> falling = SumWindows(columns.Row(2)), rising = SumWindows(columns.Row(3));
            var activity = Activity(across + down, Vector.Load(limits + block));
            var kind = (((activity * Leanings) + Leaning(across, down)) * Leanings) + Leaning(falling, rising);
            var orientation = -Vector.LessThan(falling, rising) - (Vector.LessThan(across, down) << 1);
            ((kind << 2) + orientation).Store(classes + block);
        }
    }

    /// <summary>The sums fit 16 bits without a sign.</summary>
    private static void SumColumns(View<short> samples, int width, View<short> sums)
    {
        nint stride = samples.Stride;
        for (nint x = 0; x < width; x += Vector<short>.Count)
        {
            Vector<short> across = default, down = default, falling = default, rising = default;
            short* own = samples.Origin + x;
            for (int row = 0; row < Window; row++, own += stride)
            {
                short* above = own - stride, below = own + stride;
                var twice = Vector.Load(own) << 1;
                across += Detail(own + 1, own - 1, twice);
                down += Detail(below, above, twice);
                falling += Detail(below + 1, above - 1, twice);
                rising += Detail(below - 1, above + 1, twice);
            }

            across.Store(sums.Row(0) + x);
            down.Store(sums.Row(1) + x);
            falling.Store(sums.Row(2) + x);
            rising.Store(sums.Row(3) + x);
        }
    }

    /// <summary>Mostly the curvature, which tells more than the slope does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Detail(short* one, short* other, Vector<short> twice)
    {
        Vector<short> a = Vector.Load(one), b = Vector.Load(other);
        return (Vector.Abs(a + b - twice) >> 2) + (Vector.Abs(a - b) >> 4);
    }

    /// <summary>Six columns from every fourth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> SumWindows(short* columns) => SumPairs(columns) + SumPairs(columns + 2) + SumPairs(columns + 4);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> SumPairs(short* columns)
    {
        var pairs = Vector.Narrow(Vector.Load((ulong*)columns), Vector.Load((ulong*)columns + Vector<ulong>.Count));
        return ((pairs >> 16) + (pairs & new Vector<uint>(ushort.MaxValue))).As<uint, int>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Activity(Vector<int> detail, Vector<int> limit) => -(
        Vector.GreaterThan(detail, limit * 2) + Vector.GreaterThan(detail, limit * 4) + Vector.GreaterThan(detail, limit * 7)
        + Vector.GreaterThan(detail, limit * 11) + Vector.GreaterThan(detail, limit * 17)
        + Vector.GreaterThan(detail, limit * 28) + Vector.GreaterThan(detail, limit * 50));

    /// <summary>How far the detail in one direction exceeds that at right angles to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Leaning(Vector<int> one, Vector<int> other)
    {
        Vector<int> more = Vector.Max(one, other) << 3, less = Vector.Min(one, other);
        return -(Vector.GreaterThan(more, less * 9) + Vector.GreaterThan(more, less * 11)
            + Vector.GreaterThan(more, less * 15) + Vector.GreaterThan(more, less * 23));
    }
}
