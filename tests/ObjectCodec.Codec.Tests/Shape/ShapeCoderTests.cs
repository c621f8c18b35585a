using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Shape;

public class ShapeCoderTests
{
    [Test]
    public void Every_mask_of_a_small_canvas_round_trips()
    {
        for (int bits = 1; bits < 1 << 9; bits++)
        {
            RoundTrip([new TestMask(3, 3, (x, y) => ((bits >> ((3 * y) + x)) & 1) != 0)]);
        }
    }

    [Test]
    public void Any_masks_round_trip_under_any_motion()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            int width = random.Next(1, 70), height = random.Next(1, 70);
            var masks = Enumerable.Range(0, 4).Select(_ => TestMask.Any(random, width, height)).ToList();
            masks.Add(masks[random.Next(2, 4)]);
            RoundTrip(masks, AnyModel(random));
        }
    }

    [Test]
    public void Garbage_gives_a_sound_shape_or_a_stream_error()
    {
        var random = new Random(2);
        int shapes = 0, errors = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            int width = random.Next(1, 40), height = random.Next(1, 40);
            using var past = TestMask.Any(random, width, height).ToShape();
            using var future = TestMask.Any(random, width, height).ToShape();
            ShapeReference[] references = [new(past, AnyModel(random), 1), new(future, AnyModel(random), -1)];
            var payload = new byte[random.Next(60)];
            random.NextBytes(payload);
            try
            {
                var coder = new ShapeCoder(SymbolCoder.ForReading(payload), width, height);
                using var shape = coder.Code(new ObjectShape(), references.AsSpan(0, trial % 3));
                TestMask.Of(shape, width, height).ShouldBe(shape);
                shapes++;
            }
            catch (InvalidStreamException error)
            {
                error.Message.Should().EndWith("]");
                errors++;
            }
        }

        Math.Min(shapes, errors).Should().BeGreaterThan(100);
    }

    [Test]
    public void A_contour_longer_than_every_buffer_and_search_window_round_trips()
    {
        TestMask Comb(int shift) => new(301, 203, (x, y) => y == 5 || (x % 3 == shift && y > 5 && y < 150 + (x * 7 % 50)));
        RoundTrip([Comb(0), Comb(1), Comb(2)]);
    }

    [Test]
    public void A_whole_canvas_costs_under_a_bit_once_it_repeats()
    {
        var whole = new TestMask(33, 17, (_, _) => true);
        RoundTrip([whole, whole, whole]).Skip(1).Should().AllSatisfy(bits => bits.Should().BeLessThan(1));
    }

    [TestCase(0, 0)]
    [TestCase(3, -2)]
    public void A_shape_that_follows_its_model_costs_under_a_bit(int dx, int dy)
    {
        var model = default(AffineModel) with { Translation = new MotionVector(-16 * dx, -16 * dy) };
        var masks = Enumerable.Range(0, 12).Select(i => TestMask.Blob(160, 160, 60 + (i * dx), 90 + (i * dy), 40)).ToList();
        RoundTrip(masks, model).Skip(1).Average().Should().BeLessThan(1);
    }

    [Test]
    public void A_background_costs_what_its_holes_cost()
    {
        var blob = TestMask.Blob(400, 300, 200, 150, 60);
        RoundTrip([blob.Inverse()])[0].Should().BeApproximately(RoundTrip([blob])[0], 8);
    }

    [Test]
    public void Edges_along_the_border_are_nearly_free()
    {
        // Both bands have the same free side; the wide one has 880 more edges on the border.
        double Band(int width) => RoundTrip([new TestMask(1000, 20, (x, _) => x < width)])[0];
        (Band(450) - Band(10)).Should().BeLessThan(25);
    }

    [Test]
    public void A_similar_reference_helps_even_when_the_model_misses_its_motion()
    {
        TestMask before = TestMask.Blob(300, 300, 140.3, 150.6, 90), after = TestMask.Blob(300, 300, 152, 143, 91);
        RoundTrip([before, after])[1].Should().BeLessThan(0.8 * RoundTrip([after])[0]);
    }

    [Test]
    public void A_copy_that_leaves_the_canvas_is_refused()
    {
        using ObjectShape before = TestMask.Blob(99, 50, 25, 25, 9).ToShape(), after = TestMask.Blob(99, 50, 70, 25, 9).ToShape();
        var writer = SymbolCoder.ForWriting();
        new ShapeCoder(writer, 99, 50).Code(after, [new(before, default, 1)]);
        var narrower = new ShapeCoder(SymbolCoder.ForReading(writer.Flush()), 60, 50);
        narrower.Invoking(coder => coder.Code(new ObjectShape(), [new(before, default, 1)]))
            .Should().Throw<InvalidStreamException>().WithMessage("*[shape-inside-canvas]");
    }

    [Test]
    public void The_table_has_a_weight_for_every_context() =>
        SpecTable.Read("shape").Should().HaveCount(ShapeContexts.Model.Size);

    private static AffineModel AnyModel(Random random)
    {
        int reach = random.Next(3) switch { 0 => 0, 1 => 100, _ => MotionVector.Limit };
        int Slope() => Math.Clamp(random.Next(-reach, reach + 1), -AffineModel.SlopeLimit, AffineModel.SlopeLimit);
        var translation = new MotionVector(random.Next(-reach, reach + 1), random.Next(-reach, reach + 1));
        return new AffineModel(random.Next(40), random.Next(40), translation, Slope(), Slope(), Slope(), Slope());
    }

    /// <summary>Codes each mask from the two before it, checks what a reader gets, and returns the bits of each.</summary>
    private static double[] RoundTrip(List<TestMask> masks, AffineModel model = default)
    {
        var writer = SymbolCoder.ForWriting();
        var bits = new double[masks.Count];
        CodeAll(writer, (i, _) => bits[i] = writer.BitsWritten - bits.Sum());
        var reader = SymbolCoder.ForReading(writer.Flush());
        CodeAll(reader, (i, shape) => masks[i].ShouldBe(shape));
        return bits;

        void CodeAll(SymbolCoder symbols, Action<int, ObjectShape> coded)
        {
            var coder = new ShapeCoder(symbols, masks[0].Width, masks[0].Height);
            var shapes = new List<ObjectShape>();
            for (int i = 0; i < masks.Count; i++)
            {
                var references = shapes.TakeLast(2).Reverse().Select((shape, age) => new ShapeReference(shape, model, age + 1));
                shapes.Add(coder.Code(symbols.IsWriting ? masks[i].ToShape() : new ObjectShape(), [.. references]));
                coded(i, shapes[i]);
            }

            shapes.ForEach(shape => shape.Dispose());
        }
    }
}
