using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace ObjectCodec.Media.Tests;

public class ImageTests : MediaTest
{
    private static readonly VideoFormat Gray = new(5, 3) { Layout = PixelLayout.Gray, Color = new() { Range = ColorRange.Full } };

    [TestCase("png", PixelLayout.Rgb, 8, false)]
    [TestCase("png", PixelLayout.Rgb, 8, true)]
    [TestCase("png", PixelLayout.Rgb, 12, false)]
    [TestCase("png", PixelLayout.Rgb, 10, true)]
    [TestCase("png", PixelLayout.Gray, 8, false)]
    [TestCase("png", PixelLayout.Gray, 8, true)]
    [TestCase("png", PixelLayout.Gray, 12, false)]
    [TestCase("png", PixelLayout.Gray, 12, true)]
    [TestCase("bmp", PixelLayout.Rgb, 8, false)]
    [TestCase("ppm", PixelLayout.Rgb, 8, false)]
    [TestCase("ppm", PixelLayout.Rgb, 12, false)]
    [TestCase("pgm", PixelLayout.Gray, 8, false)]
    [TestCase("pgm", PixelLayout.Gray, 10, false)]
    public void Images_come_back_exactly(string extension, PixelLayout layout, int depth, bool alpha)
    {
        var format = Gray with { Layout = layout, BitDepth = depth, HasAlpha = alpha };
        Picture[] pictures = [Noise(format, 1), Noise(format, 2)];
        Save($"out/%03d.{extension}", pictures);
        SamplesOf(Load("out", new() { BitDepth = depth == 10 ? 10 : null })).Should().Equal(SamplesOf(pictures));
    }

    [TestCase("P5 2 1 255\n\u0001þ", 8, new[] { 1, 254 })]
    [TestCase("P5\n# note\n2 1\n1023\n\0\u0001\u0003þ", 10, new[] { 1, 1022 })]
    [TestCase("P5 2 1 65535\n\u0010\u0001ÿÿ", 12, new[] { 256, 4095 })]
    [TestCase("P2 2 1 3\n1 3\n", 8, new[] { 85, 255 })]
    [TestCase("P1 3 1\n101", 8, new[] { 0, 255, 0 })]
    [TestCase("P4 3 1\n\u00A0", 8, new[] { 0, 255, 0 })]
    public void Pnm_is_read_as_its_header_says(string content, int depth, int[] samples)
    {
        Save("a.pgm", content);
        SamplesOf(Load("a.pgm", new() { BitDepth = depth })).Select(sample => (int)sample).Should().Equal(samples);
    }

    [Test]
    public void Jpeg_is_read_as_Rgb_and_becomes_420_for_lossy_coding()
    {
        Save("a.jpg", Flat(Gray with { Layout = PixelLayout.Rgb }, 200, 100, 50));
        Load("a.jpg")[0].Plane(0)[0].Should().BeCloseTo(200, 2);
        Load("a.jpg", new() { Lossy = true })[0].Format.Layout.Should().Be(PixelLayout.Yuv420);
        Load("a.jpg", new() { Lossy = true, Layout = PixelLayout.Yuv444, Matrix = 1 })[0].Plane(0)[0].Should().BeCloseTo(117, 2);
    }

    [Test]
    public void A_folder_is_read_in_natural_order_among_system_files()
    {
        foreach (var (number, name) in new[] { (9, "Été 9.PNG"), (10, "Été 10.png"), (11, "Été 11.Png") })
        {
            Save($"vidéo 1/{name}", Flat(Gray, number));
        }

        Array.ForEach([".DS_Store", "Thumbs.db", "._Été 9.PNG", "notes.txt"], litter => Save($"vidéo 1/{litter}", "junk"));
        foreach (string name in new[] { "vidéo 1", "vidéo 1/Été %05d.png", "vidéo 1/*.png" })
        {
            Load(name).Select(picture => picture.Plane(0)[0]).Should().Equal(9, 10, 11);
        }

        Warnings.Should().BeEmpty();
    }

    [Test]
    public void A_gap_is_reported()
    {
        Array.ForEach([1, 2, 5], number => Save($"{number}.png", Flat(Gray, number)));
        Load("").Should().HaveCount(3);
        Warnings.Should().ContainSingle().Which.Should().Contain("between 2 and 5");
    }

    [Test]
    public void Two_series_in_one_folder_are_refused()
    {
        Array.ForEach(["frame01.png", "mask1.png"], name => Save(name, Flat(Gray, 0)));
        this.Invoking(_ => Load("")).Should().Throw<InvalidInputException>().WithMessage("*frame01.png and mask1.png*pattern*");
        Load("frame%02d.png").Should().HaveCount(1);
    }

    [Test]
    public void A_later_picture_with_colour_or_alpha_widens_the_format()
    {
        Save("0.png", Flat(Gray, 7));
        Save("1.png", Flat(Gray with { Layout = PixelLayout.Rgb, HasAlpha = true }, 1, 2, 3, 4));
        Load("").SelectMany(picture => SamplesOf(picture).Where((_, at) => at % 15 == 0))
            .Should().Equal(7, 7, 7, 255, 1, 2, 3, 4);
    }

    [Test]
    public void A_picture_of_another_size_is_named()
    {
        Save("0.png", Flat(Gray, 0));
        Save("1.png", Flat(Gray with { Width = 6 }, 0));
        this.Invoking(_ => Load("")).Should().Throw<InvalidInputException>().WithMessage("*1.png is 6x3*0.png is 5x3*");
    }

    [Test]
    public void Sixteen_bits_are_rounded_only_on_request()
    {
        using var image = new Image<L16>(2, 2, new L16(1000));
        image.SaveAsPng(At("a.png"), new() { BitDepth = SixLabors.ImageSharp.Formats.Png.PngBitDepth.Bit16 });
        this.Invoking(_ => Load("a.png")).Should().Throw<UnsupportedException>().WithMessage("*--depth 12*");
        Load("a.png", new() { BitDepth = 12 })[0].Plane(0)[0].Should().Be(62);
    }

    [Test]
    public void An_image_that_is_cut_short_is_refused([Values("png", "jpg", "bmp", "ppm")] string extension)
    {
        byte[] whole = File.ReadAllBytes(Save($"whole.{extension}", Noise(new VideoFormat(64, 64) { Layout = PixelLayout.Rgb })));
        Save($"cut.{extension}", whole[..(whole.Length / 2)]);
        this.Invoking(_ => Load($"cut.{extension}")).Should().Throw<InvalidInputException>().WithMessage($"*cut.{extension}*");
    }

    [Test]
    public void Several_pictures_in_one_Pnm_file_are_not_read_as_one()
    {
        Save("a.pgm", "P5 1 1 255\naP5 1 1 255\nb");
        this.Invoking(_ => Load("a.pgm")).Should().Throw<InvalidInputException>().WithMessage("*several pictures*");
    }

    [Test]
    public void A_tiny_file_cannot_claim_a_huge_picture()
    {
        Save("a.pgm", "P5 90000 90000 255\n");
        this.Invoking(_ => Load("a.pgm")).Should().Throw<UnsupportedException>().WithMessage("*90000*");
        Save("b.pgm", "P5 16000 16000 255\n");
        this.Invoking(_ => VideoReader.Open(At("b.pgm"))).Should().Throw<InvalidInputException>().WithMessage("*b.pgm*");
    }
}
