using ObjectCodec.Bitstream;
using ObjectCodec.Core;
using ObjectCodec.Encoding;

namespace ObjectCodec.Codec.Tests.Kernels;

public class TextureTests
{
    [Test]
    public void The_forward_transform_equals_its_scalar_twin([Values] bool lossless) => TestPicture.ForSeeds(50, (random, seed) =>
    {
        using var picture = TestPicture.Any(random, lossless);
        var (support, mask, drop) = (picture.Support(0), TestPicture.Mask(picture.Shape), picture.Setup.ResidualShift(0));
        Grid source = Grid.Noise(random, mask.Width, mask.Height), prediction = Grid.Noise(random, mask.Width, mask.Height);

        using var actual =
            WaveletAnalysis.Transform(source.ToPlane<short>(), [Over(picture, prediction)], 0, support, drop, lossless);

        var expected = new Grid(actual.Width, actual.Height, (_, _) => 0);
        var low = source.Map((x, y) => Round(source[x, y], drop) - Round(prediction[x, y], drop));
        for (int level = 1; level <= support.Layout.Levels; level++)
        {
            var bands = ScalarWavelet.Analyse(low, mask, lossless);
            bands.ForEach((x, y) =>
            {
                var (column, row) = Place(support.Layout, level, x, y);
                expected[column, row] = (x | y) % 2 == 1 || level == support.Layout.Levels ? bands[x, y] : 0;
            });
            (low, mask) = (bands.Halve(), mask.Halve());
        }

        Grid.Of(actual).ShouldBe(expected, seed);
    });

    [Test]
    public void Dequantised_synthesis_equals_its_scalar_twin([Values] bool lossless) => TestPicture.ForSeeds(80, (random, seed) =>
    {
        using var picture = TestPicture.Any(random, lossless);
        using var texture = new WaveletTexture(1);
        var layout = picture.Support(0).Layout;
        var coefficients = AnyCoefficients(random, picture, texture.Planes[0]);
        int reduction = random.Next(picture.Setup.Stream.SpatialLayers), drop = picture.Setup.ResidualShift(0),
            missing = random.Next(3);
        int index = picture.StepIndices[0] = random.Next(Quantiser.MaxIndex + 1);
        List<Grid> masks = [TestPicture.Mask(picture.Shape)];
        for (int level = 1; level <= layout.Levels + 1; level++)
        {
            masks.Add(masks[^1].Halve());
            texture.Planes[0].MissingPlanes(level) = missing;
        }

        var prediction = Grid.Noise(random, masks[reduction].Width, masks[reduction].Height);
        var plane = Over(picture, prediction, reduction);

        texture.AddTo(picture, 0, [plane], reduction);

        var low = masks[layout.Levels].Map((x, y) => Dequantise(coefficients[x, y], layout.Levels, 0));
        for (int level = layout.Levels; level > reduction; level--)
        {
            var bands = masks[level - 1].Map((x, y) => (x | y) % 2 == 0 ? low[x / 2, y / 2]
                : Dequantise(At(coefficients, Place(layout, level, x, y)), level, (x % 2) + (2 * (y % 2))));
            low = ScalarWavelet.Synthesise(bands, masks[level - 1], lossless);
        }

        var expected = low.Map((x, y) => Grid.ClampSample((Round(prediction[x, y], drop) + (long)low[x, y]) << drop));
        Grid.Of(plane.Samples).Inside(masks[reduction]).ShouldBe(expected.Inside(masks[reduction]), seed);

        int Dequantise(int value, int level, int orientation)
        {
            long sixteenths = (16L * Math.Abs(value)) + (6 * ((1 << missing) - 1));
            long size = lossless ? sixteenths >> 4 : ((sixteenths * Quantiser.BandStep(index, level, orientation)) + 4096) >> 13;
            return Math.Sign(value) * (int)Math.Min(size, 1 << 19);
        }
    });

