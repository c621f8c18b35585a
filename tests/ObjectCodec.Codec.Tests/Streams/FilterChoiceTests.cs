using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Streams;

public class FilterChoiceTests
{
    private static readonly VideoFormat Format = new(192, 128) { Layout = PixelLayout.Gray };

    [Test]
    public void Flat_graphics_are_flattened()
    {
        var chart = TestClip.Paint(Format, (_, x, y) => 0.1 + (0.2 * (((x / 23) + (2 * (y / 19))) % 5)));

        Kinds(chart).Single().Should().BeGreaterThan(LoopFilter.Trained);
    }

    [Test]
    public void Smooth_texture_takes_the_trained_filter() =>
        Kinds(TestClip.Moving(Format, 1).Pictures[0]).Single().Should().Be(LoopFilter.Trained);

    [TestCase(false, (5 * 1) + (2 * 2))]
    [TestCase(true, 5 * 3)]
    public void Smaller_sizes_have_filters_in_key_pictures_or_when_drift_free(bool driftFree, int filters)
    {
        var options = new EncoderOptions { DriftFree = driftFree, KeyInterval = 4 };

        Elements(TestClip.Moving(Format, 5).Unlabelled.Encode(options), "filter_strength").Should().HaveCount(filters);
    }

    private static List<long> Kinds(Picture picture) =>
        Elements(new TestClip(Format, [picture], null).Encode(new EncoderOptions { Qp = 34, SpatialLayers = 1 }), "filter_kind");

    private static List<long> Elements(byte[] stream, string name)
    {
        var elements = new List<SyntaxElement>();
        KeptFrame.Decode(stream, new DecoderOptions { OnSyntaxElement = elements.Add });
        return [.. elements.Where(element => element.Name == name).Select(element => (long)element.Value)];
    }
}
