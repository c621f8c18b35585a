using ObjectCodec.Media;

namespace ObjectCodec.Cli.Tests;

public class MainJobTests : CommandTest
{
    private const string Encode = "encode ~v.y4m --masks ~masks --name 1=ball -o ~s.ovc";

    [Test]
    public void Decoding_gives_the_reconstruction_and_the_masks()
    {
        Run($"{Encode} --recon ~recon.y4m");
        Messages.Should().MatchRegex(@"9 pictures of 80x64, [\d,]+ bytes, [\d.,]+ kbit/s, luma [\d.]+ dB").And.NotContain("\r");
        Run("decode ~s.ovc -o ~out.y4m --masks-out ~labels/%05d.png -q");
        Messages.Should().BeEmpty();
        ShouldBeSame("out.y4m", "recon.y4m");
        ShouldBeSame("labels/00008.png", "masks/00008.png");
    }

    [Test]
    public void An_extract_decodes_as_its_selection_and_merges_back()
    {
        const string Selection = "--objects ball --spatial 1 --temporal 2";
        Run(Encode);
        Run($"extract ~s.ovc {Selection} -o ~base.ovc");
        Run($"extract ~s.ovc {Selection} --enhancement -o ~rest.ovc");
        Run("merge ~rest.ovc ~base.ovc -o ~merged.ovc");
        Run("decode ~base.ovc -o ~a.y4m");
        Run($"decode ~s.ovc {Selection} -o ~b.y4m");
        Run("verify ~rest.ovc");
        ShouldBeSame("merged.ovc", "s.ovc");
        ShouldBeSame("a.y4m", "b.y4m");
        Load("a.y4m").Select(picture => picture.Format.Width).Should().Equal(40, 40, 40);
    }

    [Test]
    public void Images_have_alpha_only_where_objects_leave_gaps()
    {
        Run(Encode);
        Run("decode ~s.ovc -o ~all/%d.png");
        Run("decode ~s.ovc --objects 7 --frames 2:3 -o ~one.png");
        Load("all")[0].Format.HasAlpha.Should().BeFalse();
        Load("one.png").Single().Plane(3).ToArray().Should().Equal(Labels(2).Select(id => (ushort)(id == 7 ? 255 : 0)));
    }

    [Test]
    public void Segments_encoded_apart_join_into_the_bytes_of_one_run()
    {
        Run($"{Encode} --keyint 4");
        foreach (int start in new[] { 0, 4, 8 })
        {
            Run($"encode ~v.y4m --masks ~masks --name 1=ball --keyint 4 --frames {start}:{start + 4} -o ~{start}.ovc");
        }

        Run("concat ~0.ovc ~4.ovc ~8.ovc -o ~joined.ovc");
        ShouldBeSame("joined.ovc", "s.ovc");
    }

    [Test]
    public void Info_lists_objects_and_shows_names_as_text()
    {
        Run($"{Encode} --name 7=\u001b[2J\"box --tag source=test");
        var info = Json("info ~s.ovc");
        ((int)info["width"]!, (int)info["height"]!, (int)info["frames"]!, (string?)info["tags"]!["source"]).Should()
            .Be((80, 64, Count, "test"));
        ((string?)info["objects"]![2]!["name"]).Should().Be("\u001b[2J\"box");
        ((int)info["objects"]![1]!["shapeBytes"]!).Should().BeInRange(1, (int)info["objects"]![1]!["bytes"]!);
        Run("info ~s.ovc");
        Output.Should().Contain("ball").And.Contain(@"\x1b[2J").And.NotContain("\u001b");
    }

    [Test]
    public void Compose_counts_in_decoded_pixels_and_warns_of_an_input_that_it_enlarges()
    {
        Run(Encode);
        Run("extract ~s.ovc --spatial 1 -o ~half.ovc");
        Run("compose ~half.ovc ~half.ovc --size 80x32 --at 2=40,0 -o ~pair.ovc");
        Messages.Should().NotContain("warning");
        Run("decode ~half.ovc -o ~half.y4m");
        Run("decode ~pair.ovc -o ~pair.y4m");
        var (half, pair) = (Load("half.y4m")[0], Load("pair.y4m")[0]);
        (pair.Format.Width, pair.Format.Height).Should().Be((80, 32));
        pair.Row(0, 15).ToArray().Should().Equal([.. half.Row(0, 15), .. half.Row(0, 15)]);

        Run("compose ~half.ovc ~s.ovc -o ~mixed.ovc");
        Messages.Should().Match("*warning: *half.ovc is enlarged from 40x32 to 80x64*--spatial*");
        Attempt("compose ~half.ovc --size 8194x32 -o ~wide.ovc").Should().Be(1);
        Messages.Should().Contain("at most 8192");
    }

