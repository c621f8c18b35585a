using ObjectCodec.Bitstream;
using ObjectCodec.Codec.Tests.Shape;
using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Kernels;

internal static class TestPicture
{
    /// <summary>A grey intra picture of any size and shape, without texture; every fourth fills its canvas.</summary>
    public static PictureSyntax Any(Random random, bool lossless = false)
    {
        var format = new VideoFormat(Grid.AnySide(random, 130), Grid.AnySide(random, 70))
        {
            Layout = PixelLayout.Gray,
            BitDepth = 8 + (2 * random.Next(3)),
        };
        var header = new ObjectHeader(0, format.Width, format.Height, CodingTools.Shape | (lossless ? CodingTools.Lossless : 0));
        var setup = new ObjectSetup(new StreamHeader(format, random.Next(1, 5), 1, random.Next(1, 5)), header);
        return new PictureSyntax(setup, 0) { Shape = AnyShape(random, format.Width, format.Height) };
    }

    public static ObjectShape AnyShape(Random random, int width, int height) =>
        random.Next(4) == 0 ? ObjectShape.Whole(width, height) : TestMask.Any(random, width, height).ToShape();

    /// <summary>The shape over its box.</summary>
    public static Grid Mask(ObjectShape shape) =>
        new(shape.Box.Width, shape.Box.Height,
            (x, y) => shape.Contains(shape.Box.X + x, shape.Box.Y + y) ? ObjectShape.Inside : 0);

    /// <summary>Runs a property for each of some seeds, with noise in the pool.</summary>
    public static void ForSeeds(int count, Action<Random, string> check)
    {
        using var noise = DirtyPool.Fill(count);
        for (int seed = 0; seed < count; seed++)
        {
            check(new Random(seed), $"seed {seed}");
        }
    }
}
