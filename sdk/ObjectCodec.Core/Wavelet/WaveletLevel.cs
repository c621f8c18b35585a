namespace ObjectCodec.Core;

/// <summary>Gives or takes the rows of a plane, top to bottom. A row has slack for whole vectors.</summary>
internal unsafe interface IRowSource
{
    /// <summary>Returns row y, which it may build in the scratch row. Samples outside the shape are 0.</summary>
    int* Read(int y, int* scratch);
}

internal unsafe interface IRowSink
{
    void Write(int y, int* row);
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
internal sealed unsafe class WaveletLevel : IDisposable
{
    private const int RingRows = 8;
    private const int Guard = 32;
    private const int Even = 1;
    private const int Odd = 2;

    private readonly PlaneSupport support;
    private readonly int level;
    private readonly int width;
    private readonly int height;
    private readonly int oddStart;
    private readonly bool reversible;
    private readonly Plane<int> ring;

    /// <summary>Two bits per ring row, for its even and its odd samples: whether they may hold something other than 0.</summary>
    private int filled;

    public WaveletLevel(PlaneSupport support, int level, bool reversible)
    {
        (this.support, this.level, this.reversible) = (support, level, reversible);
        (width, height) = support.Layout.LowSize(level - 1);
        oddStart = (((width + 1) / 2) + Guard + 15) & ~15;
        ring = new Plane<int>(2 * oddStart, (2 * RingRows) + 2).Fill(0);
    }

    private int* Scratch => ring.Row(2 * RingRows);

    public void Analyse<TSource, TSink>(TSource source, TSink bands)
        where TSource : IRowSource
        where TSink : IBandSink
    {
        var lifting = new Lifting(reversible, inverse: false);
        filled = -1;
        for (int y = 0; y < height + lifting.Steps + 1; y++)
        {
            if (y < height)
            {
                var row = Begin(y);
                Rows.Deinterleave(source.Read(y, Scratch), row.Values, row.Values + oddStart, (width + 1) / 2);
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

    /// <summary>Rebuilds the plane. The sink gets null for a row that is all 0.</summary>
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
                Rows.Interleave(row.Values, row.Values + oddStart, Scratch, (width + 1) / 2);
                sink.Write(done, Scratch);
            }
            else if (done >= 0)
            {
                sink.Write(done, null);
            }
        }
    }

    public void Dispose() => ring.Dispose();

    private int Filled(int y) => (filled >> (2 * (y & (RingRows - 1)))) & (Even | Odd);

    private void SetFilled(int y, int halves) => filled ^= (Filled(y) ^ halves) << (2 * (y & (RingRows - 1)));

    private Line Row(int y) => new(ring.Row(y & (RingRows - 1)), support.IsRectangle ? null : ring.Row(RingRows + (y & (RingRows - 1))));

    private Line Begin(int y)
    {
        var row = Row(y);
        if (row.Mask != null)
        {
            var odd = support.Layout.Band(level, (2 * (y & 1)) + 1);
            byte* high = support.Coefficients.Row(odd.Y + (y >> 1));
            Rows.WidenMask((y & 1) == 0 ? support.Mask(level).Row(y >> 1) : high, row.Mask, (width + 1) / 2);
            Rows.WidenMask(high + odd.X, row.Mask + oddStart, width / 2);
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
                int start = (halves & Even) != 0 ? 0 : oddStart, end = (halves & Odd) != 0 ? oddStart + (width / 2) : (width + 1) / 2;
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
