using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Shape;

public class ShapeCoderTests
{
    [Test]
    public void Every_mask_of_a_small_canvas_round_trips()
    {
        for (int bits = 1; bits < 1 << 12; bits++)
        {
            RoundTrip([new TestMask(4, 3, (x, y) => ((bits >> ((4 * y) + x)) & 1) != 0)]);
        }
    }

    [Test]
    public void Any_masks_round_trip_under_any_motion()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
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
        for (int trial = 0; trial < 3000; trial++)
        {
            int width = random.Next(1, 40), height = random.Next(1, 40);
            using ObjectShape past = TestMask.Any(random, width, height).ToShape(), future = TestMask.Any(random, width, height).ToShape();
            ShapeReference[] references = [new(past, AnyModel(random), 1), new(future, AnyModel(random), -1)];
            var payload = new byte[random.Next(60)];
            random.NextBytes(payload);
            try
            {
                using var shape = new ShapeCoder(SymbolCoder.ForReading(payload), width, height).Code(null, references.AsSpan(0, trial % 3));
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
        reader.HasUnreadBytes.Should().BeFalse();
        return bits;

        void CodeAll(SymbolCoder symbols, Action<int, ObjectShape> coded)
        {
            var coder = new ShapeCoder(symbols, masks[0].Width, masks[0].Height);
            var shapes = new List<ObjectShape>();
            for (int i = 0; i < masks.Count; i++)
            {
                ShapeReference[] references = [.. shapes.TakeLast(2).Reverse().Select((shape, age) => new ShapeReference(shape, model, age + 1))];
                shapes.Add(coder.Code(symbols.IsWriting ? masks[i].ToShape() : null, references));
                coded(i, shapes[i]);
            }

            shapes.ForEach(shape => shape.Dispose());
        }
    }
}
