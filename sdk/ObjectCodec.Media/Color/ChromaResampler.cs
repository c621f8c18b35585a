using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ObjectCodec.Media;

/// <summary>
/// Moves a chroma plane between full size and a subsampled format, with filters centred where the format sites its chroma.
/// Where alpha varies, samples are weighted by it, so colour that cannot be seen never reaches colour that can.
/// </summary>
internal sealed class ChromaResampler(VideoFormat format)
{
    private readonly int width = format.Width;
    private readonly int height = format.Height;
    private readonly int smallWidth = format.PlaneWidth(1);
    private readonly int smallHeight = format.PlaneHeight(1);
    private readonly Axis across = format.Color.Siting == ChromaSiting.Center ? Axis.Between : Axis.OnEven;
    private readonly Axis down = format.Layout != PixelLayout.Yuv420 ? Axis.Whole
        : format.Color.Siting == ChromaSiting.TopLeft ? Axis.OnEven : Axis.Between;

    // One vertically filtered row, with its edge samples repeated before and after.
    private readonly ushort[] line = new ushort[format.Width + 4];

    private enum Axis
    {
        Whole,
        Between,
        OnEven,
    }

    public void Reduce(ReadOnlySpan<ushort> full, ReadOnlySpan<ushort> alpha, Span<ushort> small)
    {
        for (int y = 0; y < smallHeight; y++)
        {
            var rows = ReduceTaps(down, y, height);
            var target = small.Slice(y * smallWidth, smallWidth);
            FilterRows(full, width, rows);
            ReduceLine(target);
            if (IsFlat(alpha, rows.First, rows.Last))
            {
                continue;
            }

            for (int x = 0; x < smallWidth; x++)
            {
                var columns = ReduceTaps(across, x, width);
                int sum = 0, total = 0;
                for (int tap = 0; tap < 9; tap++)
                {
                    var ((row, rowWeight), (column, columnWeight)) = (rows[tap / 3], columns[tap % 3]);
                    int weight = rowWeight * columnWeight * alpha[(row * width) + column];
                    (sum, total) = (sum + (weight * full[(row * width) + column]), total + weight);
                }

                target[x] = total == 0 ? target[x] : (ushort)((sum + (total / 2)) / total);
            }
        }
    }

    public void Enlarge(ReadOnlySpan<ushort> small, ReadOnlySpan<ushort> alpha, Span<ushort> full)
    {
        int shiftY = down == Axis.Whole ? 0 : 1;
        for (int y = 0; y < height; y++)
        {
            var rows = EnlargeTaps(down, y, smallHeight);
            var target = full.Slice(y * width, width);
            FilterRows(small, smallWidth, rows);
            EnlargeLine(target);
            if (IsFlat(alpha, rows.First << shiftY, Math.Min((rows.Last << shiftY) + shiftY, height - 1)))
            {
                continue;
            }

            for (int x = 0; x < width; x++)
            {
                if (alpha[(y * width) + x] == 0)
                {
                    continue;
                }

                var columns = EnlargeTaps(across, x, smallWidth);
                int sum = 0, total = 0;
                for (int tap = 0; tap < 9; tap++)
                {
                    var ((row, rowWeight), (column, columnWeight)) = (rows[tap / 3], columns[tap % 3]);
                    int weight = rowWeight * columnWeight;
                    if (weight != 0 && IsVisible(alpha, 2 * column, row << shiftY, shiftY))
                    {
                        (sum, total) = (sum + (weight * small[(row * smallWidth) + column]), total + weight);
                    }
                }

                target[x] = (ushort)((sum + (total / 2)) / total);
            }
        }
    }

    private static Taps ReduceTaps(Axis axis, int at, int size) => axis switch
    {
        Axis.Whole => new Taps(at, size, 0, 0),
        Axis.Between => new Taps(2 * at, size, 0, 2),
        _ => new Taps(2 * at, size, 1, 1),
    };

    private static Taps EnlargeTaps(Axis axis, int at, int size) => axis switch
    {
        Axis.Whole => new Taps(at, size, 0, 0),
        Axis.Between => new Taps(at / 2, size, 1 - (at & 1), at & 1),
        _ => new Taps(at / 2, size, 0, 2 * (at & 1)),
    };

