using System.Text.RegularExpressions;
using static ObjectCodec.Bitstream.Tests.Streams;

namespace ObjectCodec.Bitstream.Tests;

public partial class SpecificationTests
{
    [Test]
    public void The_observer_hears_the_syntax_elements_of_the_specification()
    {
        var format = new VideoFormat(352, 288) { FrameRate = new(7, 2), PixelAspect = new(4, 3), Color = new() { Matrix = 1 } };
        var note = new SceneMetadata { Tags = new Dictionary<string, string> { ["note"] = new('x', 99) } };
        byte[] stream =
            Write(Packets(1, 8), Header with { Format = format, Tools = CodingTools.Shape | CodingTools.Alpha }, note);
        var heard = new HashSet<string>();
        Read(Extract(stream, Selection.All.WithFrames(16).WithObjectLayers(2, spatial: 0)),
            new() { Observer = (name, _) => heard.Add(name) });

        string text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "container.md"));
        heard.Should().BeEquivalentTo(SyntaxLine().Matches(text).Select(match => match.Groups[1].Value).Distinct());
    }

    /// <summary>Version 1 is frozen. These bytes were worked out from the specification, not by the writer.</summary>
    [Test]
    public void A_small_stream_has_the_specified_bytes()
    {
        var header = new StreamHeader(new VideoFormat(16, 8), 1, 2, 1);
        var about = new ObjectHeader(3, 16, 8, CodingTools.None) { Depth = -1 };
        Packet[] packets =
        [
            new(0, 0, 1, [new(about, header.CodedTop, new Dictionary<ChunkId, Chunk> { [default] = new(new byte[] { 0xAB }) })]),
            new(1, 1, 1, [new(about, header.CodedTop, new Dictionary<ChunkId, Chunk>
            {
                [new(ChunkKind.Texture, new Layer(0, 1, 0))] = new(new byte[] { 1, 2 }),
            })]),
        ];
        Convert.ToHexString(Write(packets, header)).Should().Be(
            "4F56430109038003C007000200400828" + "815A04C0441CC0705DE571AB" + "02B62032340E7C0102" + "82038280039242");
    }

    [GeneratedRegex(@"^ {4,}([a-z_0-9]+) {2,}(f\(|u\(|s$|leb$)", RegexOptions.Multiline)]
    private static partial Regex SyntaxLine();
}
