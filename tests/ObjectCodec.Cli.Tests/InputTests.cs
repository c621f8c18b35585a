namespace ObjectCodec.Cli.Tests;

public class InputTests : CommandTest
{
    private static readonly VideoFormat Rgba = Format with { Layout = PixelLayout.Rgb, HasAlpha = true };

    [Test]
    public void Raw_video_is_lossless(
        [Values(PixelLayout.Gray, PixelLayout.Yuv422, PixelLayout.Rgb)] PixelLayout layout, [Values(8, 12)] int depth)
    {
        Save("in.yuv", new VideoFormat(19, 7) { Layout = layout, BitDepth = depth }, (number, plane, x, y) =>
            (x * y * 97 + number + plane) % (1 << depth));
        Run($"encode ~in.yuv --size 19x7 --layout {layout} --depth {depth} --fps 29.97 --lossless -o ~s.ovc");
        Run("decode ~s.ovc -o ~out.yuv");
        ShouldBeSame("out.yuv", "in.yuv");
        ((string?)Json("info ~s.ovc")["frameRate"]).Should().Be("30000:1001");
    }

    [TestCase("--lossless", "rgb")]
    [TestCase("--qp 20", "yuv420")]
    [TestCase("--layout yuv444", "yuv444")]
    public void An_Rgb_still_is_coded_in_the_layout_that_suits(string options, string layout)
    {
        Save("in.png", Rgba with { HasAlpha = false }, (_, plane, x, y) => (x * plane) + y, count: 1);
        Run($"encode ~in.png {options} -o ~s.ovc");
        Run("decode ~s.ovc -o ~out.png");
        ((string?)Json("info ~s.ovc")["layout"]).Should().Be(layout);
        var psnr = Json("compare ~in.png ~out.png")["whole"]!["psnr"]!.ToString();
        (layout == "rgb" ? psnr == "inf" : float.Parse(psnr, System.Globalization.CultureInfo.InvariantCulture) > 35).Should()
            .BeTrue(psnr);
    }

    [Test]
    public void Lossy_alpha_keeps_transparent_and_opaque_exact_and_hidden_colour_out()
    {
        static int Alpha(int x, int y) => (int)Math.Clamp(60 * (20 - double.Hypot(x - 40, y - 30)), 0, 255);
        Save("in/%d.png", Rgba, (_, plane, x, y) =>
            plane == 3 ? Alpha(x, y) : (plane == 1) == (Alpha(x, y) == 0) ? 230 : 20, count: 2);
        Run("encode ~in -o ~s.ovc");
        Run("decode ~s.ovc -o ~out/%d.png");
        IdsIn("s.ovc").Should().Equal(1);
        var (before, after) = (Load("in")[1].Plane(3).ToArray(), Load("out")[1]);
        Enumerable.Range(0, before.Length).Where(at => before[at] is 0 or 255 && after.Plane(3)[at] != before[at]).Should()
            .BeEmpty();
        Enumerable.Range(0, before.Length).Where(at => before[at] > 0).Max(at => after.Plane(1)[at]).Should().BeLessThan(40);
    }

    [Test]
    public void Several_inputs_are_overlapping_named_objects()
    {
        Save("card/%d.png", Rgba, (_, plane, x, _) => plane < 3 ? 200 : x < 30 ? 255 : 0, count: 4);
        Run("encode ~v.y4m ~card --lossless -o ~s.ovc");
        Run("decode ~s.ovc --objects v --no-alpha -o ~behind.yuv");
        Run("decode ~s.ovc --no-alpha -o ~scene.y4m");
        IdsIn("s.ovc").Should().Equal(0, 1);
        Bytes("behind.yuv")[..80].Select(sample => (ushort)sample).Should().Equal(Load("v.y4m")[0].Row(0, 0).ToArray());
        Load("scene.y4m").Select(picture => picture.Plane(0)[0]).Should().Equal(188, 188, 188, 188, 60, 60, 60, 60, 60);
    }

    [Test]
    public void Masks_alone_go_through_every_form(
        [Values("m.json", "m.json --masks-format coco", "m --masks-format folders")] string form)
    {
        Run("encode --masks ~masks --name 1=ball -o ~a.ovc");
        Run($"decode ~a.ovc --masks-out ~{form}");
        Run($"encode --masks ~{form.Split(' ')[0]} -o ~b.ovc");
        Run("decode ~b.ovc --masks-out ~labels");
        ShouldBeSame("labels/00005.png", "masks/00005.png");
        ((string?)Json("info ~b.ovc")["objects"]![1]!["name"]).Should().Be("ball");
        Attempt("decode ~b.ovc -o ~b.y4m").Should().Be(1);
        Messages.Should().Contain("--masks-out");
    }

    [Test]
    public void Overlapping_masks_come_back_whole()
    {
        var gray = Format with { Layout = PixelLayout.Gray, Color = new() { Range = ColorRange.Full } };
        Save("in/1/%05d.png", gray, (_, _, x, _) => x < 50 ? 255 : 0);
        Save("in/2/%05d.png", gray, (_, _, x, y) => x > 20 && y > 9 ? 255 : 0);
        Run("encode ~v.y4m --masks ~in -o ~s.ovc");
        Run("decode ~s.ovc --masks-out ~out --masks-format folders");
        Load("out/1")[3].Plane(0).ToArray().Should().Equal(Load("in/1")[3].Plane(0).ToArray());
    }

    [Test]
    public void Ignored_and_background_labels_are_left_out()
    {
        Run("encode ~v.y4m --masks ~masks --ignore-label 7 --drop-background -o ~s.ovc");
        IdsIn("s.ovc").Should().Equal(1);
    }
}
