using ObjectCodec.Core;
using ObjectCodec.Encoding;

namespace ObjectCodec.Codec.Tests.Kernels;

public unsafe class SmallKernelTests
{
    [Test]
    public void Cleaning_a_residual_equals_its_scalar_twin() => TestPicture.ForSeeds(60, (random, seed) =>
    {
        var source = Grid.Noise(random, Grid.AnySide(random, 70), Grid.AnySide(random, 12));
        var prediction = Grid.Noise(random, source.Width, source.Height);
        int threshold = random.Next(5000);
        static Grid Squares(Grid values, int way, Func<int, int> rule) => values.Map((x, y) =>
            rule(values[x, y] + values.Clamped(x + way, y) + values.Clamped(x, y + way) + values.Clamped(x + way, y + way)));

        using var cleaned = ResidualCleaner.Clean(source.ToPlane<short>(), prediction.ToPlane<short>(), threshold);

        var marked = source.Map((x, y) => Math.Abs(source[x, y] - prediction[x, y]) > threshold ? 1 : 0);
        var opened = Squares(Squares(marked, 1, sum => sum == 4 ? 1 : 0), -1, sum => sum > 0 ? 1 : 0);
        var quarters = Squares(Squares(opened, 1, sum => sum), -1, sum => Math.Min(sum, 4));
        Grid.Of(cleaned).ShouldBe(
            source.Map((x, y) => prediction[x, y] + ((((source[x, y] - prediction[x, y]) * quarters[x, y]) + 2) >> 2)), seed);
    });

    [Test]
    public void A_model_gives_a_field_what_it_gives_each_pixel() => TestPicture.ForSeeds(40, (random, seed) =>
    {
        int Slope() => random.Next(-AffineModel.SlopeLimit, AffineModel.SlopeLimit + 1);
        int Shift() => random.Next(-MotionVector.Limit, MotionVector.Limit + 1);
        var model =
            new AffineModel(random.Next(4000), random.Next(4000), new(Shift(), Shift()), Slope(), Slope(), Slope(), Slope());
        var box = new Box(16 * random.Next(100), 16 * random.Next(100), Grid.AnySide(random, 70), 3);

        using var field = DisplacementField.Of(model, box);

        Grid.Of(field.X).ShouldBe(new Grid(box.Width, box.Height, (x, y) => model.At(box.X + x, box.Y + y).X), seed);
        Grid.Of(field.Y).ShouldBe(new Grid(box.Width, box.Height, (x, y) => model.At(box.X + x, box.Y + y).Y), seed);
    });

    [Test]
    public void The_portable_power_and_logarithm_are_close_to_the_true_ones()
    {
        for (double exponent = -30; exponent < 30; exponent += 0.037)
        {
            double power = Math.Pow(2, exponent);
            Portable.Exp2(exponent).Should().BeApproximately(power, 1e-6 * power);
            Portable.Log2(power).Should().BeApproximately(exponent, 1e-6);
        }
    }

    [Test]
    public void A_stale_or_borrowed_handle_does_not_free_another_plane()
    {
        var first = new Plane<byte>(100, 100);
        first.Dispose();
        using var second = new Plane<byte>(100, 100);

        first.Dispose();
        second.Borrow().Dispose();

        using var third = new Plane<byte>(100, 100);
        ((nint)third.Origin).Should().NotBe((nint)second.Origin);
    }
}
