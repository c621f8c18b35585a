using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace ObjectCodec.Media.Tests;

public class LabelImageTests : MediaTest
{
    [Test]
    public void Palette_indices_and_colours_come_back_even_where_ids_share_a_colour([Values(1, 2, 4, 8)] int depth)
    {
        int top = (1 << depth) - 1;
        byte[] palette = [9, 8, 7, .. Enumerable.Repeat((byte)255, 3 * top)];
        var labels = Stripes(0, 1, top);
        Save("in/0.png", labels, depth, palette);
        var reader = OpenMasks("in");
        ReadAll(reader).Single().Should().Equal(labels.Ids.ToArray());
        SaveMasks("out", reader.Metadata, MaskFileKind.Auto, labels);
        PngFile.Read(At("out/00000.png"))!.Palette.Should().Equal(palette);
        ReadAll(OpenMasks("out")).Single().Should().Equal(labels.Ids.ToArray());
        using var image = Image.Load<Rgb24>(At("out/00000.png"));
        (image[0, 0], image[11, 5]).Should().Be((new Rgb24(9, 8, 7), new Rgb24(255, 255, 255)));
    }

    [TestCase(1, 1)]
    [TestCase(8, 255)]
    [TestCase(16, 65535)]
    public void Grey_labels_come_back_at_their_depth(int depth, int id)
    {
        string path = Save("in.png", Stripes(0, id, 1), depth);
        var reader = OpenMasks("in.png");
        ReadAll(reader).Single().Should().Equal(Stripes(0, id, 1).Ids.ToArray());
        SaveMasks("out.png", reader.Metadata, MaskFileKind.Auto, Stripes(0, id, 1));
        File.ReadAllBytes(At("out.png")).Should().Equal(File.ReadAllBytes(path));
    }

    [Test]
    public void Every_filter_and_interlacing_is_undone(
        [Values] PngFilterMethod filter, [Values] PngInterlaceMode interlace,
            [Values(PngBitDepth.Bit8, PngBitDepth.Bit16)] PngBitDepth depth)
    {
        var random = new Random(5);
        ushort[] values = [.. Enumerable.Range(0, 13 * 11).Select(_ => (ushort)random.Next(1 << (int)depth))];
        using var image = Image.LoadPixelData(
            values.Select(value => new L16((ushort)(depth == PngBitDepth.Bit8 ? value * 257 : value))).ToArray(), 13, 11);
        image.Save(
            At("a.png"),
            new PngEncoder
            {
                FilterMethod = filter,
                InterlaceMethod = interlace,
                BitDepth = depth,
                ColorType = PngColorType.Grayscale,
            });
        ReadAll(OpenMasks("a.png", new() { Meaning = LabelMeaning.Values })).Single().Should().Equal(values);
    }

    [TestCase(new[] { 0, 0xFF0000, 0x0000FF }, new[] { 0, 2, 1 })]
    [TestCase(new[] { 0, 0x008000, 0xE0E0C0 }, new[] { 0, 2, 255 })]
    [TestCase(new[] { 0, 0x070707, 0xFFFFFF }, new[] { 0, 7, 255 })]
    public void Colour_coded_labels_get_steady_ids_and_come_back_in_colour(int[] colors, int[] ids)
    {
        var metadata = new SceneMetadata { LabelStorage = LabelStorage.Rgb, LabelColors = colors.Index().ToDictionary() };
        SaveMasks("in", metadata, MaskFileKind.Auto, Stripes(0, 1, 1), Stripes(0, 1, 2));
        var reader = OpenMasks("in");
        ReadAll(reader)[0].Should().Equal(Stripes(0, ids[1], ids[1]).Ids.ToArray());
        SaveMasks("out", reader.Metadata, MaskFileKind.Auto, Stripes(ids));
        File.ReadAllBytes(At("out/00000.png")).Should().Equal(File.ReadAllBytes(At("in/00001.png")));
    }

    [TestCase("P5 4 1 3\n\0\0\u0002\u0003")]
    [TestCase("P2 4 1 1000\n0 0 2 3\n")]
    [TestCase("P5 4 1 65535\n\0\0\0\0\0\u0002\0\u0003")]
    public void Pgm_labels_are_not_stretched(string content)
    {
        Save("a.pgm", content);
        ReadAll(OpenMasks("a.pgm")).Single().Should().Equal(0, 0, 2, 3);
    }