    [TestCase("", false)]
    [TestCase("--size 40x64", false)]
    [TestCase("--size 42x32", true)]
    [TestCase("--at 1=0,2", true)]
    [TestCase("--at 1=0,60 --size 40x34", false)]
    public void Compose_warns_where_it_uncovers_what_an_input_had_cropped(string options, bool warns)
    {
        Run(Encode);
        Run("compose ~s.ovc --size 40x44 --at 1=0,-20 -o ~cropped.ovc");
        Messages.Should().NotContain("warning");
        Run($"compose ~cropped.ovc -o ~again.ovc {options}".TrimEnd());
        Messages.Contains("cropped.ovc has objects that reach beyond its own 40x44", StringComparison.Ordinal).Should().Be(warns);
    }

    [Test]
    public void Compose_places_objects_and_renumbers_a_clash()
    {
        Run(Encode);
        Run("extract ~s.ovc --objects 7 -o ~box.ovc");
        Run("compose ~s.ovc ~box.ovc --at 2=-50,40 -o ~both.ovc");
        Messages.Should().Contain("Object 7 of");
        int added = IdsIn("both.ovc").Except([0, 1, 7]).Single();
        Run("decode ~both.ovc --masks-out ~labels");
        var labels = new LabelMap(Format.Width, Format.Height);
        MaskReader.Open(At("labels")).Read(labels);
        labels.Row(48)[6].Should().Be((ushort)added);
    }

    [Test]
    public void Compare_shows_the_quality_given_to_one_object()
    {
        Run($"{Encode} --qp 40 --object-qp ball=8");
        var objects = Json("compare ~v.y4m ~s.ovc --masks ~masks")["objects"]!;
        ((double)objects[1]!["planePsnr"]![0]!).Should().BeGreaterThan((double)objects[0]!["planePsnr"]![0]! + 10);
        Run("compare ~v.y4m ~v.y4m");
        Output.Should().MatchRegex(@"all\s+inf\s+inf\s+inf\s+inf\s+1\.0000");
    }

    [Test]
    public void Trace_names_elements_under_their_pictures()
    {
        Run(Encode);
        Run("trace ~s.ovc --objects 7 -o ~trace.txt");
        File.ReadAllText(At("trace.txt")).Should().MatchRegex(@"^container\n  \w+ = \d+\n").And.Contain("picture 8, object 7")
            .And.NotContain("object 1");
    }

    [Test]
    public void Progress_shows_on_a_terminal_and_is_wiped()
    {
        Attempt(Encode, isWatched: true).Should().Be(0);
        Messages.Should().MatchRegex(@"^\r11%  picture 1 of 9  [\d.]+ fps  [\d:]+ left[^\n]*\r +\r[^\r]*s\.ovc: ");
    }

    [Test]
    public void The_sample_runs_the_main_job()
    {
        Run("sample ~demo");
        Output.Should().MatchRegex(@"balloon\.ovc\s+balloon\s+640x360\s+33 ").And.MatchRegex(@"base\.ovc.*320x180\s+9 ");
        Directory.GetFiles(At("demo/balloon")).Should().HaveCount(33);
        Output.Should().Contain($"objcodec decode {At("demo/base.ovc")} ").And.NotContain(".part");
    }

    [Test]
    public void A_sample_that_fails_late_leaves_nothing()
    {
        Directory.CreateDirectory(At("demo/base/00003.png"));
        string[] before = Directory.GetFileSystemEntries(Folder, "*", SearchOption.AllDirectories);

        Attempt("sample ~demo -y").Should().Be(1);

        Messages.Should().Contain(At("demo/base/00003.png"));
        Directory.GetFileSystemEntries(Folder, "*", SearchOption.AllDirectories).Should().BeEquivalentTo(before);
    }
}
