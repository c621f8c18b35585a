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

    public PictureAnalysis(EncoderPicture picture)
    {
        var half = picture.Pyramid![1];
        Vectors = new Plane<MotionVector>[picture.References.Length];
        JobGraph.For(Vectors.Length, index => Vectors[index] = CoarseMotion.Find(picture.Pyramid, picture.References[index].Pyramid!));
        Cells = new Plane<CellFit>(half.Pixels.Width / Size, half.Pixels.Height / Size);
        using var buffers = new Plane<byte>(32, 3 * (Size + 1));
        for (int y = 0; y < Cells.Height; y++)
        {
            for (int x = 0; x < Cells.Width; x++)
            {
                var cell = Cells[x, y] = Fit(picture, x, y, buffers);
                Detail += cell.Detail;
                Error += cell.Error;
            }
        }
    }

    /// <summary>For each reference, a vector per cell.</summary>
    public Plane<MotionVector>[] Vectors { get; }

    public Plane<CellFit> Cells { get; }

    public long Detail { get; }

    public long Error { get; }

    /// <summary>Whether the references are of no use, as after a cut.</summary>
    public bool IsNewScene => Vectors.Length == 0 || Error > NewSceneError * Detail;

    public void Dispose()
    {
        Cells.Dispose();
        Array.ForEach(Vectors, field => field.Dispose());
    }

    private CellFit Fit(EncoderPicture picture, int x, int y, Plane<byte> buffers)
    {
        var half = picture.Pyramid![1];
        int left = x * Size, top = y * Size, pixels = half.Count(left, top, Size, Size);
        if (pixels == 0)
        {
            return default;
        }

        View<byte> source = half.Pixels.At(left, top), mask = half.MaskAt(left, top), first = default;
        var flat = SearchImage.Level(half.Mean(left, top, Size, Size, pixels));
        int detail = BlockCost.Satd(source, flat, mask, Size, Size) + 1 + (pixels / 8);
        var fit = new CellFit(pixels, detail, detail, Sources.None);
        for (int index = 0; index < Vectors.Length; index++)
        {
            var vector = Vectors[index][x, y];
            int quarterX = (4 * (half.Box.X + left)) + (vector.X >> 3), quarterY = (4 * (half.Box.Y + top)) + (vector.Y >> 3);
            var buffer = buffers.At(0, index * (Size + 1));
            var match = CoarseMotion.Sample(picture.References[index].Pyramid![1], quarterX, quarterY, buffer);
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
            int error = BlockCost.Satd(source, prediction, mask, Size, Size);
            if (error < fit.Error || (error == fit.Error && sources == Sources.Both))
            {
                fit = fit with { Error = error, Sources = sources };
            }
        }
    }
}