    private bool IsFlat(ReadOnlySpan<ushort> alpha, int firstRow, int lastRow) =>
        alpha.IsEmpty || !alpha[(firstRow * width)..((lastRow + 1) * width)].ContainsAnyExcept(alpha[firstRow * width]);

    /// <summary>Whether any pixel of the chroma sample that starts at (x, y) can be seen.</summary>
    private bool IsVisible(ReadOnlySpan<ushort> alpha, int x, int y, int extraRows)
    {
        int right = Math.Min(x + 1, width - 1), top = y * width, bottom = Math.Min(y + extraRows, height - 1) * width;
        return (alpha[top + x] | alpha[top + right] | alpha[bottom + x] | alpha[bottom + right]) != 0;
    }

    // Both passes have a gain of 4, so 12-bit samples just fit in 16 bits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FilterRows(ReadOnlySpan<ushort> plane, int count, Taps rows)
    {
        var above = plane.Slice(rows.First * count, count);
        var middle = plane.Slice(rows.Centre * count, count);
        var below = plane.Slice(rows.Last * count, count);
        var target = line.AsSpan(1);
        int x = 0;
        for (; Vector.IsHardwareAccelerated && x <= count - Vector<ushort>.Count; x += Vector<ushort>.Count)
        {
            rows.Apply(Vector.Create(above[x..]), Vector.Create(middle[x..]), Vector.Create(below[x..])).CopyTo(target[x..]);
        }

        for (; x < count; x++)
        {
            target[x] = (ushort)rows.Apply(above[x], middle[x], below[x]);
        }

        (line[0], line[count + 1]) = (line[1], line[count]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReduceLine(Span<ushort> target)
    {
        var taps = ReduceTaps(across, 0, width);
        int x = 0, step = Vector<ushort>.Count;
        for (; Vector.IsHardwareAccelerated && 2 * (x + step) <= width; x += step)
        {
            // Narrowing keeps the low half of each pair of samples, which is the even one.
            Vector.Narrow((Vector<uint>)FilterLine(taps, 2 * x), (Vector<uint>)FilterLine(taps, (2 * x) + step))
                .CopyTo(target[x..]);
        }

        for (; x < target.Length; x++)
        {
            target[x] = FilterSample(taps, 2 * x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EnlargeLine(Span<ushort> target)
    {
        Taps even = EnlargeTaps(across, 0, smallWidth), odd = EnlargeTaps(across, 1, smallWidth);
        var pairs = MemoryMarshal.Cast<ushort, uint>(target);
        int x = 0;
        for (; Vector.IsHardwareAccelerated && x <= pairs.Length - Vector<ushort>.Count; x += Vector<ushort>.Count)
        {
            Vector.Widen(FilterLine(even, x), out var even0, out var even1);
            Vector.Widen(FilterLine(odd, x), out var odd0, out var odd1);
            (even0 | (odd0 << 16)).CopyTo(pairs[x..]);
            (even1 | (odd1 << 16)).CopyTo(pairs[(x + Vector<uint>.Count)..]);
        }

        for (x *= 2; x < target.Length; x++)
        {
            target[x] = FilterSample((x & 1) == 0 ? even : odd, x / 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<ushort> FilterLine(Taps taps, int x) =>
        (taps.Apply(new Vector<ushort>(line, x), new Vector<ushort>(line, x + 1), new Vector<ushort>(line, x + 2))
            + Vector.Create((ushort)8)) >> 4;

    private ushort FilterSample(Taps taps, int x) => (ushort)((taps.Apply(line[x], line[x + 1], line[x + 2]) + 8) >> 4);

    /// <summary>Three weights that sum to 4, around a position on an axis whose edge samples repeat.</summary>
    private readonly record struct Taps(int Centre, int Size, int Before, int After)
    {
        public int First => Math.Max(Centre - 1, 0);

        public int Last => Math.Min(Centre + 1, Size - 1);

        private int Middle => 4 - Before - After;

        public (int Position, int Weight) this[int tap] =>
            tap switch { 0 => (First, Before), 1 => (Centre, Middle), _ => (Last, After) };

        public int Apply(int a, int b, int c) => (Before * a) + (Middle * b) + (After * c);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<ushort> Apply(Vector<ushort> a, Vector<ushort> b, Vector<ushort> c) =>
            (a * (ushort)Before) + (b * (ushort)Middle) + (c * (ushort)After);
    }
}
