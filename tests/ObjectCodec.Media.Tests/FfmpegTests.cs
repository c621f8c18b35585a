namespace ObjectCodec.Media.Tests;

public class FfmpegTests : MediaTest
{
    private static readonly VideoFormat Rgba = new(32, 16) { Layout = PixelLayout.Rgb, HasAlpha = true };

    private string ffmpeg = "";

    [SetUp]
    public void FindFfmpeg()
    {
        try
        {
            ffmpeg = FfmpegProcess.Locate("This test");
        }
        catch (UnsupportedException missing)
        {
            Assert.Ignore(missing.Message);
        }
    }

    [Test]
    public void Without_ffmpeg_the_message_says_what_to_install() =>
        this.Invoking(_ => FfmpegProcess.Locate("Reading a.mp4", Folder)).Should().Throw<UnsupportedException>()
            .WithMessage("*a.mp4*install ffmpeg*");

    [Test]
    public void Samples_and_tags_survive_a_file_with_an_awkward_name()
    {
        var format = new VideoFormat(33, 17)
        {
            BitDepth = 10,
            FrameRate = new Rational(30000, 1001),
            PixelAspect = new Rational(4, 3),
            FieldOrder = FieldOrder.TopFirst,
            Color = new() { Range = ColorRange.Full, Matrix = 9, Primaries = 9, Transfer = 16, Siting = ChromaSiting.TopLeft },
        };
        string name = OperatingSystem.IsWindows() ? "-a $(b); 'c'.mkv" : "-concat:a|$(b); \"c\".mkv";
        Save(name, Noise(format, 1), Noise(format, 2));
        var pictures = Load(name);
        pictures[0].Format.Should().Be(format);
        SamplesOf(pictures).Should().Equal(SamplesOf(Noise(format, 1), Noise(format, 2)));
    }

    [Test]
    public void Rgba_is_exact([Values("a.mov", "a.apng")] string name)
    {
        Picture[] pictures = [Noise(Rgba, 1), Noise(Rgba, 2), Noise(Rgba, 3)];
        string path = Save(name, pictures);
        File.Move(path, path = path.Replace(".apng", ".png", StringComparison.Ordinal), overwrite: true);
        SamplesOf(Load(Path.GetFileName(path))).Should().Equal(SamplesOf(pictures));
    }

    [Test]
    public void An_animation_is_not_taken_for_one_picture_of_a_folder()
    {
        File.Move(Save("a.apng", Noise(Rgba, 1), Noise(Rgba, 2)), At("a.png"));
        this.Invoking(_ => Load("")).Should().Throw<InvalidInputException>().WithMessage("*a.png is an animation*");
    }

    [Test]
    public void WebM_keeps_its_alpha()
    {
        Save("a.webm", Flat(Rgba, 200, 30, 30, 100));
        Load("a.webm").Should().ContainSingle().Which.Plane(3)[0].Should().BeCloseTo(100, 2);
    }

    [Test]
    public void Rgb_goes_to_Mp4_with_true_tags()
    {
        Save("a.mp4", Flat(Rgba with { HasAlpha = false }, 200, 30, 90));
        var picture = Load("a.mp4", new() { Layout = PixelLayout.Rgb })[0];
        new[] { picture.Plane(0)[0] - 200, picture.Plane(1)[0] - 30, picture.Plane(2)[0] - 90 }.Should()
            .OnlyContain(error => Math.Abs(error) <= 3);
    }

    [Test]
    public void Uneven_timing_repeats_and_drops_nothing([Values("v.gif", "v.mkv")] string name)
    {
        using (var maker = new FfmpegProcess(ffmpeg,
            ["-f", "lavfi", "-i", "testsrc=size=32x32:rate=25:duration=0.28", "-vf", "setpts=N*N*N", "-vsync", "passthrough",
                At(name)]))
        {
            maker.Finish().Succeeded.Should().BeTrue();
        }

        Load(name).Should().HaveCount(7);
    }

    [Test]
    public void Damage_is_an_error()
    {
        var format = new VideoFormat(64, 64);
        byte[] whole = File.ReadAllBytes(Save("whole.mkv", Noise(format, 1), Noise(format, 2), Noise(format, 3)));
        Save("cut.mkv", whole[..(whole.Length * 3 / 4)]);
        Save("text.mp4", "not a video");
        this.Invoking(_ => Load("cut.mkv")).Should().Throw<InvalidInputException>().WithMessage("*cut.mkv*damage*");
        this.Invoking(_ => Load("text.mp4")).Should().Throw<InvalidInputException>().WithMessage("*text.mp4*no video*");
    }

    [Test]
    public void A_pattern_gives_a_file_for_each_picture([Values("tif", "webp")] string kind)
    {
        Directory.CreateDirectory(At("5%d"));
        using var writer = VideoWriter.Create(At($"5%d/%d.{kind}"), Rgba, new VideoWriterOptions { FirstNumber = 100 });
        writer.Write(Flat(Rgba, 200, 30, 30, 100));
        writer.Write(Flat(Rgba, 200, 30, 30, 50));
        writer.Commit();
        Directory.GetFiles(At("5%d")).Select(Path.GetFileName).Should().BeEquivalentTo($"100.{kind}", $"101.{kind}");
        File.Move(At($"5%d/101.{kind}"), At($"last.{kind}"));
        Load($"last.{kind}").Should().ContainSingle().Which.Plane(3)[0].Should().Be(50);
    }

    [Test]
    public void A_clash_in_the_middle_of_a_sequence_writes_none_of_it()
    {
        string old = Save("out/1.tif", "old");
        this.Invoking(_ => Save("out/%d.tif", Noise(Rgba), Noise(Rgba))).Should().Throw<IOException>()
            .WithMessage("*1.tif already exists*");
        Directory.GetFileSystemEntries(At("out")).Should().Equal(old);
    }

    [Test]
    public void A_video_of_no_pictures_is_an_error()
    {
        using var writer = VideoWriter.Create(At("a.mkv"), Rgba);
        writer.Invoking(empty => empty.Commit()).Should().Throw<InvalidInputException>().WithMessage("*no pictures*a.mkv*");
    }

    [Test]
    public void A_failed_run_leaves_no_file()
    {
        this.Invoking(_ => Save("a.unknown", Noise(Rgba))).Should().Throw<IOException>().WithMessage("*a.unknown*")
            .Which.Message.Should().NotContain(".objcodec-");
        Directory.GetFileSystemEntries(Folder).Should().BeEmpty();
    }
}
