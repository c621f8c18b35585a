using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>The loop filter for camera footage: each block of a strip is weighed with the taps of its class.</summary>
[SkipLocalsInit]
internal readonly unsafe struct TrainedFilter(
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
        SpreadTaps<TLanes, T>(classes + (x / FilterStrip.Side), taps);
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
