using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Moves a neighbouring source onto a picture, by overlapped 16x16 blocks.</summary>
internal sealed class Alignment
{
    private const int Cell = 1 << CoarseMotion.CellLog2;

    /// <summary>What a quarter pixel of distance from the coarse motion costs, in SAD.</summary>
    private const float Drag = 4;

    private readonly AffineModel[] models = [default];
    private readonly int[] distances = [0];
    private readonly ReferencePicture[] references = [default];
    private SamplePlane[] planes = [];
    private BlockMotion? blocks;

    /// <summary>The moved planes, for the caller to release.</summary>
    public SamplePlane[] Planes => planes;

    public void Align(EncoderPicture picture, EncoderPicture neighbour)
    {
        var (source, shape) = (picture.Source.Planes, picture.Source.Shape);
        (distances[0], references[0]) =
            (picture.Position - neighbour.Position, new(neighbour.Source.Shape, neighbour.Source.Planes));
        var geometry = new PictureGeometry(shape, models, distances);
        using var coarse = CoarseMotion.Find(picture.Pyramid, neighbour.Pyramid);
        using var reference = new SearchReference(neighbour.Source.Planes[0]);
        using var motion = blocks = blocks?.Renew(geometry, source.Length) ?? new BlockMotion(geometry, source.Length);
        using var buffers = new Plane<byte>(Cell, 2 * Cell);
        for (int y = 0; y < shape.Box.Height; y += Cell)
        {
            for (int x = 0; x < shape.Box.Width; x += Cell)
            {
                var block = new Block(x, y, CoarseMotion.CellLog2);
                if (motion.Field.IsCoded(block))
                {
                    var vector = Refine(picture.Pyramid[0], block, coarse[x / Cell, y / Cell], reference, buffers);
                    motion.Field.Set(block, BlockMode.Moved(Sources.First, vector, default), isMerged: false);
                }
            }
        }

        motion.ListLeaves();
        Reuse.Cleared(ref planes, source.Length);
        for (int plane = 0; plane < planes.Length; plane++)
        {
            planes[plane] = SamplePlane.Over(shape.Box, source[plane].ShiftX, source[plane].ShiftY);
        }

        motion.Predict(geometry, references, planes);
    }

    private static MotionVector Refine(
        SearchImage image, Block block, MotionVector start, SearchReference reference, View<byte> buffers)
    {
        int width = Math.Min(block.Size, image.Pixels.Width - block.X);
        int height = Math.Min(block.Size, image.Pixels.Height - block.Y);
        var area = new Box(image.Box.X + block.X, image.Box.Y + block.Y, width, height);
        var own = new SadBlock(image.Pixels.At(block.X, block.Y), image.MaskAt(block.X, block.Y), width, height);
        var (best, bestCost) = (start, float.MaxValue);
        Try(start);
        Try(default);
        foreach (int size in (ReadOnlySpan<int>)[8, 4, 4])
        {
            _ = Try(best + new MotionVector(size, 0)) || Try(best - new MotionVector(size, 0));
            _ = Try(best + new MotionVector(0, size)) || Try(best - new MotionVector(0, size));
        }

        return best;

        bool Try(MotionVector vector)
        {
            var match = reference.Locate(area, vector, buffers, Cell);
            float cost = own.Sad(match)
                + (Drag * Math.Min(Math.Abs(vector.X - start.X) + Math.Abs(vector.Y - start.Y), 16) / 4);
            bool better = cost < bestCost;
            (best, bestCost) = better ? (vector, cost) : (best, bestCost);
            return better;
        }
    }
}
