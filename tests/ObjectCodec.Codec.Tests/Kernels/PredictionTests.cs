using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Kernels;

public class PredictionTests
{
    private static readonly int[][] LumaTaps = [.. SpecTable.Read("taps-8").Chunk(8)];
    private static readonly int[][] ChromaTaps = [.. SpecTable.Read("taps-4").Chunk(4)];
    private static readonly int[] Ramp = SpecTable.Read("overlap-ramp");

    [Test]
    public void Every_filter_keeps_a_flat_area_flat() =>
        LumaTaps.Concat(ChromaTaps).Select(taps => taps.Sum()).Should().Equal(Enumerable.Repeat(128, 64));

    [Test]
    public unsafe void Interpolation_equals_its_scalar_twin([Values] bool chroma) => TestPicture.ForSeeds(150, (random, seed) =>
    {
        int shift = random.Next(5);
        var reference = Reference.Any(random, shift, random.Next(2) * shift);
        var area = new Box(random.Next(60), random.Next(20), Grid.AnySide(random, Interpolator.MaxSize), random.Next(1, 12));
        var vector = AnyVector(random);
        using var interpolator = new Interpolator();
        using var buffer = new Plane<short>(Interpolator.MaxSize, Interpolator.MaxSize);

        var moved = interpolator.Move(reference.Plane, chroma, area, vector, buffer);

        var actual = new Grid(area.Width, area.Height, (x, y) => moved.Row(y)[x]);
        actual.ShouldBe(actual.Map((x, y) => reference.Sample(area.X + x, area.Y + y, vector, chroma)), seed);
    });

    [Test]
    public void Overlapped_blocks_equal_their_scalar_twin() => TestPicture.ForSeeds(50, (random, seed) =>
    {
        using var motion = AnyBlocks(random);
        var (geometry, reduction) = (motion.Field.Geometry, Math.Max(0, random.Next(-3, 4)));
        var box = geometry.Shape.Box;
        int acrossShift = random.Next(2), downShift = acrossShift * random.Next(2);
        SamplePlane[] targets = [.. Enumerable.Range(0, 3)
            .Select(p => SamplePlane.Over(box, reduction + (p > 0 ? acrossShift : 0), reduction + (p > 0 ? downShift : 0)))];
        var references = Array.ConvertAll(geometry.Models, _ => Reference.Any(random, targets));

        motion.Predict(geometry, Array.ConvertAll(
            references, planes => new ReferencePicture(geometry.Shape, [.. planes.Select(item => item.Plane)])), targets);

        foreach (var (plane, target) in targets.Index())
        {
            var (expected, covered) = Overlap(motion, Array.ConvertAll(references, planes => planes[plane]), plane, target);
            Grid.Of(target.Samples).Inside(covered).ShouldBe(expected.Inside(covered), $"{seed}, plane {plane}");
        }
    });

    [Test]
    public void Any_quadtree_of_blocks_survives_coding() => TestPicture.ForSeeds(80, (random, seed) =>
    {
        using BlockMotion written = AnyBlocks(random), read = new(written.Field.Geometry, 3);
        var writer = SymbolCoder.ForWriting();

        written.Code(writer, written.Field.Geometry);
        read.Code(SymbolCoder.ForReading(writer.Flush()), written.Field.Geometry);

        (read.OverlapLog2, read.KeepsHidden).Should().Be((written.OverlapLog2, written.KeepsHidden), seed);
        read.Leaves.Span.ToArray().Select(leaf => (leaf, read.ModeOf(leaf)))
            .Should().Equal(written.Leaves.Span.ToArray().Select(leaf => (leaf, written.ModeOf(leaf))), seed);
    });

    private static MotionVector AnyVector(Random random)
    {
        int reach = random.GetItems([20, 400, MotionVector.Limit], 1)[0];
        int Component() => random.Next(4) == 0 ? random.Next(-1, 2) * (reach & -256) : random.Next(-reach, reach + 1);
        return new MotionVector(Component(), Component());
    }

    private static BlockMotion AnyBlocks(Random random)
    {
        // The tall ones cross the stripes that prediction is split into.
        var shape = random.Next(12) == 0 ? TestPicture.AnyShape(random, 9, 540)
            : TestPicture.AnyShape(random, Grid.AnySide(random, 140), Grid.AnySide(random, 75));
        int Slope() => random.Next(-AffineModel.SlopeLimit, AffineModel.SlopeLimit + 1) / 8;
        AffineModel Model() => random.Next(2) == 0
            ? new() { Translation = AnyVector(random) } : new(30, 20, new(5, -7), Slope(), Slope(), Slope(), Slope());
        var geometry = random.Next(3) == 0 ? new PictureGeometry(shape, [Model()], [1])
            : new PictureGeometry(shape, [Model(), Model()], [2, random.Next(2) == 0 ? -2 : 6]);
        var motion = new BlockMotion(geometry, 3)
        {
            OverlapLog2 = random.Next(BlockMotion.MinOverlapLog2, BlockMotion.MaxOverlapLog2 + 1),
            KeepsHidden = shape.Mask is not null && random.Next(3) == 0,
        };
        motion.Field.VectorShift = random.Next(BlockMotion.MaxVectorShift + 1);
        var last = BlockMode.Global(Sources.First);
        for (int root = 0; root < motion.Field.RootCount; root++)
        {
            Split(motion.Field.Root(root));
        }

        motion.ListLeaves();
        return motion;

        MotionVector Vector() => AnyVector(random).Codable(motion.Field.VectorShift);

        void Split(Block block)
        {
            if (motion.Field.IsCoded(block) && block.SizeLog2 > Block.MinLog2 && random.Next(2) == 0)
            {
                Array.ForEach([0, 1, 2, 3], child => Split(block.Child(child)));
            }
            else if (motion.Field.IsCoded(block))
            {
                var sources = (Sources)random.Next(1, (int)motion.Field.AllSources + 1);
                last = random.Next(5) switch
                {
                    0 => BlockMode.Flat([random.Next(-32, 32), -32, 31]),
                    1 => BlockMode.Global(motion.Field.AllSources),
                    2 => last,
                    _ => BlockMode.Moved(sources, Vector(), Vector()),
                };
                motion.Field.Set(block, last, isMerged: false);
            }
        }
    }

