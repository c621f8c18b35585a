namespace ObjectCodec.Media.Tests;

public class ColorTests : MediaTest
{
    private static readonly VideoFormat Rgb = new(40, 6) { Layout = PixelLayout.Rgb };

    [TestCase(6, ColorRange.Limited, 8, 81, 90, 240)]
    [TestCase(1, ColorRange.Limited, 8, 63, 102, 240)]
    [TestCase(1, ColorRange.Limited, 10, 250, 409, 960)]
    [TestCase(9, ColorRange.Limited, 10, 294, 387, 960)]
    [TestCase(5, ColorRange.Full, 8, 76, 85, 255)]
    public void Red_has_the_values_of_the_standards(int matrix, ColorRange range, int depth, int y, int cb, int cr)
    {
        var yuv =
            Rgb with { Layout = PixelLayout.Yuv420, BitDepth = depth, Color = new() { Matrix = (byte)matrix, Range = range } };
        var converted = Convert(Flat(Rgb, 255, 0, 0), yuv);
        SamplesOf(converted).Should().Equal(SamplesOf(Flat(yuv, y, cb, cr)));
        Convert(converted, Rgb).Plane(0)[0].Should().BeGreaterThanOrEqualTo(254);
    }

    [Test]
    public void The_vector_matrix_equals_its_scalar_twin(
        [Values(8, 12)] int from, [Values(8, 12)] int to, [Range(0, 2)] int plane)
    {
        var source =
            Noise(new VideoFormat(333, 3) { Layout = PixelLayout.Yuv444, BitDepth = from, Color = new() { Matrix = 9 } });
        var matrix = ColorMatrix.Between(source.Format, Rgb with { BitDepth = to }, plane);
        ushort[] result = new ushort[999];
        matrix.Apply(source.Plane(0), source.Plane(1), source.Plane(2), result);
        result.Should().Equal(
            result.Select((_, at) => matrix.Apply(source.Plane(0)[at], source.Plane(1)[at], source.Plane(2)[at])));
    }

    [Test]
    public void Deep_Yuv_gives_every_Rgb_colour_back()
    {
        var picture = Noise(Rgb with { Height = 100, HasAlpha = true });
        var deep = PictureConverter.Retarget(picture.Format, PixelLayout.Yuv444) with { BitDepth = 12 };
        SamplesOf(Convert(Convert(picture, deep), picture.Format)).Should().Equal(SamplesOf(picture));
    }

    [TestCase(ChromaSiting.Center, 5, 50)]
    [TestCase(ChromaSiting.Left, 0, 50)]
    [TestCase(ChromaSiting.TopLeft, 0, 0)]
    public void Chroma_is_sampled_and_restored_where_it_is_sited(ChromaSiting siting, int offsetX, int offsetY)
    {
        var ramp = new Picture(new VideoFormat(75, 9) { Layout = PixelLayout.Yuv444, BitDepth = 12 });
        for (int at = 0; at < 75 * 9; at++)
        {
            ramp.Plane(1)[at] = (ushort)((10 * (at % 75)) + (100 * (at / 75)));
        }

        var small = Convert(ramp, ramp.Format with { Layout = PixelLayout.Yuv420, Color = new() { Siting = siting } });
        small.Row(1, 2)[3].Should().Be((ushort)(60 + 400 + offsetX + offsetY));
        Convert(small, ramp.Format).Row(1, 4)[3..70].ToArray().Should().Equal(ramp.Row(1, 4)[3..70].ToArray());
    }

    [Test]
    public void The_vector_resampler_equals_the_scalar_one_that_follows_alpha(
        [Values] ChromaSiting siting, [Values(PixelLayout.Yuv420, PixelLayout.Yuv422)] PixelLayout layout,
            [Values(1, 70, 131)] int width)
    {
        var format = new VideoFormat(width, 7) { Layout = layout, BitDepth = 12, Color = new() { Siting = siting } };
        var (picture, resampler) = (Noise(format), new ChromaResampler(format));

        // One different alpha sample at the end of each row forces the scalar path, and changes only the last column of a
        // reduction.
        ushort[] alpha = [.. Enumerable.Range(0, width * 7).Select(at => (ushort)(at % width == width - 1 ? 9 : 10))];
        Picture vector = new(format), scalar = new(format);
        resampler.Enlarge(picture.Plane(1), [], vector.Plane(0));
        resampler.Enlarge(picture.Plane(1), alpha, scalar.Plane(0));
        resampler.Reduce(picture.Plane(0), [], vector.Plane(1));
        resampler.Reduce(picture.Plane(0), alpha, scalar.Plane(1));
        vector.Plane(0).ToArray().Should().Equal(scalar.Plane(0).ToArray());
        for (int y = 0; y < format.PlaneHeight(1); y++)
        {
            vector.Row(1, y)[..^1].ToArray().Should().Equal(scalar.Row(1, y)[..^1].ToArray());
        }
    }

    [Test]
    public void Hidden_colour_never_reaches_a_visible_pixel([Values] ChromaSiting siting)
    {
        var (picture, random) = (Noise(Rgb with { Height = 21, HasAlpha = true }), new Random(3));
        var visible = Enumerable.Range(0, 40 * 21).Where(_ => random.Next(4) == 0).ToList();
        picture.Plane(3).Clear();
        visible.ForEach(
            at => (picture.Plane(0)[at], picture.Plane(1)[at], picture.Plane(2)[at], picture.Plane(3)[at]) = (200, 40, 90, 7));
        var yuv = picture.Format with { Layout = PixelLayout.Yuv420, BitDepth = 12, Color = new() { Siting = siting } };
        var back = Convert(Convert(picture, yuv), picture.Format);
        visible.Select(at => (back.Plane(0)[at], back.Plane(1)[at], back.Plane(2)[at])).Distinct().Should().Equal((200, 40, 90));
    }

    [Test]
    public void Dropped_alpha_is_blended_over_black()
    {
        var format = new VideoFormat(3, 3) { HasAlpha = true };
        var opaque = format with { HasAlpha = false };
        SamplesOf(Convert(Flat(format, 116, 228, 28, 51), opaque)).Should().Equal(SamplesOf(Flat(opaque, 36, 148, 108)));
    }

    [Test]
    public void Noisy_alpha_gets_a_hint_and_a_threshold_cleans_it()
    {
        var picture = Flat(new VideoFormat(37, 1) { Layout = PixelLayout.Yuv444, HasAlpha = true }, 90, 90, 90, 5);
        (picture.Plane(3)[0], picture.Plane(3)[1], picture.Plane(3)[35], picture.Plane(3)[36]) = (251, 9, 246, 247);
        Save("v.y4m", picture);
        Load("v.y4m", new() { AlphaThreshold = 8 })[0].Plane(3).ToArray().Should().Equal([255, 9, .. new ushort[33], 246, 255]);
        Warnings.Should().BeEmpty();
        SamplesOf(Load("v.y4m")).Should().Equal(SamplesOf(picture));
        Warnings.Should().ContainSingle().Which.Should().Contain("--alpha-threshold");
    }

    [Test]
    public void A_matrix_that_is_not_implemented_is_refused()
    {
        var picture = Noise(new VideoFormat(40, 6) { Color = new() { Matrix = 14 } });
        this.Invoking(_ => Convert(picture, Rgb)).Should().Throw<UnsupportedException>().WithMessage("*14*");
    }

    private static Picture Convert(Picture picture, VideoFormat format)
    {
        var result = new Picture(format);
        new PictureConverter(picture.Format, format).Convert(picture, result);
        return result;
    }
}
