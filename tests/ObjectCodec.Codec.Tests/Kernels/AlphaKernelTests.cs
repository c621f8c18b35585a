using ObjectCodec.Core;
using ObjectCodec.Encoding;

namespace ObjectCodec.Codec.Tests.Kernels;

public unsafe class AlphaKernelTests
{
    [Test]
    public void Blending_equals_its_scalar_twin([Values(8, 10, 12)] int depth) => TestPicture.ForSeeds(60, (random, seed) =>
    {
        const int Own = 0, Front = 1, Under = 2, Behind = 3;
        long max = (1 << depth) - 1;
        var levels = Levels(random, Grid.AnySide(random, 300), 4, depth);
        var mask = new Grid(levels.Width, 1, (x, _) => levels[x, Front] > 0 || random.Next(2) == 0 ? ObjectShape.Inside : 0);
        using var rows = ToSamples(levels, depth).ToPlane<short>();
        using var marks = mask.ToPlane<byte>();
        var over = new AlphaOver(depth);

        over.Blend(rows.Row(Own), rows.Row(Front), marks.Origin, rows.Row(Under), rows.Row(Behind), levels.Width);
        over.Blend(rows.Row(Front), rows.Row(Front), marks.Origin, rows.Row(Behind), rows.Row(Behind), levels.Width);

        var expected = levels.Map((x, row) =>
        {
            long front = levels[x, Front], through = levels[x, Behind] * (max - front), total = (front * max) + through;
            return (int)(row is Own or Front ? levels[x, row]
                : levels[x, Behind] == 0 && mask.Has(x, 0) ? levels[x, row - Under]
                : front == 0 ? levels[x, row]
                : row == Behind ? (total + (max / 2)) / max
                : ((levels[x, Own] * front * max) + (levels[x, Under] * through) + (total / 2)) / total);
        });
        Grid.Of(rows).ShouldBe(ToSamples(expected, depth), seed);
    });

    [Test]
    public void Chroma_takes_the_largest_alpha_of_its_pixels() => TestPicture.ForSeeds(40, (random, seed) =>
    {
        var alpha = Grid.Noise(random, Grid.AnySide(random, 100), 2);
        using var rows = alpha.ToPlane<short>();
        using var largest = new Plane<short>((alpha.Width + 1) / 2, 1);

        AlphaOver.Subsample(rows.Row(0), rows.Row(1), alpha.Width, largest.Origin);

        Grid.Of(largest).ShouldBe(
            new Grid(largest.Width, 1, (x, _) => Enumerable.Range(0, 4).Max(at => alpha.Clamped((2 * x) + (at % 2), at / 2))),
            seed);
    });

    [Test]
    public void Splitting_alpha_equals_its_scalar_twin([Values(8, 12)] int depth, [Values] bool keepsTransparent) =>
        TestPicture.ForSeeds(30, (random, seed) =>
        {
            var alpha = Levels(random, Grid.AnySide(random, 100), 1, depth);
            var mask = alpha.Map((_, _) => random.Next(2) * ObjectShape.Inside);
            using var samples = ToSamples(alpha, depth).ToPlane<short>();
            using Plane<byte> inside = mask.ToPlane<byte>(), visible = new(alpha.Width, 1), opaque = new(alpha.Width, 1);

            AlphaMasks.Split(samples.Origin, inside.Origin, visible.Origin, opaque.Origin, alpha.Width, depth, keepsTransparent);

            Grid.Of(visible).ShouldBe(mask.Map((x, _) => keepsTransparent || alpha[x, 0] > 0 ? mask[x, 0] : 0), seed);
            Grid.Of(opaque).ShouldBe(mask.Map((x, _) => alpha[x, 0] == (1 << depth) - 1 ? mask[x, 0] : 0), seed);
        });

    /// <summary>Levels of a depth, many of them at or next to its ends.</summary>
    private static Grid Levels(Random random, int width, int height, int depth) =>
        new(width, height, (_, _) => random.Next(4) switch
        {
            0 => random.Next(2),
            1 => (1 << depth) - 1 - random.Next(2),
            _ => random.Next(1 << depth),
        });

    private static Grid ToSamples(Grid levels, int depth) =>
        levels.Map((x, y) => (levels[x, y] << (Samples.Bits - depth)) + Samples.Min);
}
