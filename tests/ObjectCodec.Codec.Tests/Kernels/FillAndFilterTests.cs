using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Kernels;

public class FillAndFilterTests
{
    private static readonly (int X, int Y)[] Neighbours = [(1, 0), (0, 1), (1, 1), (-1, 1), (2, 0), (0, 2)];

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
    public void The_loop_filter_equals_its_scalar_twin() => TestPicture.ForSeeds(100, (random, seed) =>
    {
        using var picture = TestPicture.Any(random);
        StepMap? regions = random.Next(2) == 0 ? null : new StepMap(picture.Shape.Box);
        (picture.Texture, picture.StepIndices[0]) =
            (new WaveletTexture(1) { Regions = regions }, random.Next(Quantiser.MaxIndex + 1));
        for (int at = 0; regions?.Offsets is { } offsets && at < offsets.Width * offsets.Height; at++)
        {
            offsets[at % offsets.Width, at / offsets.Width] = (byte)random.Next(StepMap.MaxOffset + 1);
        }

        int reduction = random.Next(3), swing = 1 << random.Next(3, Samples.Bits + 1),
            floor = random.Next(2) == 0 ? Samples.Min : Samples.Max + 1 - swing;
        var filter = new LoopFilter(random.Next(LoopFilter.MaxReach + 1),
            [.. Grid.Noise(random, LoopFilter.TapCount, 1, -LoopFilter.MaxTap, LoopFilter.MaxTap).Values]);
        var mask = Enumerable.Range(0, reduction).Aggregate(TestPicture.Mask(picture.Shape), (larger, _) => larger.Halve());
        var samples = Grid.Noise(random, mask.Width, mask.Height, floor, floor + swing - 1);
        var target =
            new SamplePlane(samples.ToPlane<short>(), picture.Shape.Box.Reduce(reduction, reduction), reduction, reduction);

        filter.Apply(picture, 0, target, picture.Shape.Mask is null ? null : mask.ToPlane<byte>(), reduction);

        Grid.Of(target.Samples).ShouldBe(samples.Map((x, y) => mask.Has(x, y) ? Filter(x, y) : samples[x, y]), seed);

        int Filter(int x, int y)
        {
            int offset = regions?.Offsets[(x << reduction) >> StepMap.CellLog2, (y << reduction) >> StepMap.CellLog2] ?? 0;
            int index = picture.StepIndices[0] + (offset * StepMap.Spacing) - (12 * reduction);
            int threshold = LoopFilter.Threshold(index, filter.Reach), sum = samples[x, y];
            for (int tap = 0; tap < LoopFilter.TapCount; tap++)
            {
                var (dx, dy) = Neighbours[tap];
                int pair =
                    Tent(samples.Clamped(x + dx, y + dy) - samples[x, y]) + Tent(samples.Clamped(x - dx, y - dy) - samples[x, y]);
                sum += ((pair * filter.Taps[tap]) + 32) >> 6;
            }

            return Grid.ClampSample(sum);

            int Tent(int difference) =>
                Math.Sign(difference) * Math.Clamp(threshold - (Math.Abs(difference) / 2), 0, Math.Abs(difference));
        }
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
