using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>Gives or takes the rows of a plane, top to bottom. A row has slack for whole vectors.</summary>
internal unsafe interface IRowSource
{
    /// <summary>Returns row y, which it may build in the scratch row. Samples outside the shape are 0.</summary>
    int* Read(int y, int* scratch);
}

internal unsafe interface IRowSink
{
    /// <summary>Takes row y as its even and its odd samples, which are null if it is all 0.</summary>
    void Write(int y, int* even, int* odd);
}

/// <summary>Gives or takes the rows of one level's four bands.</summary>
internal unsafe interface IBandSource
{
    /// <summary>Fills one row of a band, or returns false and leaves it alone if the row is all 0.</summary>
    bool Read(int orientation, int y, int* row, int count);
}

internal unsafe interface IBandSink
{
    void Write(int orientation, int y, int* row, int count);
}

/// <summary>
/// One level of the shape-adaptive transform: rows, then columns. It streams through a ring of a few rows that stays in
/// the cache, each held as its even samples followed by its odd ones.
/// </summary>
internal unsafe struct WaveletLevel : IDisposable
{
    private const int RingRows = 8;
    private const int Even = 1;
    private const int Odd = 2;

    private readonly int width;
    private readonly int height;
    private readonly int oddStart;
    private readonly bool reversible;
    private readonly Plane<int> ring;

    /// <summary>The masks of the four bands, by orientation; none if every sample is inside.</summary>
    private readonly Four<View<byte>> masks;

    /// <summary>Two bits per ring row, for its even and its odd samples: whether they may hold something other than 0.</summary>
    private int filled = -1;

    public WaveletLevel(PlaneSupport support, int level, bool reversible)
    {
        (width, height) = support.Layout.LowSize(level - 1);
        this.reversible = reversible;

        // Each half has room for whole vectors, and for a mirrored sample after the first and before the second.
        oddStart = (((width + 1) / 2) + Vector<short>.Count) & -Vector<short>.Count;
        ring = new Plane<int>(2 * oddStart, (2 * RingRows) + 1);
        var (across, down) = support.Layout.Pitch(level);
        for (int orientation = 0; orientation < 4 && !support.IsRectangle; orientation++)
        {
            masks[orientation] = orientation == 0
                ? support.Mask(level)
                : support.Coefficients.At((orientation & 1) * across, (orientation >> 1) * down);
        }
    }

    public void Analyse<TSource, TSink>(TSource source, TSink bands)
        where TSource : IRowSource
        where TSink : IBandSink
    {
        var lifting = new Lifting(reversible, inverse: false);
        for (int y = 0; y < height + lifting.Steps + 1; y++)
        {
            if (y < height)
            {
                var row = Begin(y);
                Rows.Deinterleave(source.Read(y, ring.Row(2 * RingRows)), row.Values, row.Values + oddStart, (width + 1) / 2);
                lifting.ApplyAcross(row, row.Skip(oddStart), width);
            }

            int done = LiftDown(lifting, y);
            if (done >= 0)
            {
                bands.Write(2 * (done & 1), done >> 1, Row(done).Values, (width + 1) / 2);
                bands.Write((2 * (done & 1)) + 1, done >> 1, Row(done).Values + oddStart, width / 2);
            }
        }
    }

    /// <summary>Rebuilds the plane.</summary>
    public void Synthesise<TSource, TSink>(TSource bands, TSink sink)
        where TSource : IBandSource
        where TSink : IRowSink
    {
        var lifting = new Lifting(reversible, inverse: true);
        for (int y = 0; y < height + lifting.Steps + 1; y++)
        {
            if (y < height)
            {
                int* row = Begin(y).Values;
                new Span<int>(row, (Filled(y) & Even) * oddStart).Clear();
                new Span<int>(row + oddStart, Filled(y) / Odd * oddStart).Clear();
                SetFilled(
                    y,
                    (bands.Read(2 * (y & 1), y >> 1, row, (width + 1) / 2) ? Even : 0)
                        | (bands.Read((2 * (y & 1)) + 1, y >> 1, row + oddStart, width / 2) ? Odd : 0));
            }

            int done = LiftDown(lifting, y);
            if (done >= 0 && Filled(done) != 0)
            {
                var row = Row(done);
                lifting.ApplyAcross(row, row.Skip(oddStart), width, firstStep: Filled(done) == Even ? 1 : 0);
                SetFilled(done, Even | Odd);
                sink.Write(done, row.Values, row.Values + oddStart);
            }
            else if (done >= 0)
            {
                sink.Write(done, null, null);
            }
        }
    }

    public readonly void Dispose() => ring.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Filled(int y) => (filled >> (2 * (y & (RingRows - 1)))) & (Even | Odd);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetFilled(int y, int halves) => filled ^= (Filled(y) ^ halves) << (2 * (y & (RingRows - 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Line Row(int y) =>
        new(ring.Row(y & (RingRows - 1)), masks[0].Origin == null ? null : ring.Row(RingRows + (y & (RingRows - 1))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Line Begin(int y)
    {
        var row = Row(y);
        if (row.Mask != null)
        {
            Rows.WidenMask(masks[2 * (y & 1)].Row(y >> 1), row.Mask, (width + 1) / 2);
            Rows.WidenMask(masks[(2 * (y & 1)) + 1].Row(y >> 1), row.Mask + oddStart, width / 2);
        }

        return row;
    }

    /// <summary>Runs the vertical steps that row y makes possible, and returns the row that no later step needs.</summary>
    private int LiftDown(Lifting lifting, int y)
    {
        for (int step = 0; step < lifting.Steps && height > 1; step++)
        {
            int target = y - 1 - step;
            if (target >= 0 && target < height && (target & 1) == lifting.Parity(step))
            {
                int above = target > 0 ? target - 1 : 1, below = target + 1 < height ? target + 1 : target - 1;
                int halves = Filled(above) | Filled(below) | (lifting.Scales(step) ? Filled(target) : 0);
                int start = (halves & Even) != 0 ? 0 : oddStart;
                int end = (halves & Odd) != 0 ? oddStart + (width / 2) : (width + 1) / 2;
                if (halves != 0)
                {
                    lifting.Apply(step, Row(target).Skip(start), Row(above).Skip(start), Row(below).Skip(start), end - start);
                    SetFilled(target, Filled(target) | halves);
                }
            }
        }

        return y - lifting.Steps - 1;
    }
}
