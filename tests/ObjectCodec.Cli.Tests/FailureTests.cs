namespace ObjectCodec.Cli.Tests;

public class FailureTests : CommandTest
{
    [TestCase("encode ~v.y4m", 2, "--output")]
    [TestCase("encode ~v.y4m -o ~x --qp 64", 2, "0 to 63")]
    [TestCase("encode ~v.y4m -o ~x --preset quick", 2, "fast, medium, slow")]
    [TestCase("encode ~v.y4m -o ~x --lossles", 2, "no option --lossles")]
    [TestCase("encode ~v.y4m -o ~x --lossless --bitrate 1M", 2, "together")]
    [TestCase("encode ~v.y4m -o ~x --frames 5:5", 2, "A below B")]
    [TestCase("encode ~v.y4m -o ~x --texture mesh-dct --lossless", 2, "lossy")]
    [TestCase("encode ~v.y4m -o ~x --ignore-label 3", 2, "needs --masks")]
    [TestCase("encode ~v.y4m -o ~x --recon ~x", 2, "same place")]
    [TestCase("encode ~v.y4m -o ~x --recon ~x/%d.png", 2, "same place")]
    [TestCase("decode ~s.ovc -o ~x/%05d.png --masks-out ~x -y", 2, "same place")]
    [TestCase("decode ~s.ovc -o ~x/ --masks-out ~x/%d.png", 2, "same place")]
    [TestCase("decode ~s.ovc -o ~x --masks-out ~x/m.json", 2, "same place")]
    [TestCase("decode ~s.ovc -o ~x/1/ --masks-out ~x --masks-format folders", 2, "same place")]
    [TestCase("encode -o ~x", 2, "--masks")]
    [TestCase("decode ~s.ovc", 2, "--masks-out")]
    [TestCase("decode ~s.ovc -o ~x --spatial half", 2, "'half'")]
    [TestCase("transcode", 2, "transcode")]
    [TestCase("encode ~none.y4m -o ~x", 1, "none.y4m")]
    [TestCase("encode ~v.y4m -o ~x --frames 20:30", 1, "9 pictures")]
    [TestCase("encode ~v.y4m --masks ~masks/00000.png -o ~x", 1, "has 9")]
    [TestCase("encode ~v.y4m -o ~s.ovc", 1, "--overwrite")]
    [TestCase("encode ~v.y4m -o ~x/ --recon ~x.y4m", 1, "names a folder")]
    [TestCase("extract ~s.ovc -o ~x/", 1, "names a folder")]
    [TestCase("decode ~s.ovc -o ~v.y4m --masks-out ~x/ --masks-format coco -y", 1, "names a folder")]
    [TestCase("decode ~s.ovc -o ~x/%d.y4m", 1, "is a pattern")]
    [TestCase("decode ~s.ovc -o ~x/%d.mp4", 1, "is a pattern")]
    [TestCase("decode ~s.ovc --masks-out ~x/%d.json", 1, "is a pattern")]
    [TestCase("decode ~s.ovc -o ~x.m3u8", 1, "x.m3u8 is a playlist")]
    [TestCase("decode ~s.ovc --objects 0 -o ~x.y4m --masks-out ~x --masks-format folders", 1, "no object")]
    [TestCase("encode ~s.ovc -o ~x", 1, "already an ObjectCodec stream")]
    [TestCase("decode ~v.y4m -o ~x", 1, "v.y4m")]
    [TestCase("decode ~s.ovc --objects 5 -o ~x", 1, "7")]
    [TestCase("decode ~s.ovc -o ~new/x.png", 1, "%05d")]
    [TestCase("decode ~cut.ovc -o ~v.y4m -y --masks-out ~new/%d.png", 1, "cut.ovc")]
    [TestCase("concat ~s.ovc ~cut.ovc -o ~x", 1, "cut.ovc")]
    [TestCase("verify ~cut.ovc", 1, "cut.ovc")]
    [TestCase("info ~empty.ovc", 1, "is empty")]
    [TestCase("info ~masks", 1, "folder")]
    [TestCase("encode ~huge.y4m -o ~x", 3, "900000")]
    public void A_failure_has_its_exit_code_and_cause_and_changes_no_file(string line, int code, string cause)
    {
        Run("encode ~v.y4m --masks ~masks --keyint 4 --preset fast -o ~s.ovc");
        File.WriteAllBytes(At("cut.ovc"), Bytes("s.ovc")[..^200]);
        File.WriteAllText(At("huge.y4m"), "YUV4MPEG2 W900000 H9\n");
        File.WriteAllText(At("empty.ovc"), "");
        var before = Snapshot();
        Attempt(line).Should().Be(code);
        Messages.Should().StartWith("objcodec: ").And.Contain(cause);
        Snapshot().Should().Equal(before);
    }

    [TestCase("extract ~bad.ovc -o ~x")]
    [TestCase("merge ~bad.ovc -o ~x")]
    [TestCase("concat ~s.ovc ~bad.ovc -o ~x")]
    [TestCase("compose ~s.ovc ~bad.ovc -o ~x")]
    public void An_edit_names_its_damaged_input_once(string line)
    {
        Run("encode --masks ~masks -o ~s.ovc");
        File.WriteAllBytes(At("bad.ovc"), Bytes("s.ovc")[..^20]);
        Attempt(line).Should().Be(1);
        Messages.Should().Contain("bad.ovc", Exactly.Once()).And.NotContain("s.ovc");
    }

    [Test]
    public void A_stream_past_a_limit_names_the_option_that_lifts_it()
    {
        using (var file = File.Create(At("large.ovc")))
        using (var encoder = new VideoEncoder(file, new VideoFormat(9000, 9000) { Layout = PixelLayout.None }))
        {
            encoder.Finish();
        }

        Attempt("verify ~large.ovc").Should().Be(3);
        Messages.Should().Contain("add --no-limits");
        Run("verify ~large.ovc --no-limits");
    }

    [Test]
    public void Damage_fails_verification_and_can_be_concealed()
    {
        Run("encode ~v.y4m --keyint 4 -o ~s.ovc");
        Run("verify ~s.ovc");
        var second = Json("info ~s.ovc")["segments"]![1]!;
        byte[] bytes = Bytes("s.ovc");
        bytes[(int)second["offset"]! + ((int)second["bytes"]! / 2)] ^= 4;
        File.WriteAllBytes(At("s.ovc"), bytes);
        Attempt("verify ~s.ovc").Should().Be(1);
        Run("decode ~s.ovc --conceal -o ~out.y4m");
        Messages.Should().Contain("warning");
        Load("out.y4m").Should().HaveCount(Count);
    }

    [Test]
    public void Help_has_examples([Values("--help", "encode --help", "merge -h")] string line)
    {
        Run(line);
        Output.Should().MatchRegex(@"Examples:\s+objcodec \w+ ");
    }

    [Test]
    public void Help_states_the_true_defaults()
    {
        var defaults = new EncoderOptions();
        Run("encode --help");
        Output.Should().MatchRegex($@"--qp <N>[^<]*default\s+{defaults.Qp}\s")
            .And.MatchRegex($@"--keyint <N>[^<]*default\s+{defaults.KeyInterval}\s");
    }

    private List<string> Snapshot() => [.. Directory.GetFileSystemEntries(Folder, "*", SearchOption.AllDirectories).Order()
        .Select(path => $"{path} {(File.Exists(path) ? new FileInfo(path).Length : -1)}")];
}
