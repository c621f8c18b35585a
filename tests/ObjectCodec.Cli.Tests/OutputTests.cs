using ObjectCodec.Media;

namespace ObjectCodec.Cli.Tests;

public class OutputTests : CommandTest
{
    [Test]
    [Platform("Linux")]
    public void A_second_output_that_fails_at_the_end_leaves_the_first_unwritten()
    {
        Run("encode ~v.y4m --masks ~masks --preset fast -o ~s.ovc");
        File.WriteAllText(At("old.y4m"), "keep");
        Attempt("decode ~s.ovc -o ~old.y4m --masks-out /dev/full --masks-format coco -y").Should().Be(1);
        File.ReadAllText(At("old.y4m")).Should().Be("keep");
    }

    [Test]
    public void Outputs_that_do_not_clash_share_a_folder(
        [Values("~out/m%05d.png", "~out --masks-format folders", "~out/m.json")] string masks)
    {
        Run("encode ~v.y4m --masks ~masks --preset fast -o ~s.ovc");
        Run($"decode ~s.ovc -o ~out/ --masks-out {masks}");
        Load("out/%05d.png").Should().HaveCount(Count);
        Messages.Should().NotContain("warning");
    }

    [Test]
    public void Object_folders_of_an_earlier_export_are_pointed_out()
    {
        Run("encode --masks ~masks -o ~s.ovc");
        Run("decode ~s.ovc --masks-out ~out --masks-format folders");
        Run("decode ~s.ovc --masks-out ~out --masks-format folders -y -q");
        Messages.Should().BeEmpty();
        Run("decode ~s.ovc --objects 1 --masks-out ~out --masks-format folders -y");
        Messages.Should().Contain($"warning: {Path.Join(At("out"), "7")} was there before");
        Run("decode ~s.ovc --frames 0:4 --masks-out ~out --masks-format folders -y");
        Messages.Should().Contain($"{Path.Join(At("out"), "1", "00004.png")} and 1 more were");
    }

    [Test]
    public void A_writer_with_alpha_cuts_an_object_out()
    {
        Run("encode ~v.y4m --masks ~masks --preset fast -o ~s.ovc");
        using var input = File.OpenRead(At("s.ovc"));
        using var decoder = new VideoDecoder(input, new DecoderOptions { Selection = Selection.All.WithObjects(1) });
        using var writer = VideoWriter.Create(At("out/%03d.png"), decoder.Format with { HasAlpha = true });
        using var smaller = VideoWriter.Create(At("small.y4m"), new VideoFormat(8, 8) { HasAlpha = true });
        foreach (var frame in decoder.ReadFrames())
        {
            writer.Write(frame);
            smaller.Invoking(other => other.Write(frame)).Should().Throw<ArgumentException>();
        }

        writer.Commit();
        Load("out")[4].Plane(3).ToArray().Should().Equal(Labels(4).Select(id => (ushort)(id == 1 ? 255 : 0)));
    }

    [TestCase("--masks ~masks --object-qp 5=10,7=10,9=10", "--object-qp: no picture has an object 5 or 9.")]
    [TestCase("--masks ~masks --name 0=sky --name 1=ball --drop-background", "--name: no picture has an object 0.")]
    [TestCase("--name 0=all --name 1=ball", "--name: no picture has an object 1.")]
    [TestCase("--segment edge --name 0=all --name 999=ball", "object 999.")]
    [TestCase("--alpha-qp 10", "no alpha")]
    [TestCase("--name 0=a,b", "has a comma")]
    [TestCase("--name 0=\tpad", "with a space")]
    [TestCase("--name 0=2", "is a number")]
    [TestCase("--bitrate 100", "above the rate")]
    [TestCase("--bitrate 900M", "below the rate")]
    public void An_option_that_cannot_do_what_it_says_is_pointed_out(string options, string warning)
    {
        Run($"encode ~v.y4m {options} --preset fast -q -o ~s.ovc");
        Messages.Should().Contain("warning", Exactly.Once()).And.Contain(warning);
    }

    [Test]
    public void Options_for_objects_that_occur_give_no_warning()
    {
        Run("encode ~v.y4m --masks ~masks --name 1=ball --object-qp ball=20,0=30 --preset fast -q -o ~s.ovc");
        Messages.Should().BeEmpty();
        Run("decode ~s.ovc --masks-out ~m.json");
        Run("encode ~v.y4m --masks ~m.json --name 7=box --object-qp ball=20,0=30 --preset fast -q -o ~t.ovc");
        Messages.Should().BeEmpty();
        Save("a.png", Format with { Layout = PixelLayout.Rgb, HasAlpha = true }, (_, _, x, _) => x < 40 ? 255 : 0, count: 1);
        Run("encode ~a.png --lossless --name 0=hidden --name 1=card -q -o ~u.ovc");
        Messages.Should().BeEmpty();
    }
}
