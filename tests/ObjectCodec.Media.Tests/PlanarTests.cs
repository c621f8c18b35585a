using System.IO.Compression;
using System.Text;

namespace ObjectCodec.Media.Tests;

public class PlanarTests : MediaTest
{
    [Test]
    public void Y4m_keeps_every_layout_depth_and_odd_size(
        [Values(PixelLayout.Gray, PixelLayout.Yuv420, PixelLayout.Yuv422, PixelLayout.Yuv444)] PixelLayout layout,
        [Values(8, 10, 12)] int depth,
        [Values(1, 37)] int side)
    {
        var format = new VideoFormat(side, side) { Layout = layout, BitDepth = depth };
        Picture[] pictures = [Noise(format, 1), Noise(format, 2)];
        Save("v.y4m", pictures);
        Load("v.y4m")[0].Format.Should().Be(format);
        SamplesOf(Load("v.y4m")).Should().Equal(SamplesOf(pictures));
    }

    [Test]
    public void Y4m_keeps_alpha_and_every_tag()
    {
        var format = new VideoFormat(400, 330)
        {
            Layout = PixelLayout.Yuv444,
            HasAlpha = true,
            FrameRate = new Rational(30000, 1001),
            PixelAspect = new Rational(16, 11),
            FieldOrder = FieldOrder.BottomFirst,
            Color = new ColorDescription { Range = ColorRange.Full, Matrix = 9, Primaries = 9, Transfer = 16 },
        };
        Save("v.y4m", Noise(format));
        Load("v.y4m")[0].Format.Should().Be(format);
        SamplesOf(Load("v.y4m")).SequenceEqual(SamplesOf(Noise(format))).Should().BeTrue();
    }

    [TestCase("W2 H2", "FRAME\n", ChromaSiting.Center)]
    [TestCase("C420mpeg2 F30:1 H2 It W2", "FRAME Ip XNOTE=1\n", ChromaSiting.Left)]
    [TestCase("W2 H2 F0:0 A0:0 XYSCSS=420PALDV", "FRAME\n", ChromaSiting.TopLeft)]
    public void Y4m_takes_any_tags_from_files_and_pipes(string tags, string marker, ChromaSiting siting)
    {
        string path = Save("v.y4m", $"YUV4MPEG2 {tags} X{new string('x', 5000)}\n{marker}abcdef{marker}ghijkl");
        using var file = VideoReader.Open(path);
        using var pipe = VideoReader.Open(Unseekable(File.ReadAllBytes(path)), "pipe");
        (file.FrameCount, pipe.FrameCount, file.Format.Color.Siting).Should().Be((2, null, siting));
        foreach (var reader in new[] { file, pipe })
        {
            reader.Skip(1).Should().Be(1);
            SamplesOf(ReadAll(reader)).Should().Equal("ghijkl".Select(letter => (ushort)letter));
        }
    }

    [TestCase("YUV4MPEG2 W2 H2\nFRAME\nabcde", "*cut short*5 of its 6 bytes*")]
    [TestCase("YUV4MPEG2 W2 H2\nFRAME\nabcdefFRA", "*cut short*picture 1*")]
    [TestCase("YUV4MPEG2 W2 H2\nFRAME\nabcdefghijklmn", "*picture 1 does not start with FRAME*")]
    [TestCase("YUV4MPEG2 W2\n", "*no H tag*")]
    [TestCase("YUV4MPEG2 W2 H2 F25\n", "*not valid: F25*")]
    [TestCase("YUV4MPEG2 W0 H2\n", "*0x2*")]
    [TestCase("YUV4MPEG2 W1 H1 Cmono10\nFRAME\n\0\u0004", "*1024 does not fit in 10 bits*")]
    [TestCase("RIFF and so on", "*not Y4M*")]
    [TestCase("", "*empty*")]
    public void Bad_Y4m_is_refused_by_name(string content, string message)
    {
        Save("bad.y4m", content);
        this.Invoking(_ => Load("bad.y4m")).Should().Throw<InvalidInputException>().WithMessage($"*bad.y4m{message}");
        this.Invoking(_ => ReadAll(VideoReader.Open(Unseekable(Encoding.Latin1.GetBytes(content)), "pipe")))
            .Should().Throw<InvalidInputException>().WithMessage($"pipe{message}");
    }

    [TestCase("W900000 H900000", "*900000x900000*16384*")]
    [TestCase("W4 H4 C411", "*C411*")]
    [TestCase("W4 H4 C420p16", "*C420p16*")]
    public void Y4m_past_the_limits_is_unsupported(string tags, string message)
    {
        Save("v.y4m", $"YUV4MPEG2 {tags}\nFRAME\n");
        this.Invoking(_ => Load("v.y4m")).Should().Throw<UnsupportedException>().WithMessage(message);
    }

    [Test]
    public void Raw_video_needs_a_size_that_fits()
    {
        var format = new VideoFormat(7, 5) { BitDepth = 10 };
        Save("v.yuv", Noise(format, 1), Noise(format, 2));
        SamplesOf(Load("v.yuv", new() { RawFormat = format })).Should().Equal(SamplesOf(Noise(format, 1), Noise(format, 2)));
        this.Invoking(_ => Load("v.yuv")).Should().Throw<InvalidInputException>().WithMessage("*--size*");
        this.Invoking(_ => Load("v.yuv", new() { RawFormat = new VideoFormat(8, 8) }))
            .Should().Throw<InvalidInputException>().WithMessage("*44 bytes are left over*");
    }

    [Test]
    public void Rgb_goes_to_Y4m_with_the_tags_of_its_conversion()
    {
        Save("v.y4m", Flat(new VideoFormat(1, 1) { Layout = PixelLayout.Rgb }, 255, 0, 0));
        var picture = Load("v.y4m")[0];
        (picture.Format.Color.Matrix, picture.Format.Color.Range).Should().Be((6, ColorRange.Limited));
        SamplesOf(picture).Should().Equal(81, 90, 240);
    }

    private static GZipStream Unseekable(byte[] content)
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(content);
        }

        packed.Position = 0;
        return new GZipStream(packed, CompressionMode.Decompress);
    }
}