    [Test]
    public void Spiht_gives_back_the_layers_that_are_kept([Values] bool lossless) => TestPicture.ForSeeds(60, (random, seed) =>
    {
        using var picture = TestPicture.Any(random, lossless);
        using WaveletTexture written = new(1), read = new(1);
        var (stream, layout) = (picture.Setup.Stream, picture.Support(0).Layout);
        AnyCoefficients(random, picture, written.Planes[0]);
        var writers = new ChunkCoders(picture.Setup, 0, isWriting: true);
        var top = random.Next(2) == 0
            ? stream.CodedTop : new Layer(random.Next(stream.SpatialLayers), 0, random.Next(stream.QualityLayers));
        var readers = new ChunkCoders(picture.Setup, 0, isWriting: false) { TopSpatial = top.Spatial, TopQuality = top.Quality };
        Dictionary<ChunkId, Chunk> chunks = [];

        written.Code(writers, picture);
        writers.Flush(chunks);
        readers.Load(chunks.Where(chunk => top.Covers(chunk.Key.Layer)).ToDictionary());
        read.Code(readers, picture);

        for (int level = 1; level <= layout.Levels + 1; level++)
        {
            int cut = level < stream.SpatialLayers - top.Spatial ? PlaneCoefficients.MaxBitPlanes
                : Math.Max(0, stream.QualityLayers - 1 - top.Quality - (lossless ? level - 1 : 0));
            Spread(read.Planes[0], layout, level, 0)
                .ShouldBe(Spread(written.Planes[0], layout, level, cut), $"{seed}, level {level}");
        }
    });

    [Test]
    public void The_error_of_quantising_stays_below_the_step([Values] bool lossless) => TestPicture.ForSeeds(50, (random, seed) =>
    {
        using var decoded = new DecodedObject(TestPicture.Any(random, lossless), 0);
        var (picture, mask) = (decoded.Syntax, TestPicture.Mask(decoded.Syntax.Shape));
        int drop = picture.Setup.ResidualShift(0);
        var source = Grid.Noise(random, mask.Width, mask.Height, Samples.Min >> drop, Samples.Max >> drop);
        source = source.Map((x, y) => source[x, y] << drop);
        picture.StepIndices[0] = random.Next(28, 120);
        decoded.Predict([]);

        picture.Texture = TextureEncoders.Encode([Over(picture, source)], decoded, null);
        decoded.Finish();

        var result = Grid.Of(decoded.Planes[0].Samples);
        double error = source.Map((x, y) => source[x, y] - result[x, y]).Inside(mask).Values.Sum(value => (double)value * value);
        int count = mask.Values.Count(value => value != 0);
        Math.Sqrt(error / count).Should().BeLessThanOrEqualTo(lossless ? 0 : Quantiser.Step(picture.StepIndices[0]) / 32.0, seed);
    });

    [Test]
    public void Steps_follow_the_quantiser_parameter([Values(0, 4, 29, 63)] int qp) =>
        (Quantiser.Step((int)Quantiser.IndexOfQp(qp)) / 32.0 / Samples.Unit / Math.Pow(2, (qp - 4) / 6.0))
            .Should().BeApproximately(1, 0.005);

    private static int Round(int sample, int bits) => (sample + ((1 << bits) >> 1)) >> bits;

    private static int At(Grid grid, (int X, int Y) place) => grid[place.X, place.Y];

    /// <summary>Where a position of an interleaved level lies among the subbands.</summary>
    private static (int X, int Y) Place(SubbandLayout layout, int level, int x, int y) =>
        ((x / 2) + (x % 2 * layout.Pitch(level).X), (y / 2) + (y % 2 * layout.Pitch(level).Y));

    private static SamplePlane Over(PictureSyntax picture, Grid samples, int reduction = 0) =>
        new(samples.ToPlane<short>(), picture.Shape.Box.Reduce(reduction, reduction), reduction, reduction);

    /// <summary>From a few small coefficients to all of them at the largest magnitude.</summary>
    private static Grid AnyCoefficients(Random random, PictureSyntax picture, PlaneCoefficients result)
    {
        var support = picture.Support(0);
        int max = (1 << random.GetItems([1, 3, 6, 11, PlaneCoefficients.MaxBitPlanes], 1)[0]) - 1,
            rarity = random.GetItems([1, 5, 200], 1)[0];
        var noise =
            Grid.Noise(random, support.Layout.Width, support.Layout.Height + 1, -max, max).Inside(Grid.Of(support.Coefficients));
        var values = noise.Map((x, y) => random.Next(rarity) == 0 ? noise[x, y] : 0);
        TreeQuantiser.KeepAll(values.ToPlane<int>(), support.Layout, result);
        return values;
    }

    private static Grid Spread(PlaneCoefficients coefficients, SubbandLayout layout, int level, int cutPlanes)
    {
        var (width, height) = layout.Pitch(level - 1);
        var grid = new Grid(width, height, (_, _) => 0);
        foreach (var block in coefficients.Blocks(level))
        {
            for (int index = 0; index < 4; index++)
            {
                grid[(2 * block.X) + (index % 2), (2 * block.Y) + (index / 2)] =
                    block.Values[index] / (1 << cutPlanes) * (1 << cutPlanes);
            }
        }

        return grid;
    }
}
