using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Kernels;

public unsafe class SampleConversionTests
{
    [Test]
    public void Importing_scales_and_clips([Values(8, 10, 12)] int depth) => TestPicture.ForSeeds(30, (random, seed) =>
    {
        var row = Grid.Noise(random, Grid.AnySide(random, 70), 1, 0, random.Next(2) == 0 ? ushort.MaxValue : 1 << depth);
        using var samples = new Plane<short>(row.Width, 1);

        SampleConversion.Import([.. row.Values.Select(value => (ushort)value)], samples.Origin, depth);

        Grid.Of(samples)
            .ShouldBe(row.Map((x, _) => (Math.Min(row[x, 0], (1 << depth) - 1) << (Samples.Bits - depth)) + Samples.Min), seed);
    });

    [Test]
    public void Exporting_rounds_inside_the_mask([Values(8, 10, 12)] int depth) => TestPicture.ForSeeds(30, (random, seed) =>
    {
        const byte Untouched = 0xAB;
        var samples = Grid.Noise(random, Grid.AnySide(random, 70), 1);
        bool masked = random.Next(2) == 0;
        var mask = samples.Map((_, _) => masked ? random.Next(2) * ObjectShape.Inside : ObjectShape.Inside);
        using var plane = samples.ToPlane<short>();
        using var marks = mask.ToPlane<byte>();
        using var words = new Plane<ushort>(samples.Width + 32, 1).Fill(Untouched);
        using var bytes = new Plane<byte>(words.Width, 1).Fill(Untouched);
        Grid Expected(int bits) => new(words.Width, 1, (x, _) => mask.Has(x, 0)
            ? Math.Min(Round(samples[x, 0] - Samples.Min, Samples.Bits - bits), (1 << bits) - 1) : Untouched);

        SampleConversion.Export(plane.Origin, masked ? marks.Origin : null, words.Origin, samples.Width, depth);
        SampleConversion.Export(plane.Origin, masked ? marks.Origin : null, bytes.Origin, samples.Width, 8);

        Grid.Of(words).ShouldBe(Expected(depth), seed);
        Grid.Of(bytes).ShouldBe(Expected(8), seed);
    });

    [Test]
    public void Rgb_becomes_luma_and_two_differences([Values(8, 10, 12)] int depth) => TestPicture.ForSeeds(30, (random, seed) =>
    {
        int extra = Samples.Bits - depth;
        var rgb = Grid.Noise(random, Grid.AnySide(random, 70), 3, Samples.Min >> extra, Samples.Max >> extra);
        using var planes = rgb.Map((x, y) => rgb[x, y] << extra).ToPlane<short>();

        SampleConversion.FromRgb(planes.Row(0), planes.Row(1), planes.Row(2), rgb.Width, depth);

        var expected = rgb.Map((x, plane) =>
        {
            int orange = rgb[x, 0] - rgb[x, 2], middle = rgb[x, 2] + (orange >> 1), green = rgb[x, 1] - middle;
            return plane == 0 ? (middle + (green >> 1)) << extra : (plane == 1 ? orange : green) << (extra - 1);
        });
        Grid.Of(planes).ShouldBe(expected, seed);
        ToRgb(planes, depth).ShouldBe(rgb.Map((x, y) => rgb[x, y] << extra), seed);
    });

    [Test]
    public void Any_samples_become_rgb_in_range([Values(8, 10, 12)] int depth) => TestPicture.ForSeeds(30, (random, seed) =>
    {
        int extra = Samples.Bits - depth;
        var coded = Grid.Noise(random, Grid.AnySide(random, 70), 3);

        var expected = coded.Map((x, channel) =>
        {
            int orange = Round(coded[x, 1], extra - 1), green = Round(coded[x, 2], extra - 1);
            int middle = Round(coded[x, 0], extra) - (green >> 1), blue = middle - (orange >> 1);
            int value = channel == 0 ? blue + orange : channel == 1 ? middle + green : blue;
            return Math.Clamp(value, Samples.Min >> extra, Samples.Max >> extra) << extra;
        });
        ToRgb(coded.ToPlane<short>(), depth).ShouldBe(expected, seed);
    });

    private static int Round(int value, int bits) => (value + (1 << (bits - 1))) >> bits;

    private static Grid ToRgb(Plane<short> planes, int depth)
    {
        using var rgb = new Plane<short>(planes.Width, 3);
        for (int channel = 0; channel < 3; channel++)
        {
            SampleConversion.ToRgb(planes.Row(0), planes.Row(1), planes.Row(2), channel, rgb.Row(channel), planes.Width, depth);
        }

        GC.KeepAlive(planes);
        return Grid.Of(rgb);
    }
}
