using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Transforms the difference between a plane and its prediction.</summary>
internal static unsafe class WaveletAnalysis
{
    /// <summary>
    /// The coefficients in their layout, 0 where there is none. There is a prediction for each loop, largest first; with a
    /// reduction, the levels finer than the largest are the source's own.
    /// </summary>
    public static Plane<int> Transform(
        Plane<short> source, ReadOnlySpan<SamplePlane> loops, int reduction, PlaneSupport support, int dropBits, bool lossless)
    {
        int smallest = reduction + loops.Length - 1;
        var layout = support.Layout;
        var bands = new Plane<int>(layout.Width, layout.Height + 1).Clear();
        Plane<int> low = default;
        for (int level = 1; level <= layout.Levels; level++)
        {
            var (width, height) = layout.LowSize(level);
            using var larger = low;
            low = new Plane<int>(width, height);
            var store = new BandStore(layout, level, low, bands);
            using (var transform = new WaveletLevel(support, level, lossless))
            {
                if (level == 1)
                {
                    Plane<short>? prediction = smallest == 0 ? loops[0].Samples : null;
                    transform.Analyse(new DifferenceRows(source, prediction, support.Mask(0), dropBits), store);
                }
                else
                {
                    transform.Analyse(new ValueRows(larger), store);
                }
            }

            // Drift-free: the source goes down alone, and each size's prediction is taken from the bands that it predicts.
            if (level > reduction && level <= smallest)
            {
                var loop = loops[level - 1 - reduction].Samples;
                using var predicted = WaveletSynthesis.PredictedBands(support, level, loop, dropBits, lossless);
                for (int orientation = 1; orientation < 4; orientation++)
                {
                    var band = layout.Band(level, orientation);
                    for (int y = band.Y; y < band.Bottom; y++)
                    {
                        Subtract(bands.Row(y) + band.X, predicted.Row(y) + band.X, band.Width);
                    }
                }
            }

            if (level == smallest)
            {
                using var scratch = new Plane<int>(width, 1);
                var predicted = new DifferenceRows(loops[^1].Samples, null, support.Mask(level), dropBits);
                for (int y = 0; y < height; y++)
                {
                    Subtract(low.Row(y), predicted.Read(y, scratch.Origin), width);
                }
            }
        }

        low.At(0, 0).CopyTo(bands, low.Width, low.Height);
        low.Dispose();
        return bands;
    }

    /// <summary>A plane as it would be at a smaller size, if nothing were lost.</summary>
    public static Plane<short> LowBand(Plane<short> source, PlaneSupport support, int reduction)
    {
        using var larger = reduction > 1 ? LowBand(source, support, reduction - 1) : source.Borrow();
        var (width, height) = support.Layout.LowSize(reduction);
        var low = new Plane<short>(width, height);
        using var transform = new WaveletLevel(support, reduction, reversible: false);
        transform.Analyse(new DifferenceRows(larger, null, support.Mask(reduction - 1), 0), new LowStore(low));
        return low;
    }

    private static void Subtract(int* values, int* less, int count)
    {
        int x = 0;
        for (; x + Vector<int>.Count <= count; x += Vector<int>.Count)
        {
            (Vector.Load(values + x) - Vector.Load(less + x)).Store(values + x);
        }

        for (; x < count; x++)
        {
            values[x] -= less[x];
        }
    }

    private readonly struct LowStore(Plane<short> low) : IBandSink
    {
        public void Write(int orientation, int y, int* row, int count)
        {
            for (int x = 0; orientation == 0 && x < count; x += Vector<short>.Count)
            {
                var samples = Vector.NarrowWithSaturation(Vector.Load(row + x), Vector.Load(row + x + Vector<int>.Count));
                Rows.ClampToSamples(samples).Store(low.Row(y) + x);
            }
        }
    }
}
