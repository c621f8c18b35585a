using ObjectCodec.Core;
using ObjectCodec.Encoding;

namespace ObjectCodec.Codec.Tests.Field;

public class FieldMotionTests
{
    private const int Width = 126, Height = 94;
    private static readonly SmoothTexture Ground = new(1), Skin = new(2);
    private static readonly ObjectShape Whole = ObjectShape.Whole(Width, Height);

    [Test]
    public void Flow_finds_a_shift_of_several_pixels_to_a_fraction_of_one()
    {
        var flow = OpticalFlow.Between(
            FloatImage.Of(Render((x, y) => Ground.At(x + 5.5, y - 3.25)).Samples), FloatImage.Of(Render(Ground.At).Samples));
        var inner = from y in Enumerable.Range(12, Height - 24) from x in Enumerable.Range(12, Width - 24) select flow[x, y];
        inner.Average(v => double.Hypot(v.X - 5.5, v.Y + 3.25)).Should().BeLessThan(0.1);
    }

    [TestCase(true)]
    [TestCase(false)]
    public void A_square_that_moves_over_a_bending_ground_gets_its_own_region_and_vector(bool chain)
    {
        var geometry = new PictureGeometry(Whole, [default], [1]);
        var motion = Reread(
            Estimate(geometry, Scene(0), [Scene(-1)], chain ? OutlineStyle.Chain : OutlineStyle.Rectangles), geometry);

        using var field = motion.Displacements(geometry, 0);
        motion.Owners()[motion.Grid.CellAt(64, 48)].Should().NotBe(motion.Owners()[motion.Grid.CellAt(20, 20)]);
        motion.Regions.Skip(1).Should().OnlyContain(region => region.Outline is ChainOutline == chain);
        foreach (var (x, y, dx, dy) in new[] { (64, 48, -3, 2), (20, 20, Bend(20), 0), (110, 80, Bend(80), 0.0) })
        {
            double.Hypot((field[x, y].X / 16.0) - dx, (field[x, y].Y / 16.0) - dy).Should().BeLessThan(0.3);
        }
    }

    [TestCase(0, 0)]
    [TestCase(1, 0)]
    [TestCase(1, 1)]
    [TestCase(3, 3)]
    public void A_shaped_object_with_two_references_is_predicted_at_any_resolution(int shiftX, int shiftY)
    {
        byte[] mask = [.. Enumerable.Range(0, Width * Height)
            .Select(i => (byte)(double.Hypot((i % Width) - 70, (i / Width) - 56) < 28 ? 1 : 0))];
        using var shape = ObjectShape.FromMask(mask, Width, Height)!;
        var geometry = new PictureGeometry(shape, [new AffineModel(0, 0, new(16, 0), 0, 0, 0, 0), default], [1, -1]);
        var sent = Estimate(geometry, (x, y) => Ground.At(x, y), [(x, y) => Ground.At(x - 8, y), (x, y) => Ground.At(x + 8, y)]);

        // A shift by whole samples of every plane is exact whatever the filter.
        SamplePlane Small(int dx) => Render((x, y) => Ground.At(x + dx, y), Whole.Box, shiftX, shiftY);
        SamplePlane target = SamplePlane.Over(shape.Box, shiftX, shiftY), truth = Small(0);
        Reread(sent, geometry).Predict(geometry, [new(Whole, [Small(-8)]), new(Whole, [Small(8)])], [target]);
        var errors = from y in Enumerable.Range(target.Box.Y, target.Box.Height)
                     from x in Enumerable.Range(target.Box.X, target.Box.Width)
                     where shape.Contains(x << shiftX, y << shiftY)
                     select Math.Abs(target.Samples[x - target.Box.X, y - target.Box.Y] - truth.Samples[x, y]);
        errors.Average().Should().BeLessThan(Samples.Unit);
    }

    [TestCase(0, 0)]
    [TestCase(1, Warper.FullShare)]
    public void A_reference_from_another_shot_is_left_out(int good, int share)
    {
        Func<double, double, double> moved = (x, y) => Ground.At(x + 1, y);
        var geometry = new PictureGeometry(Whole, [default, default], [1, -1]);
        var motion = Reread(Estimate(geometry, Ground.At, good == 0 ? [moved, Skin.At] : [Skin.At, moved]), geometry);
        motion.CellShares().Should().OnlyContain(value => value == share);
    }

