using System.Numerics;
using ObjectCodec.Core;
using ObjectCodec.Encoding;

namespace ObjectCodec.Codec.Tests.Kernels;

public class CostTests
{
    [Test]
    public void Block_costs_equal_their_scalar_twins() => TestPicture.ForSeeds(100, (random, seed) =>
    {
        int width = 8 * random.Next(1, 9), height = 8 * random.Next(1, 5), knee = random.Next(1, 2000);
        var first = Grid.Noise(random, width, height, 0, byte.MaxValue);
        var second = random.Next(2) == 0
            ? first.Map((x, y) => byte.MaxValue - first[x, y]) : Grid.Noise(random, width, height, 0, byte.MaxValue);
        var shape = TestPicture.AnyShape(random, width, height);
        var mask = first.Map((x, y) => shape.Contains(x, y) ? ObjectShape.Inside : 0);
        using Plane<byte> a = first.ToPlane<byte>(), b = second.ToPlane<byte>(), inside = mask.ToPlane<byte>(),
            mean = new(width, height);
        var difference = first.Map((x, y) => first[x, y] - second[x, y]).Inside(mask);
        var sizes = difference.Map((x, y) => Math.Abs(Hadamard(difference, x, y))).Values;

        BlockCost.Average(a, b, mean, width, height);

        Grid.Of(mean).ShouldBe(first.Map((x, y) => (first[x, y] + second[x, y] + 1) / 2), seed);
        BlockCost.Sad(a, b, inside, width, height).Should().Be(difference.Values.Sum(Math.Abs), seed);
        BlockCost.Satd(a, b, inside, width, height).Should().Be(sizes.Sum() / 8, seed);
        BlockCost.Bent(a, b, inside, width, height, knee).Should().Be(sizes.Sum(Bend), seed);

        int Bend(int size) =>
            Math.Max(0, size - knee) + Grid.MultiplyRound(Math.Min(size, knee), Math.Min(size, knee) * ((1 << 14) / knee));
    });

    [Test]
    public unsafe void Costs_against_blends_equal_their_scalar_twins(
        [Values] bool masked, [Values] bool paired, [Values(1, 2)] int rowStep) =>
        TestPicture.ForSeeds(20, (random, seed) =>
        {
            // Five blocks, one below another: the block itself, a blend of two, another block and the mask.
            int width = 8 * random.Next(1, 9), height = 8 * random.Next(1, 5);
            var noise = Grid.Noise(random, width, 5 * height, 0, byte.MaxValue);
            var blocks = noise.Map((x, y) => y < 4 * height ? noise[x, y] : !masked || noise[x, y] > 99 ? ObjectShape.Inside : 0);
            using Plane<byte> plane = blocks.ToPlane<byte>(), buffer = new(width, height);
            Blend blend = new(plane.At(0, height), height * plane.Stride), other = new(plane.At(0, 3 * height), 0);
            var expected = new Grid(width, height, (x, y) => (blocks[x, height + y] + blocks[x, (2 * height) + y] + 1) / 2);
            var withOther = expected.Map((x, y) => (expected[x, y] + blocks[x, (3 * height) + y] + 1) / 2);

            int sad = new SadBlock(plane, masked ? plane.At(0, 4 * height) : default, width, height)
                .Sad(blend, paired ? other.First : default, rowStep);
            BlockCost.Flatten(blend, other, buffer, new Box(0, 0, width, height));

            var apart = expected.Map((x, y) => y % rowStep == 0 && blocks.Has(x, (4 * height) + y)
                ? Math.Abs(blocks[x, y] - (paired ? withOther : expected)[x, y]) : 0);
            sad.Should().Be(rowStep * apart.Values.Sum(), seed);
            Grid.Of(buffer).ShouldBe(withOther, seed);
        });

    [Test]
    public void The_squared_error_equals_its_scalar_twin() => TestPicture.ForSeeds(60, (random, seed) =>
    {
        var mask = TestPicture.Mask(TestPicture.AnyShape(random, Grid.AnySide(random, 300), Grid.AnySide(random, 9)));
        Grid a = Grid.Noise(random, mask.Width, mask.Height), b = Grid.Noise(random, mask.Width, mask.Height);
        using Plane<short> first = a.ToPlane<short>(), second = b.ToPlane<short>();
        using var inside = mask.ToPlane<byte>();

        PlaneError.Measure(first, second, inside).Should().Be(
            (a.Map((x, y) => a[x, y] - b[x, y]).Inside(mask).Values.Sum(value => (double)value * value),
                mask.Values.LongCount(value => value != 0)), seed);
    });

    /// <summary>One coefficient of the 8x8 block that holds a position.</summary>
    private static int Hadamard(Grid values, int x, int y)
    {
        int sum = 0;
        for (int at = 0; at < 64; at++)
        {
            sum += values[(x & -8) + (at % 8), (y & -8) + (at / 8)]
                * (BitOperations.PopCount((uint)(at & ((8 * (y % 8)) + (x % 8)))) % 2 == 0 ? 1 : -1);
        }

        return sum;
    }
}
