namespace ObjectCodec.Cli.Tests;

public class CompareTests : CommandTest
{
    [Test]
    public void Reading_options_apply_to_a_stream_as_to_a_file(
        [Values("--layout gray", "--layout yuv420 --depth 10", "--no-alpha")] string options)
    {
        SaveHalfTransparent();
        Run("encode ~in --lossless -o ~s.ovc");
        ((string?)Json($"compare ~s.ovc ~in {options}")["whole"]!["psnr"]).Should().Be("inf");
        ((string?)Json($"compare ~in ~s.ovc {options}")["whole"]!["psnr"]).Should().Be("inf");
    }

    [Test]
    public void Colour_that_cannot_be_seen_does_not_count()
    {
        SaveHalfTransparent();
        Run("encode ~in --layout yuv444 --qp 10 -o ~s.ovc");
        var whole = Json("compare ~in ~s.ovc")["whole"]!;
        ((long)whole["pixels"]!).Should().Be(2 * 40 * 64);
        ((double)whole["psnr"]!).Should().BeGreaterThan(40);
    }

    [Test]
    public void A_stream_is_known_by_its_content_and_gives_its_names()
    {
        Run("encode ~v.y4m --masks ~masks --name 1=ball --lossless -o ~s.bin");
        Run("compare ~v.y4m ~s.bin --masks ~masks");
        Output.Should().MatchRegex(@"1 +ball +inf");
    }

    private void SaveHalfTransparent() => Save(
        "in/%d.png", Format with { Layout = PixelLayout.Rgb, HasAlpha = true },
        (_, plane, x, y) => plane < 3 ? 30 + (x * plane) + y : x < 40 ? 255 : 0, count: 2);
}