    /// <summary>
    /// Each block adds its prediction under its window; where the weights fall short of 1, the sum is scaled up.
    /// </summary>
    private static (Grid Samples, Grid Weights) Overlap(BlockMotion motion, Reference[] references, int plane, SamplePlane target)
    {
        var (geometry, box) = (motion.Field.Geometry, motion.Field.Geometry.Shape.Box);
        Grid sums = new(target.Box.Width, target.Box.Height, (_, _) => 0), weights = sums.Map((_, _) => 0);
        foreach (var leaf in motion.Leaves.Span.ToArray())
        {
            var mode = motion.ModeOf(leaf);
            int[] across = Window(leaf.X, leaf.Size, box.Width, target.ShiftX),
                down = Window(leaf.Y, leaf.Size, box.Height, target.ShiftY);
            sums.ForEach((x, y) =>
            {
                int weight = across[x] * down[y], count = mode.Sources == Sources.Both ? 2 : 1;
                weights[x, y] += weight;
                for (int turn = 0; turn < count && weight > 0; turn++)
                {
                    int sample = mode.IsFlat ? mode.Level(plane) << BlockMode.LevelShift
                        : Fetch(mode, mode.Uses(0) ? turn : 1, target.Box.X + x, target.Box.Y + y);
                    sums[x, y] -= Grid.MultiplyRound(sample, -8 * weight / count);
                }
            });
        }

        return (sums.Map((x, y) => Grid.ClampSample(((long)sums[x, y] * ((1 << 23) / Math.Max(1, weights[x, y]))) >> 11)),
            weights);

        int Fetch(BlockMode mode, int reference, int x, int y)
        {
            var ofTile = geometry.Models[reference].At(((x & -16) + 8) << target.ShiftX, ((y & -16) + 8) << target.ShiftY);
            return references[reference].Sample(x, y, mode.IsGlobal ? ofTile : mode.Vector(reference), plane > 0);
        }

        int[] Window(int start, int size, int boxSize, int shift) =>
            [.. Enumerable.Range(0, Dimensions.Reduce(boxSize, shift))
                .Select(sample => (((2 * sample) + 1) << shift) - (2 * start))
                .Select(centre => (start == 0 ? 64 : Rise(centre)) - (start + size >= boxSize ? 0 : Rise(centre - (2 * size))))];

        int Rise(int halfPixels) => Ramp[Math.Clamp(32 + ((halfPixels * 32) >> motion.OverlapLog2), 0, 64)];
    }

    private sealed record Reference(Grid Samples, SamplePlane Plane)
    {
        public static Reference Any(Random random, int shiftX, int shiftY) =>
            Any(random, [new SamplePlane(default, default, shiftX, shiftY)])[0];

        /// <summary>The planes of one box, each sampled as a target is.</summary>
        public static Reference[] Any(Random random, SamplePlane[] targets)
        {
            var lumaBox = new Box(16 * random.Next(3), 16 * random.Next(2), Grid.AnySide(random, 200), Grid.AnySide(random, 60));
            return Array.ConvertAll(targets, target =>
            {
                var box = lumaBox.Reduce(target.ShiftX, target.ShiftY);
                var samples = Grid.Noise(random, box.Width, box.Height);
                return new Reference(samples, target with { Samples = samples.ToPlane<short>(), Box = box });
            });
        }

        public int Sample(int x, int y, MotionVector vector, bool chroma)
        {
            int across = (32 * (x - Plane.Box.X)) + (((2 * vector.X) + ((1 << Plane.ShiftX) / 2)) >> Plane.ShiftX);
            int down = (32 * (y - Plane.Box.Y)) + (((2 * vector.Y) + ((1 << Plane.ShiftY) / 2)) >> Plane.ShiftY);
            return Filter(down, row => Filter(across, column => Samples.Clamped(column, row)));

            int Filter(int position, Func<int, int> sample)
            {
                int[] taps = (chroma ? ChromaTaps : LumaTaps)[position & 31];
                int sum = 0;
                for (int tap = 0; tap < taps.Length; tap++)
                {
                    sum += taps[tap] == 0
                        ? 0 : Grid.MultiplyRound(sample((position >> 5) + tap + 1 - (taps.Length / 2)), taps[tap] << 8);
                }

                return sum;
            }
        }
    }
}
