namespace ObjectCodec.Media.Tests;

/// <summary>The rules that Media shares with the other libraries.</summary>
public sealed class ContractTests
{
    [Test]
    public void A_callers_stream_is_left_open()
    {
        using var stream = new MemoryStream();
        var picture = new Picture(new VideoFormat(4, 2));
        using (var writer = VideoWriter.Create(stream, picture.Format))
        {
            writer.Write(picture);
            writer.Commit();
        }

        stream.Position = 0;
        using (var reader = VideoReader.Open(stream, "memory"))
        {
            reader.Read(picture).Should().BeTrue();
        }

        FluentActions.Invoking(() => VideoReader.Open(stream, "memory")).Should().Throw<InvalidInputException>();
        stream.CanRead.Should().BeTrue();
    }

    [Test]
    public void A_wrong_option_is_refused_when_it_is_set()
    {
        Refused(() => new VideoReaderOptions { BitDepth = 9 }, "BitDepth is 9; it must be 8, 10 or 12.");
        Refused(() => new VideoReaderOptions { FrameRate = new Rational(0, 1) }, "FrameRate is 0:1; *");
        Refused(
            () => new VideoReaderOptions { RawFormat = new VideoFormat(2, 2) { Layout = PixelLayout.None } }, "*layout is None*");
        Refused(() => new VideoWriterOptions { FirstNumber = -1 }, "FirstNumber is -1; *");
        Refused(() => new MaskReaderOptions { IgnoredLabels = [65536] }, "An ignored label is 65536; *");
        Refused(() => new MaskWriterOptions { Kind = (MaskFileKind)9 }, "Kind is 9; *");

        static void Refused(Func<object> create, string message) =>
            create.Should().Throw<ArgumentOutOfRangeException>().WithMessage(message);
    }

    [Test]
    public void Options_keep_their_own_copy_of_a_list()
    {
        List<int> labels = [255];
        var options = new MaskReaderOptions { IgnoredLabels = labels };
        labels.Clear();
        options.IgnoredLabels.Should().Equal(255);
    }

    [Test]
    public void A_sample_too_large_for_its_depth_is_neither_written_nor_measured([Values(8, 10)] int writtenDepth)
    {
        var (good, wrong) = (new Picture(new VideoFormat(8, 8)), new Picture(new VideoFormat(8, 8)));
        wrong.Row(1, 2)[3] = 60000;
        using var writer = VideoWriter.Create(Stream.Null, good.Format, new VideoWriterOptions { BitDepth = writtenDepth });
        var meter = new QualityMeter(good.Format);
        Action[] uses = [() => writer.Write(wrong), () => meter.Add(wrong, good), () => meter.Add(good, wrong)];

        uses.Should().AllSatisfy(use => use.Should().Throw<ArgumentException>().WithMessage("Plane 1*60000 at 3,2*0 to 255*"));
    }
}
