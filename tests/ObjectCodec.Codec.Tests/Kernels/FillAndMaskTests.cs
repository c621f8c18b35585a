using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Kernels;

public class FillAndMaskTests
{
    [Test]
    public void The_smooth_fill_equals_its_scalar_twin() => TestPicture.ForSeeds(100, (random, seed) =>
    {
        var mask = TestPicture.Mask(TestPicture.AnyShape(random, Grid.AnySide(random, 140), Grid.AnySide(random, 40)));
        mask = random.Next(20) == 0 ? mask.Map((_, _) => 0) : mask;
        var samples = Grid.Noise(random, mask.Width, mask.Height);
        using var plane = samples.ToPlane<short>();

        SmoothFill.Fill(plane, mask.ToPlane<byte>());

        Grid.Of(plane).ShouldBe(Fill(samples, mask), seed);
    });

    [Test]
    public void Smaller_masks_equal_their_scalar_twins() => TestPicture.ForSeeds(100, (random, seed) =>
    {
        using var shape = TestPicture.AnyShape(random, Grid.AnySide(random, 300), Grid.AnySide(random, 20));
        var mask = TestPicture.Mask(shape);
        for (int reduction = 0; reduction < 4; reduction++, mask = mask.Halve())
        {
            int shiftY = random.Next(2);
            var covered = new Grid((mask.Width + 1) / 2, (mask.Height + shiftY) >> shiftY, (x, y) =>
                Enumerable.Range(0, 4).Any(corner => mask.Has((2 * x) + (corner % 2), (y << shiftY) + (shiftY * corner / 2)))
                    ? ObjectShape.Inside : 0);

            using var reduced = Masks.Of(shape, reduction);

            Grid.Of(reduced).ShouldBe(mask, seed);
            Grid.Of(Masks.Cover(reduced, shiftY)).ShouldBe(covered, seed);
        }
    });

    [Test]
    public void Taking_one_shape_from_another_equals_its_scalar_twin() => TestPicture.ForSeeds(100, (random, seed) =>
    {
        int width = Grid.AnySide(random, 200), height = Grid.AnySide(random, 40);
        using var shape = TestPicture.AnyShape(random, width, height);
        using var removed = TestPicture.AnyShape(random, width, height);
        var mask = TestPicture.Mask(shape);

        using var left = Masks.Without(shape, removed);

        Grid.Of(left).ShouldBe(mask.Map((x, y) => removed.Contains(shape.Box.X + x, shape.Box.Y + y) ? 0 : mask[x, y]), seed);
    });

    [Test]
    public void A_shape_has_as_many_coefficients_as_pixels() => TestPicture.ForSeeds(60, (random, seed) =>
    {
        using var picture = TestPicture.Any(random);

        Grid.Of(picture.Support(0).Coefficients).Values.Sum().Should().Be(TestPicture.Mask(picture.Shape).Values.Sum(), seed);
    });

    private static Grid Fill(Grid samples, Grid mask)
    {
        if (samples.Width * samples.Height == 1)
        {
            return samples.Inside(mask);
        }

        static int? Mean(int? a, int? b) => ((a ?? b) + (b ?? a)) >> 1;
        static int Nearer(int near, int far) => ((3 * near) + far + 2) >> 2;
        int? Known(int x, int y) => mask.Has(x, y) ? samples[x, y] : null;
        int? Coarse(int x, int y) => Mean(
            Mean(Known(2 * x, 2 * y), Known(2 * x, (2 * y) + 1)),
            Mean(Known((2 * x) + 1, 2 * y), Known((2 * x) + 1, (2 * y) + 1)));
        var coarse =
            Fill(mask.Halve().Map((x, y) => Coarse(x, y) ?? 0), mask.Halve().Map((x, y) => Coarse(x, y) is null ? 0 : 1));
        int Down(int column, int y) =>
            Nearer(coarse.Clamped(column, y / 2), coarse.Clamped(column, (y / 2) + (y % 2 == 0 ? -1 : 1)));
        return samples.Map((x, y) => Known(x, y) ?? Nearer(Down(x / 2, y), Down((x / 2) + (x % 2 == 0 ? -1 : 1), y)));
    }
}
