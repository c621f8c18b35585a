using static ObjectCodec.Bitstream.Tests.Streams;

namespace ObjectCodec.Bitstream.Tests;

public class MetadataAndInfoTests
{
    [Test]
    public void Metadata_comes_back([Values] LabelStorage storage)
    {
        var random = new Random((int)storage);
        var metadata = new SceneMetadata
        {
            ObjectNames = new Dictionary<int, string> { [65535] = "<b>vélo</b>\n", [0] = "" },
            LabelColors = Enumerable.Range(0, 300).Append(65535).Where(_ => random.Next(9) > 0)
                .ToDictionary(id => id, id => id < 256 && random.Next(5) > 0 ? id * 0x010101 : random.Next(1 << 24)),
            LabelStorage = storage,
            Tags = new Dictionary<string, string> { ["title"] = "草原", [""] = "" },
        };
        Open(Write([], metadata: metadata)).Metadata
            .Should().BeEquivalentTo(metadata, options => options.ComparingByMembers<SceneMetadata>())
            .And.Be(metadata).And.NotBe(metadata with { ObjectNames = new Dictionary<int, string> { [65535] = "", [0] = "" } });
    }

    [Test]
    public void The_usual_palette_of_segmentation_data_sets_is_nearly_free()
    {
        int[] voc =
            [0x000000, 0x800000, 0x008000, 0x808000, 0x000080, 0x800080, 0x008080, 0x808080, 0x400000, 0xC00000, 0x408000];
        var colors = Enumerable.Range(0, 256).ToDictionary(id => id, id => id < voc.Length ? voc[id] : id * 0x010101);
        byte[] stream = Write([], metadata: new SceneMetadata { LabelColors = colors });
        Open(stream).Metadata.LabelColors.Should().Equal(colors);
        (stream.Length - Write([]).Length).Should().BeLessThan(20);
    }

    [Test]
    public void Repetitive_metadata_is_compressed_and_empty_metadata_is_absent()
    {
        var metadata = new SceneMetadata { Tags = new Dictionary<string, string> { ["note"] = new('x', 5000) } };
        byte[] stream = Write([], metadata: metadata);
        stream.Length.Should().BeLessThan(100);
        Open(stream).Metadata.Tags.Should().Equal(metadata.Tags);
        Write([], metadata: new SceneMetadata()).Should().Equal(Write([]));
    }

    [Test]
    public void Metadata_out_of_range_is_refused()
    {
        Assert.Catch<ArgumentException>(() =>
            _ = new SceneMetadata { ObjectNames = new Dictionary<int, string> { [65536] = "a" } });
        Assert.Catch<ArgumentException>(() => _ = new SceneMetadata { LabelColors = new Dictionary<int, int> { [1] = -1 } });
    }

    [Test]
    public void Info_accounts_for_the_stream([Values] bool seekable)
    {
        var packets = Packets(1, 4);
        byte[] stream = Write(packets, metadata: Names);
        var info = StreamInfo.Read(new ProbeStream(stream, seekable));
        (info.Format, info.TopLayer, info.Profile, info.Level)
            .Should().Be((Header.Format, new Layer(2, 4, 2), StreamProfile.Core, 1));
        (info.FrameCount, info.Bytes).Should().Be((48, stream.Length));
        info.Tools.Should().Equal("shape");
        info.Segments.Select(segment => (segment.FirstFrame, segment.FrameCount)).Should().Equal((0, 16), (16, 16), (32, 16));
        info.Objects.Select(item => $"{item.Id}{item.Name}").Should().Equal("0", "1horse", "2rider", "7");

        var chunks = packets.SelectMany(packet => packet.Objects).Where(item => item.Header.Id == 1)
            .SelectMany(item => item.Chunks).ToList();
        var horse = info.Objects[1];
        (horse.ShapeBytes, horse.MotionBytes, horse.TextureBytes)
            .Should().Be((Sum(ChunkKind.Shape), Sum(ChunkKind.Motion), Sum(ChunkKind.Texture)));
        horse.Bytes.Should().Be(chunks.Sum(pair => pair.Value.Payload.Length + 2)).And.Be(horse.LayerBytes.Values.Sum());

        long Sum(ChunkKind kind) => chunks.Where(pair => pair.Key.Kind == kind).Sum(pair => pair.Value.Payload.Length);
    }
}