    [Test]
    public void Steady_motion_is_mirrored_to_the_second_reference()
    {
        var geometry = new PictureGeometry(Whole, [default, default], [1, -2]);
        var random = new Random(3);
        Func<double, double, double> Noisy(int t) => (x, y) => Ground.At(x + (t * Bend(y)), y) + random.Next(-6, 7);
        var motion = Reread(Estimate(geometry, Ground.At, [Noisy(-1), Noisy(2)]), geometry);
        motion.Regions[0].Coefficients[1]!.IsMirrored.Should().BeTrue();
        using var field = motion.Displacements(geometry, 1);
        (field[60, 80].X / 16.0).Should().BeApproximately(-2 * Bend(80), 0.25);
    }

    [Test]
    public void Rectangles_follow_an_L_and_ignore_a_speck()
    {
        var grid = new FieldGrid(Whole);
        byte[] Mask(Func<int, int, bool> inside) =>
            [.. Enumerable.Range(0, grid.Count).Select(i => (byte)(inside(i % grid.Columns, i / grid.Columns) ? 1 : 0))];
        static bool Letter(int x, int y) => x >= 3 && y is >= 2 and < 18 && x < (y < 12 ? 9 : 20);
        var painted = new byte[grid.Count];
        RectangleApproximation.Of(grid, Mask((x, y) => Letter(x, y) || (x, y) == (9, 5))).Paint(grid, painted, 1);
        painted.Should().Equal(Mask(Letter));
    }

    [TestCase(1, 1)]
    [TestCase(3, 70)]
    [TestCase(9, 2)]
    public void The_smallest_pictures_are_estimated_and_read_back(int width, int height)
    {
        var shape = ObjectShape.Whole(width, height);
        var geometry = new PictureGeometry(shape, [default], [1]);
        SamplePlane source = Render(Ground.At, shape.Box), target = SamplePlane.Over(shape.Box, 0, 0);
        ReferencePicture[] references = [new(shape, [source])];
        Reread(new FieldEstimator(4).Estimate(new FieldScene(geometry, source, references, 4)), geometry).Predict(
            geometry, references, [target]);
        target.Samples.Span(height - 1).ToArray().Should().Equal(source.Samples.Span(height - 1).ToArray());
    }

    [Test]
    public void The_overlay_has_a_regions_outline_and_its_vectors()
    {
        var grid = new FieldGrid(Whole);
        var regions = FieldRegion.Lay(grid, [new RectangleOutline([new Box(4, 4, 4, 4)])], 1);
        regions[1].Coefficients[0] = new FieldCoefficients(4, false, [2, 0]);
        List<MotionLine> lines = [];
        new FieldMotion(grid, regions).Draw(new PictureGeometry(Whole, [default], [1]), lines);
        lines.Where(line => line.Kind == MotionLineKind.Edge).Should().HaveCount(16)
            .And.OnlyContain(line => line.X0 >= 16 && line.X1 <= 32 && line.Y0 >= 16 && line.Y1 <= 32);
        lines.Should().Contain(new MotionLine(MotionLineKind.Vector, 24, 24, 26, 24));
    }

    [Test]
    public void The_largest_levels_saturate_and_do_not_wrap()
    {
        var geometry = new PictureGeometry(Whole, [default, default], [1, -16]);
        var grid = new FieldGrid(Whole);
        var regions = FieldRegion.Lay(grid, [], 2);
        regions[0].Coefficients[0] = new FieldCoefficients(FieldCoefficients.MaxStep, false, [(1 << 21) - 2, 2 - (1 << 21)]);
        regions[0].Coefficients[1] = new FieldCoefficients(0, true, []);
        var motion = Reread(new FieldMotion(grid, regions), geometry);
        using DisplacementField first = motion.Displacements(geometry, 0), second = motion.Displacements(geometry, 1);
        (first[9, 9], second[9, 9]).Should().Be((new MotionVector(32767, -32767), new MotionVector(-32767, 32767)));
    }

