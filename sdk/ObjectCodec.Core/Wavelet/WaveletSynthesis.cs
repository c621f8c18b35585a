using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>Dequantises one plane's coefficients, transforms them back and adds them to the prediction.</summary>
internal readonly unsafe struct WaveletSynthesis(PictureSyntax picture, WaveletTexture texture, int plane)
{
    private const int MaxValue = 1 << 19;

    private readonly PlaneCoefficients coefficients = texture.Planes[plane];
    private readonly bool lossless = picture.Setup.IsLossless;
    private readonly int dropBits = picture.Setup.ResidualShift(plane);

    public void AddTo(ReadOnlySpan<SamplePlane> loops, int reduction)
    {
        int smallest = reduction + loops.Length - 1;
        var prediction = loops[^1].Samples;
        if (loops.Length == 1 && coefficients.BitPlanes == 0)
        {
            new AddingRows(prediction, dropBits).Add(null);
            return;
        }

        var support = picture.Support(plane);
        var low = LowBand(support.Layout);
        for (int level = support.Layout.Levels; level > smallest; level--)
        {
            if (level == smallest + 1 && loops.Length == 1 && (low is not null || !coefficients.Blocks(level).IsEmpty))
            {
                Synthesise(support, level, low, null, new AddingRows(prediction, dropBits));
                return;
            }

            low = Synthesise(support, level, low, null);
        }

        if (loops.Length == 1)
        {
            new AddingRows(prediction, dropBits).Add(low);
            low?.Dispose();
            return;
        }

        // Drift-free: each size takes its low band, unclipped, from the size below, and only its high bands from its own loop.
        var values = Sum(low, new DifferenceRows(prediction, null, support.Mask(smallest), dropBits), prediction);
        Replace(values, support.Mask(smallest), prediction);
        for (int level = smallest; level > reduction; level--)
        {
            prediction = loops[level - 1 - reduction].Samples;
            using var bands = PredictedBands(support, level, prediction, dropBits, lossless);
            values = Synthesise(support, level, values, bands)!.Value;
            Replace(values, support.Mask(level - 1), prediction);
        }

        values.Dispose();
    }

    /// <summary>The high bands of one level of a prediction, at their places in the layout.</summary>
    public static Plane<int> PredictedBands(PlaneSupport support, int level, Plane<short> prediction, int dropBits, bool lossless)
    {
        var (width, height) = support.Layout.Pitch(level - 1);
        var bands = new Plane<int>(width, height);
        using var transform = new WaveletLevel(support, level, lossless);
        var rows = new DifferenceRows(prediction, null, support.Mask(level - 1), dropBits);
        transform.Analyse(rows, new BandStore(support.Layout, level, bands, bands));
        return bands;
    }

    private static Plane<int> Sum(Plane<int>? low, DifferenceRows predicted, Plane<short> size)
    {
        var residual = low ?? new Plane<int>(size.Width, size.Height).Clear();
        using var scratch = new Plane<int>(size.Width, 1);
        for (int y = 0; y < size.Height; y++)
        {
            int* row = predicted.Read(y, scratch.Origin), to = residual.Row(y);
            for (int x = 0; x < size.Width; x += Vector<int>.Count)
            {
                (Vector.Load(to + x) + Vector.Load(row + x)).Store(to + x);
            }
        }

        return residual;
    }

    private void Replace(Plane<int> values, Plane<byte> mask, Plane<short> samples)
    {
        for (int y = 0; y < samples.Height; y++)
        {
            short* row = samples.Row(y);
            for (int x = 0; x < samples.Width; x += Vector<short>.Count)
            {
                Vector.AndNot(Vector.Load(row + x), Rows.LoadMask(mask.Row(y) + x)).Store(row + x);
            }
        }

        new AddingRows(samples, dropBits).Add(values);
    }

    private Plane<int>? LowBand(SubbandLayout layout)
    {
        int level = layout.Levels + 1;
        if (coefficients.Blocks(level).IsEmpty)
        {
            return null;
        }

        var (width, height) = layout.LowSize(layout.Levels);
        var low = new Plane<int>(width, height).Clear();
        foreach (ref var block in coefficients.Blocks(level))
        {
            int step = Step(layout.Levels, 0, block.X, block.Y), missing = coefficients.MissingPlanes(level);
            for (int i = 0; i < 4; i++)
            {
                if (block.Values[i] != 0)
                {
                    low[(2 * block.X) + (i & 1), (2 * block.Y) + (i >> 1)] = Dequantise(block.Values[i], step, missing);
                }
            }
        }

        return low;
    }

    /// <summary>Returns the next larger low band, or null while everything is 0.</summary>
    private Plane<int>? Synthesise(PlaneSupport support, int level, Plane<int>? low, Plane<int>? predicted)
    {
        if (low is null && coefficients.Blocks(level).IsEmpty)
        {
            return null;
        }

        var (width, height) = support.Layout.LowSize(level - 1);
        var larger = new Plane<int>(width, height);
        Synthesise(support, level, low, predicted, new ValueRows(larger));
        return larger;
    }

    private void Synthesise<TSink>(PlaneSupport support, int level, Plane<int>? low, Plane<int>? predicted, TSink sink)
        where TSink : IRowSink
    {
        var blocks = coefficients.Blocks(level);
        var (pitchX, pitchY) = support.Layout.Pitch(level);
        using var values = blocks.IsEmpty ? default : new Plane<SparseBlock>(blocks.Length, 1);
        using var firstInRow = blocks.IsEmpty ? default : new Plane<int>(2 * pitchY, 1).Fill(-1);
        int missing = coefficients.MissingPlanes(level);
        ReadOnlySpan<int> steps = blocks.IsEmpty ? [] : [0, Step(level, 1, 0, 0), Step(level, 2, 0, 0), Step(level, 3, 0, 0)];
        for (int i = 0; i < blocks.Length; i++)
        {
            ref var block = ref blocks[i];
            int across = 2 * block.X >= pitchX ? 1 : 0, down = 2 * block.Y >= pitchY ? 1 : 0;
            int x = block.X - (across * pitchX / 2), orientation = across + (2 * down);
            int step = texture.Regions is null ? steps[orientation] : Step(level, orientation, x, block.Y - (down * pitchY / 2));
            ref var sparse = ref values[i, 0];
            ref int first = ref firstInRow[(2 * block.Y) + across, 0];
            (sparse.Column, sparse.Next, first) = (2 * x, first, i);
            for (int k = 0; k < 4; k++)
            {
                sparse.Values[k] = Dequantise(block.Values[k], step, missing);
            }
        }

        using var transform = new WaveletLevel(support, level, lossless);
        View<int> lowBand = low.GetValueOrDefault(), highBands = predicted.GetValueOrDefault();
        transform.Synthesise(new Bands(lowBand, highBands, values.Origin, firstInRow.Origin, pitchX, pitchY), sink);
        low?.Dispose();
    }

    private int Step(int level, int orientation, int x, int y)
    {
        var format = picture.Setup.Format;
        int offset = texture.Regions?.ForBlock(x, y, level + 1 + format.ShiftX(plane), level + 1 + format.ShiftY(plane)) ?? 0;
        return Quantiser.BandStep(
            picture.StepIndices[plane] + texture.StepOffset + (offset * StepMap.Spacing), level, orientation);
    }

    /// <summary>Bit planes that are missing are taken as a little under half full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Dequantise(int value, int step, int missingPlanes)
    {
        int sign = value >> 31, present = value != 0 ? -1 : 0;
        long sixteenths = ((long)((value ^ sign) - sign) << 4) + (6 * ((1 << missingPlanes) - 1) & present);
        long magnitude = lossless
            ? sixteenths >> 4
            : ((sixteenths * step) + (1 << (Quantiser.StepBits + 3))) >> (Quantiser.StepBits + 4);
        return ((int)Math.Min(magnitude, MaxValue) ^ sign) - sign;
    }

    /// <summary>A dequantised block in the chain of its band's row.</summary>
    private struct SparseBlock
    {
        public int Column;
        public int Next;
        public Four<int> Values;
    }

    /// <summary>The low band and the predicted high bands have no origin if they are all 0.</summary>
    private readonly struct Bands(
        View<int> low, View<int> predicted, SparseBlock* blocks, int* firstInRow, int pitchX, int pitchY)
        : IBandSource
    {
        public bool Read(int orientation, int y, int* row, int count)
        {
            var dense = orientation == 0 ? low : predicted;
            y += (orientation >> 1) * pitchY;
            if (dense.Origin != null)
            {
                new Span<int>(dense.Row(y) + ((orientation & 1) * pitchX), count).CopyTo(new Span<int>(row, count));
            }

            int first = orientation == 0 || blocks == null ? -1 : firstInRow[(y & ~1) + (orientation & 1)], half = 2 * (y & 1);
            for (int i = first; i >= 0; i = blocks[i].Next)
            {
                row[blocks[i].Column] += blocks[i].Values[half];
                row[blocks[i].Column + 1] += blocks[i].Values[half + 1];
            }

            return dense.Origin != null || first >= 0;
        }
    }
}
