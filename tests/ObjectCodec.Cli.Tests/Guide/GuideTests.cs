using System.Text.RegularExpressions;

namespace ObjectCodec.Cli.Tests;

/// <summary>Runs the SDK guide's samples, and holds their results against the command line's.</summary>
[NonParallelizable]
public sealed partial class GuideTests : CommandTest
{
    private string previousFolder = "";

    [SetUp]
    public void EncodeTheClip()
    {
        Run("encode ~v.y4m --lossless -o ~source.ovc");
        Run("decode ~source.ovc -o ~frames/%05d.png");
        (previousFolder, Environment.CurrentDirectory) = (Environment.CurrentDirectory, Folder);
        Samples.Encode();
    }

    [TearDown]
    public void LeaveTheFolder() => Environment.CurrentDirectory = previousFolder;

    [Test]
    public void The_page_shows_exactly_the_code_that_is_tested()
    {
        var bodies = MethodBody().Matches(Embedded("Samples.cs"))
            .Select(match => string.Join('\n', match.Value.Split('\n').Select(line => line.Length > 0 ? line[8..] : line)));
        CodeBlock().Matches(Embedded("sdk.md")).Select(match => match.Value).Should().NotBeEmpty().And.Equal(bodies);
    }

    [Test]
    public void The_main_job_gives_what_the_commands_give()
    {
        Samples.DecodeOneObject();
        Samples.ExtractBaseLayer();
        Run("encode ~frames --masks ~masks --qp 24 -o ~a.ovc");
        Run("decode ~a.ovc --objects 1 -o ~a/%05d.png");
        Run("extract ~a.ovc --spatial 0 --temporal 2 --quality 0 -o ~b.ovc");
        ShouldBeSame("scene.ovc", "a.ovc");
        ShouldBeSame("object/00008.png", "a/00008.png");
        Load("object")[0].Plane(3).ToArray().Should().Equal(Labels(0).Select(label => (ushort)(label == 1 ? 255 : 0)));
        ShouldBeSame("base.ovc", "b.ovc");
    }

    [Test]
    public void Edits_restore_repeat_and_combine()
    {
        Samples.ExtractBaseLayer();
        Samples.Edit();
        ShouldBeSame("whole.ovc", "scene.ovc");
        ((int)Json("info ~twice.ovc")["frames"]!).Should().Be(2 * Count);
        IdsIn("twins.ovc").Should().HaveCount(4).And.Contain([0, 1, 7]);
    }

    [Test]
    public void A_receiver_that_falls_behind_gets_small_frames_from_the_next_segment_on()
    {
        using var connection = new MemoryStream();
        Samples.Send(connection, Format, Load("v.y4m"));
        List<int> widths = [];
        Samples.Receive(connection.ToArray().Chunk(10), () => widths.Count >= 2, frame => widths.Add(frame.Format.Width));
        widths.Should().Equal(80, 80, 80, 80, 20, 20, 20, 20, 20);
    }

    [Test]
    public async Task Masks_are_read_asynchronously()
    {
        await using var connection = File.OpenRead(At("scene.ovc"));
        List<int> areas = [];
        await Samples.CountPixelsAsync(connection, areas, CancellationToken.None);
        areas.Should().Equal(Enumerable.Range(0, Count).Select(number => Labels(number).Count(label => label == 1)));
    }

    [Test]
    public async Task Streams_are_written_asynchronously()
    {
        await using (Stream recorded = File.Create(At("recorded.ovc")), served = File.Create(At("served.ovc")))
        {
            byte[][] camera = [new byte[16 * 8], [.. Enumerable.Repeat((byte)200, 16 * 8)]];
            await Samples.RecordAsync(camera.ToAsyncEnumerable(), 16, 8, recorded, CancellationToken.None);
            await Samples.ServeAsync([1, 7], 12_000, served, CancellationToken.None);
        }

        Run("decode ~recorded.ovc -o ~recorded.y4m");
        Load("recorded.y4m")[1].Plane(0)[0].Should().BeCloseTo(200, 4);
        Run("extract ~scene.ovc --objects 1,7 --bitrate 12k -o ~a.ovc");
        ShouldBeSame("served.ovc", "a.ovc");
    }

    private static string Embedded(string name)
    {
        using var reader = new StreamReader(typeof(GuideTests).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"(?<=\n    \{\n).*?(?=\n    \}\n)", RegexOptions.Singleline)]
    private static partial Regex MethodBody();

    [GeneratedRegex(@"(?<=```csharp\n).*?(?=\n```)", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