    [Test]
    public void Broken_constraints_are_refused_by_name()
    {
        var geometry = new PictureGeometry(Whole, [default], [1]);
        var grid = new FieldGrid(Whole);
        var smaller = geometry with { Shape = ObjectShape.Whole(8, 8) };
        var tooMany = FieldRegion.Lay(grid, [], 1);
        tooMany[0].Coefficients[0] = new FieldCoefficients(0, false, [1, 1, 1, 1]);
        var tooWide = FieldRegion.Lay(grid, [new RectangleOutline([new Box(1, 0, 2, 1)])], 1);
        foreach (var (regions, name) in new[] { (tooMany, "[field-count]"), (tooWide, "[field-rectangle]") })
        {
            byte[] bytes = Write(new FieldMotion(grid, regions), geometry);
            FluentActions.Invoking(() => Read(bytes, smaller)).Should().Throw<InvalidStreamException>().WithMessage("*" + name);
        }
    }

    [Test]
    public void Damaged_bytes_are_refused_or_predict_samples_in_range()
    {
        var geometry = new PictureGeometry(Whole, [default, default], [1, -1]);
        byte[] sound = Write(Estimate(geometry, Scene(0), [Scene(-1), Scene(1)]), geometry);
        ReferencePicture reference = new(Whole, [Render(Ground.At, Whole.Box, 2, 2)]);
        var (random, target, refused) = (new Random(7), SamplePlane.Over(Whole.Box, 2, 2), 0);
        for (int i = 0; i < 200; i++)
        {
            byte[] bytes = [.. sound];
            bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
            try
            {
                Read(bytes, geometry).Predict(geometry, [reference, reference], [target]);
                target.Samples.Span(5).ToArray().Should().OnlyContain(sample => sample >= Samples.Min && sample <= Samples.Max);
            }
            catch (InvalidStreamException)
            {
                refused++;
            }
        }

        refused.Should().BeInRange(1, 199);
    }

    private static double Bend(double y) => 2 * y * y / (Height * Height);

    private static Func<double, double, double> Scene(int t) => (x, y) =>
        Math.Abs(x - (3 * t) - 64) < 20 && Math.Abs(y + (2 * t) - 48) < 20
            ? Skin.At(x - (3 * t), y + (2 * t))
            : Ground.At(x + (t * Bend(y)), y);

    private static SamplePlane Render(Func<double, double, double> brightness, Box? box = null, int shiftX = 0, int shiftY = 0)
    {
        var plane = SamplePlane.Over(box ?? Whole.Box, shiftX, shiftY);
        for (int i = 0; i < plane.Box.Width * plane.Box.Height; i++)
        {
            var (y, x) = Math.DivRem(i, plane.Box.Width);
            double value = Math.Clamp(brightness((plane.Box.X + x) << shiftX, (plane.Box.Y + y) << shiftY), 0, 255);
            plane.Samples[x, y] = (short)((value * Samples.Unit) + Samples.Min);
        }

        return plane;
    }

    private static FieldMotion Estimate(
        PictureGeometry geometry, Func<double, double, double> picture, Func<double, double, double>[] references,
        OutlineStyle? style = null)
    {
        const double Lambda = 6;
        var scene = new FieldScene(
            geometry, Render(picture, geometry.Shape.Box), [.. references.Select(r => new ReferencePicture(Whole, [Render(r)]))],
            Lambda);
        return (style is { } only ? new FieldEstimator(Lambda) { Styles = [only] } : new FieldEstimator(Lambda)).Estimate(scene);
    }

    private static byte[] Write(FieldMotion motion, PictureGeometry geometry)
    {
        var writer = SymbolCoder.ForWriting();
        motion.Code(writer, geometry);
        return writer.Flush();
    }

    private static FieldMotion Read(byte[] bytes, PictureGeometry geometry)
    {
        var motion = new FieldMotion();
        motion.Code(SymbolCoder.ForReading(bytes), geometry);
        return motion;
    }

    /// <summary>The motion as a decoder sees it, which must be what the encoder meant.</summary>
    private static FieldMotion Reread(FieldMotion sent, PictureGeometry geometry)
    {
        var received = Read(Write(sent, geometry), geometry);
        received.CellShares().Should().Equal(sent.CellShares());
        for (int reference = 0; reference < geometry.Models.Length; reference++)
        {
            received.CellVectors(geometry, reference).X.Should().Equal(sent.CellVectors(geometry, reference).X);
            received.CellVectors(geometry, reference).Y.Should().Equal(sent.CellVectors(geometry, reference).Y);
        }

        return received;
    }
}
