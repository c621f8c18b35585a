using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>One row of 4x4 blocks as the loop filter sees it: a copy of its samples, their classes and their changes.</summary>
[SkipLocalsInit]
internal unsafe struct FilterStrip : IDisposable
{
    public const int Side = 4;
    public const int Radius = 2;
    public const int MaxLimit = 2048;

    /// <summary>The samples left of the plane. More than are read, to keep rows aligned.</summary>
    private const int Margin = 16;

    private readonly PictureSyntax picture;
    private readonly SamplePlane source;
    private readonly int plane;
    private readonly int reduction;
    private readonly Plane<short> window;

    /// <summary>The sums of detail and later the changes, and after them each column's limit.</summary>
    private readonly Plane<short> scratch;

    /// <summary>Each block's limit, and its class.</summary>
    private readonly Plane<int> blocks;
    private int top = int.MinValue;
    private int regionRow = -1;

    public FilterStrip(PictureSyntax picture, int plane, SamplePlane source, int reduction)
    {
        (this.picture, this.plane, this.source, this.reduction) = (picture, plane, source, reduction);
        int count = Dimensions.Reduce(source.Samples.Width, 2);
        window = new Plane<short>(Margin + (count * Side) + Radius, Side + (2 * Radius));
        scratch = new Plane<short>((count + Vector<int>.Count) * Side, Side + 1);
        blocks = new Plane<int>(count, 2).Clear();
    }

    /// <summary>The strip before filtering, with <see cref="Radius"/> more samples on every side.</summary>
    public readonly View<short> Samples => window.At(Margin, Radius);

    /// <summary>For each column, the most that a limited difference counts for: 0.4 of the quantiser's step.</summary>
    public readonly short* Limits => scratch.Row(Side);

    /// <summary>For each block, its value of <see cref="EdgeClasses"/>.</summary>
    public readonly int* Classes => blocks.Row(1);

    public static int Limit(int stepIndex) => Math.Min((Quantiser.Step(stepIndex) * 13) >> 10, MaxLimit);

    /// <summary>Reads and classifies the strip that starts at a row. The one above may have been filtered since.</summary>
    public void MoveTo(int y)
    {
        int kept = y == top + Side ? 2 * Radius : 0;
        new Span<short>(window.Row(Side), kept * window.Stride).CopyTo(new Span<short>(window.Origin, kept * window.Stride));
        var area = new Box(-Radius, y - Radius + kept, window.Width - Margin + Radius, window.Height - kept);
        source.Samples.CopyClamped(area, window.At(Margin - Radius, kept));
        top = y;
        if (regionRow != (regionRow = (y << source.ShiftY) >> StepMap.CellLog2))
        {
            SetLimits();
        }

        EdgeClasses.Classify(Samples, blocks.Width, blocks.Origin, scratch, Classes);
    }

    /// <summary>What the filter would add to each sample at full strength. It is arbitrary outside the mask.</summary>
    public readonly View<short> Changes(Plane<byte>? mask)
    {
        int rows = Math.Min(Side, source.Samples.Height - top);
        var kernel = new Kernel(Samples, Limits, Classes, mask?.At(0, top) ?? default, scratch, rows);
        Columns.Run(ref kernel, source.Samples.Width);
        return scratch;
    }

    public readonly void Dispose()
    {
        window.Dispose();
        scratch.Dispose();
        blocks.Dispose();
    }

    private readonly void SetLimits()
    {
        for (int block = 0; block < blocks.Width;)
        {
            var (index, length) = picture.StepRunAt(plane, source, block * Side, top);
            int limit = Limit(index - (12 * reduction)), count = Dimensions.Reduce(length, 2);
            blocks.Span(0).Slice(block, count).Fill(limit);
            scratch.Span(Side).Slice(block * Side, count * Side).Fill((short)limit);
            block += count;
        }
    }

