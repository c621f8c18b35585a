using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>How well one 16x16 cell is predicted, measured at half size between sources.</summary>
/// <param name="Pixels">How many of its 64 half-size pixels are inside the shape.</param>
/// <param name="Detail">Its SATD about its own mean.</param>
/// <param name="Error">Its SATD from its best prediction; at most <paramref name="Detail"/>.</param>
/// <param name="Sources">The references of that prediction.</param>
internal readonly record struct CellFit(int Pixels, int Detail, int Error, Sources Sources);

/// <summary>A first look at a picture, which needs no reconstruction and so can run ahead of the coding.</summary>
internal sealed unsafe class PictureAnalysis : IDisposable
{
    private const int Size = 8;

    /// <summary>Prediction that leaves more than this share of the detail saves too little to be a match.</summary>
    private const double NewSceneError = 0.93;

    private Two<Plane<MotionVector>> vectors;
    private int referenceCount;
    private long detail;
    private long error;

    public Plane<CellFit> Cells { get; private set; }

    /// <summary>How many times each cell's error counts, once a <see cref="QualityPlan"/> has weighed the picture.</summary>
    public Plane<float> Weights { get; private set; }

    /// <summary>Whether the references are of no use, as after a cut.</summary>
    public bool IsNewScene => referenceCount == 0 || error > NewSceneError * detail;

    /// <summary>A vector per cell toward a reference.</summary>
    public ref readonly Plane<MotionVector> Vectors(int reference) => ref vectors[reference];

    public void Analyse(EncoderPicture picture)
    {
        ref readonly var half = ref picture.Pyramid[1];
        (referenceCount, detail, error) = (picture.References.Length, 0, 0);
        JobGraph.For(referenceCount, picture.Source.Shape.Box, new Searching(picture));
        Cells = new Plane<CellFit>(half.Pixels.Width / Size, half.Pixels.Height / Size);
        Weights = new Plane<float>(Cells.Width, Cells.Height);
        using var buffers = new Plane<byte>(32, 3 * (Size + 1));
        for (int y = 0; y < Cells.Height; y++)
        {
            for (int x = 0; x < Cells.Width; x++)
            {
                var cell = Cells[x, y] = Fit(picture, x, y, buffers);
                (detail, error) = (detail + cell.Detail, error + cell.Error);
            }
        }
    }

    /// <summary>How many times the picture's error counts, on average over its shape.</summary>
    public float MeanWeight()
    {
        double sum = 0, count = 0;
        for (int y = 0; y < Cells.Height; y++)
        {
            for (int x = 0; x < Cells.Width; x++)
            {
                (sum, count) = Cells[x, y].Pixels > 0 ? (sum + Weights[x, y], count + 1) : (sum, count);
            }
        }

        return (float)(sum / count);
    }

    public void Dispose()
    {
        Cells.Dispose();
        Weights.Dispose();
        vectors[0].Dispose();
        vectors[1].Dispose();
    }

    private CellFit Fit(EncoderPicture picture, int x, int y, View<byte> buffers)
    {
        ref readonly var half = ref picture.Pyramid[1];
        int left = x * Size, top = y * Size, pixels = half.Count(left, top, Size, Size);
        if (pixels == 0)
        {
            return default;
        }

        View<byte> source = half.Pixels.At(left, top), mask = half.MaskAt(left, top), first = default;
        var flat = SearchImage.Level(half.Mean(left, top, Size, Size, pixels));
        int own = BlockCost.Satd(source, flat, mask, Size, Size) + 1 + (pixels / 8);
        var fit = new CellFit(pixels, own, own, Sources.None);
        for (int index = 0; index < referenceCount; index++)
        {
            var vector = vectors[index][x, y];
            int quarterX = (4 * (half.Box.X + left)) + (vector.X >> 3), quarterY = (4 * (half.Box.Y + top)) + (vector.Y >> 3);
            var buffer = buffers.At(0, index * (Size + 1));
            var match = CoarseMotion.Sample(picture.References[index].Pyramid[1], quarterX, quarterY, buffer);
            Consider(match, (Sources)(1 << index));
            if (index == 1)
            {
                BlockCost.Average(first, match, buffers.At(0, 2 * (Size + 1)), Size, Size);
                Consider(buffers.At(0, 2 * (Size + 1)), Sources.Both);
            }

            first = match;
        }

        return fit;

        void Consider(View<byte> prediction, Sources sources)
        {
            int satd = BlockCost.Satd(source, prediction, mask, Size, Size);
            if (satd < fit.Error || (satd == fit.Error && sources == Sources.Both))
            {
                fit = fit with { Error = satd, Sources = sources };
            }
        }
    }

    private readonly struct Searching(EncoderPicture picture) : ILoopBody
    {
        public void Run(int part) =>
            picture.Analysis.vectors[part] = CoarseMotion.Find(picture.Pyramid, picture.References[part].Pyramid);
    }
}