    [Test]
    public void Palettes_that_differ_need_a_decision()
    {
        Save("0.png", Stripes(0, 1), 8, [0, 0, 0, 9, 1, 1]);
        Save("1.png", Stripes(1, 0), 8, [9, 1, 1, 0, 0, 0]);
        this.Invoking(_ => OpenMasks(""))
            .Should().Throw<InvalidInputException>().WithMessage("*--labels values*--labels colors*");
        ReadAll(OpenMasks("", new() { Meaning = LabelMeaning.Values }))[1][0].Should().Be(1);
        ReadAll(OpenMasks("", new() { Meaning = LabelMeaning.Colors }))[1][0].Should().Be(0);
    }

    [Test]
    public void Palettes_may_differ_where_a_file_does_not_use_them()
    {
        Save("0.png", Stripes(0, 1), 8, [0, 0, 0, 9, 1, 1, 5, 5, 5]);
        Save("1.png", Stripes(2, 0), 8, [0, 0, 0, 7, 7, 7, 1, 2, 3]);
        var masks = OpenMasks("");
        masks.Metadata.LabelColors.Should().Contain(1, 0x090101).And.Contain(2, 0x010203);
        ReadAll(masks).Select(labels => labels[0]).Should().Equal(0, 2);
    }

    [Test]
    public void An_ignored_label_becomes_background()
    {
        Save("a.png", Stripes(1, 255, 2));
        ReadAll(OpenMasks("a.png", new() { IgnoredLabels = [255] })).Single().Should().Equal(Stripes(1, 0, 2).Ids.ToArray());
    }

    [TestCase("a.png", PixelLayout.Gray)]
    [TestCase("a.png", PixelLayout.Rgb)]
    [TestCase("a.jpg", PixelLayout.Gray)]
    public void Soft_masks_need_a_threshold(string name, PixelLayout layout)
    {
        var disc = new Picture(new VideoFormat(40, 40) { Layout = layout, Color = new() { Range = ColorRange.Full } });
        for (int at = 0; at < 1600 * disc.Format.PlaneCount; at++)
        {
            disc.Plane(at / 1600)[at % 1600] =
                (ushort)Math.Clamp(255 * (12.3 - double.Hypot((at % 40) - 20, (at % 1600 / 40) - 20)), 0, 255);
        }

        Save(name, disc);
        this.Invoking(_ => ReadAll(OpenMasks(name))).Should().Throw<InvalidInputException>()
            .WithMessage($"*{name}*--mask-threshold*");
        ReadAll(OpenMasks(name, new() { Threshold = 128 })).Single().Sum(id => id).Should().BeCloseTo(437, 8);
    }

    [Test]
    public void Hundreds_of_small_objects_are_not_taken_for_a_fringe()
    {
        Save("a.png", Stripes([.. Enumerable.Range(0, 300)]), 16);
        ReadAll(OpenMasks("a.png")).Single().Distinct().Should().HaveCount(300);
    }

    [Test]
    public void A_damaged_file_is_named()
    {
        byte[] whole = File.ReadAllBytes(Save("whole.png", Stripes(0, 1)));
        Save("cut.png", whole[..^20]);
        whole[^20] ^= 1;
        Save("flipped.png", whole);
        this.Invoking(_ => ReadAll(OpenMasks("cut.png")))
            .Should().Throw<InvalidInputException>().WithMessage("*cut.png*cut short*");
        this.Invoking(_ => ReadAll(OpenMasks("flipped.png"))).Should().Throw<InvalidInputException>()
            .WithMessage("*flipped.png*checksum*");
    }

    [TestCase(new[] { 1, 2, 3 }, 8, null)]
    [TestCase(new[] { 0, 5, 10 }, 8, null)]
    [TestCase(new[] { 1, 2 }, 8, "*2 pictures*has 3*")]
    [TestCase(new[] { 1, 2, 3 }, 9, "*8x6*9x6*")]
    [TestCase(new[] { 1, 2, 4 }, 8, "*mask 4 would go with picture 2*")]
    public void Masks_must_match_their_video(int[] numbers, int width, string? message)
    {
        var picture = new Picture(new VideoFormat(width, 6));
        using var video = VideoReader.Open(Save("frames/%05d.png", picture, picture, picture));
        Array.ForEach(numbers, number => Save($"masks/{number}.png", Stripes(0, 1)));
        var check = OpenMasks("masks").Invoking(masks => masks.CheckMatches(video));
        if (message is null)
        {
            check.Should().NotThrow();
        }
        else
        {
            check.Should().Throw<InvalidInputException>().WithMessage(message);
        }
    }
}
