using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Kernels;

public class LoopFilterTests
{
    private static readonly (int X, int Y)[] Neighbours =
        [(1, 0), (0, 1), (1, 1), (-1, 1), (2, 0), (0, 2), (2, 1), (1, 2), (-2, 1), (-1, 2)];

    private static readonly (int X, int Y)[] Cross =
        [(1, 0), (2, 0), (3, 0), (4, 0), (0, 1), (0, 2), (0, 3), (0, 4), (2, 2), (-2, 2)];

    private static readonly int[] ActivityLevels = [2, 4, 7, 11, 17, 28, 50];
    private static readonly int[] LeaningLevels = [9, 11, 15, 23];
    private static readonly int[][] Table = [.. SpecTable.Read(FilterTaps.TableName).Chunk(FilterTaps.Count)];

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
        var filter = new LoopFilter(
            random.Next(1, LoopFilter.MaxStrength + 1), Math.Max(0, random.Next(-2, LoopFilter.LastKind + 1)));
        var mask = Enumerable.Range(0, reduction).Aggregate(TestPicture.Mask(picture.Shape), (larger, _) => larger.Halve());
        var noise = Grid.Noise(random, mask.Width, mask.Height, floor, floor + swing - 1);

        // Streaks, half hidden by noise, give the classes that lean.
        var (across, down) = Neighbours[random.Next(Neighbours.Length)];
        int share = random.Next(9);
        var samples = noise.Map((x, y) =>
            ((share * noise[Math.Abs((x * down) - (y * across)) % noise.Width, 0]) + ((8 - share) * noise[x, y])) >> 3);
        var target =
            new SamplePlane(samples.ToPlane<short>(), picture.Shape.Box.Reduce(reduction, reduction), reduction, reduction);

        filter.Apply(picture, 0, target, picture.Shape.Mask is null ? null : mask.ToPlane<byte>(), reduction);

        var blocks = new Dictionary<(int, int), (int Limit, int[] Taps)>();
        Grid.Of(target.Samples).ShouldBe(samples.Map((x, y) => mask.Has(x, y) ? Filter(x, y) : samples[x, y]), seed);

        int Filter(int x, int y)
        {
            var (left, top) = (x & ~3, y & ~3);
            if (!blocks.TryGetValue((left, top), out var block))
            {
                int offset = regions?.Offsets[(left << reduction) >> 5, (top << reduction) >> 5] ?? 0;
                int limit = FilterStrip.Limit(picture.StepIndices[0] + (offset * StepMap.Spacing) - (12 * reduction));
                blocks[(left, top)] = block = (limit, TapsOf(samples, left, top, limit));
            }

            int change = filter.Kind == LoopFilter.Trained
                ? Change(samples, x, y, block.Limit, block.Taps)
                : Flattening(samples, x, y, Math.Min(block.Limit << (filter.Kind - 1), 1536));
            return Grid.ClampSample(samples[x, y] + (2 * (((change * filter.Strength) + 4) >> 3)));
        }
    });

    [Test]
    public void No_class_can_change_a_sample_by_more_than_16_bits_hold()
    {
        static double Largest(int[] taps) => taps.Select((tap, term) =>
            1 + (Math.Abs(tap) / 256.0 * (term < FilterTaps.Pairs ? FilterStrip.MaxLimit : Samples.Max - Samples.Min))).Sum();

        Table.Should().HaveCount(EdgeClasses.Count).And.OnlyContain(taps => taps.Length == FilterTaps.Count);
        Table.SelectMany(taps => taps).Should().OnlyContain(tap => Math.Abs(tap) < 1 << FilterTaps.FractionBits);
        Table.Max(Largest).Should().BeLessThan(short.MaxValue);
    }

    private static int Change(Grid samples, int x, int y, int limit, int[] taps) => Neighbours.Select((to, pair) =>
    {
        int a = samples.Clamped(x + to.X, y + to.Y) - samples[x, y], b = samples.Clamped(x - to.X, y - to.Y) - samples[x, y];
        int limited = Math.Clamp(a, -limit, limit) + Math.Clamp(b, -limit, limit);
        return (((limited * taps[pair]) + 256) >> 9) + ((((a + b) * taps[Neighbours.Length + pair]) + 256) >> 9);
    }).Sum();

    private static int Flattening(Grid samples, int x, int y, int peak) => (32 + (3 * Cross
        .SelectMany(to => (int[])[samples.Clamped(x + to.X, y + to.Y), samples.Clamped(x - to.X, y - to.Y)])
        .Select(neighbour => neighbour - samples[x, y])
        .Sum(difference => Math.Sign(difference) * Math.Max(0, peak - Math.Abs(peak - Math.Abs(difference)))))) >> 6;

    private static int[] TapsOf(Grid samples, int left, int top, int limit)
    {
        int[] detail = [.. Neighbours[..4].Select(to => Enumerable.Range(0, 36).Sum(at =>
        {
            int x = left - 1 + (at % 6), y = top - 1 + (at / 6);
            int a = samples.Clamped(x + to.X, y + to.Y), b = samples.Clamped(x - to.X, y - to.Y);
            return (Math.Abs(a + b - (2 * samples.Clamped(x, y))) / 4) + (Math.Abs(a - b) / 16);
        }))];
        int activity = ActivityLevels.Count(level => detail[0] + detail[1] > level * limit);
        int[] taps = Table[(25 * activity) + (5 * Leaning(detail[0], detail[1])) + Leaning(detail[2], detail[3])];
        int[] turned = [.. Neighbours
            .Select(to => detail[2] < detail[3] ? (X: -to.X, to.Y) : to)
            .Select(to => detail[0] < detail[1] ? (X: to.Y, Y: to.X) : to)
            .Select(to => Array.FindIndex(Neighbours, known => known == to || known == (-to.X, -to.Y)))];
        return [.. turned.Select(pair => taps[pair]), .. turned.Select(pair => taps[Neighbours.Length + pair])];

        static int Leaning(int a, int b) => LeaningLevels.Count(level => 8 * Math.Max(a, b) > level * Math.Min(a, b));
    }
}