    private readonly struct Kernel(
        View<short> samples, short* limits, int* classes, View<byte> mask, View<short> changes, int rows) : IColumnKernel
    {
        public void Run<TLanes, T>(int x)
            where TLanes : ILanes<T>
            where T : struct
        {
            if (mask.Origin != null && IsHidden(x, TLanes.Count))
            {
                return;
            }

            short* taps = stackalloc short[FilterTaps.Count * Widest.Count];
            SpreadTaps<TLanes, T>(classes + (x / Side), taps);
            nint stride = samples.Stride;
            short* own = samples.Origin + x;
            for (int row = 0; row < rows; row++, own += stride)
            {
                short* above = own - stride, top = above - stride, below = own + stride, bottom = below + stride;
                T centre = TLanes.Load(own), limit = TLanes.Load(limits + x), twice = TLanes.Add(centre, centre);
                T low = TLanes.Subtract(centre, limit), high = TLanes.Add(centre, limit);
                var sum = Weigh<TLanes, T>(own + 1, own - 1, low, high, twice, taps, 0);
                sum = TLanes.Add(sum, Weigh<TLanes, T>(below, above, low, high, twice, taps, 1));
                sum = TLanes.Add(sum, Weigh<TLanes, T>(below + 1, above - 1, low, high, twice, taps, 2));
                sum = TLanes.Add(sum, Weigh<TLanes, T>(below - 1, above + 1, low, high, twice, taps, 3));
                sum = TLanes.Add(sum, Weigh<TLanes, T>(own + 2, own - 2, low, high, twice, taps, 4));
                sum = TLanes.Add(sum, Weigh<TLanes, T>(bottom, top, low, high, twice, taps, 5));
                sum = TLanes.Add(sum, Weigh<TLanes, T>(below + 2, above - 2, low, high, twice, taps, 6));
                sum = TLanes.Add(sum, Weigh<TLanes, T>(bottom + 1, top - 1, low, high, twice, taps, 7));
                sum = TLanes.Add(sum, Weigh<TLanes, T>(below - 2, above + 2, low, high, twice, taps, 8));
                sum = TLanes.Add(sum, Weigh<TLanes, T>(bottom - 1, top + 1, low, high, twice, taps, 9));
                TLanes.Store(sum, changes.Row(row) + x);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Weigh<TLanes, T>(short* one, short* other, T low, T high, T twice, short* taps, int pair)
            where TLanes : ILanes<T>
            where T : struct
        {
            T a = TLanes.Load(one), b = TLanes.Load(other);
            var limited = TLanes.Add(TLanes.Min(TLanes.Max(a, low), high), TLanes.Min(TLanes.Max(b, low), high));
            return TLanes.Add(
                TLanes.MultiplyRound(TLanes.Subtract(limited, twice), TLanes.Load(taps + (pair * Widest.Count))),
                TLanes.MultiplyRound(
                    TLanes.Subtract(TLanes.Add(a, b), twice), TLanes.Load(taps + ((FilterTaps.Pairs + pair) * Widest.Count))));
        }

        /// <summary>Makes a vector of each tap, in which every block has its own over its four columns.</summary>
        private static void SpreadTaps<TLanes, T>(int* classes, short* taps)
            where TLanes : ILanes<T>
            where T : struct
        {
            for (int tap = 0; tap < FilterTaps.Count; tap += 4, taps += 4 * Widest.Count)
            {
                var table = new View<short>(FilterTaps.Origin + tap, FilterTaps.Stride);
                var four = TLanes.ZipLow(TLanes.LoadGroups(table, classes), TLanes.LoadGroups(table, classes + 1));
                T early = TLanes.ZipLow(four, four), late = TLanes.ZipHigh(four, four);
                TLanes.Store(TLanes.ZipLow(early, early), taps);
                TLanes.Store(TLanes.ZipHigh(early, early), taps + Widest.Count);
                TLanes.Store(TLanes.ZipLow(late, late), taps + (2 * Widest.Count));
                TLanes.Store(TLanes.ZipHigh(late, late), taps + (3 * Widest.Count));
            }
        }

        private bool IsHidden(int x, int width)
        {
            ulong shown = 0;
            for (int row = 0; row < rows; row++)
            {
                for (int at = x; at < x + width; at += sizeof(ulong))
                {
                    shown |= *(ulong*)(mask.Row(row) + at);
                }
            }

            return shown == 0;
        }
    }
}
