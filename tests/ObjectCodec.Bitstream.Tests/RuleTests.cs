using static ObjectCodec.Bitstream.Tests.Streams;

namespace ObjectCodec.Bitstream.Tests;

public class RuleTests
{
    [TestCase("profile", 1, "profile-tools")]
    [TestCase("temporal_layers_minus_1", 6, "temporal-layers")]
    [TestCase("width_minus_1", 4000, "level-area")]
    [TestCase("zero_bits", 1, "zero-bits")]
    [TestCase("first_picture", 3, "picture-order")]
    [TestCase("picture_count_minus_1", 1024, "segment-length")]
    [TestCase("object_id_gap", 65536, "object-id")]
    [TestCase("object_depth", 1L << 31, "object-depth")]
    [TestCase("group_size_log2", 3, "group-size")]
    [TestCase("canvas_width_minus_1", 4000, "level-canvas")]
    [TestCase("canvas_x", 1, "canvas-alignment")]
    [TestCase("canvas_x", 40000, "canvas-position")]
    [TestCase("chunk_size_minus_1", 1 << 30, "chunk-size")]
    [TestCase("chunk_size_minus_1", 1L << 50, "golomb-length")]
    [TestCase("chunk_size_minus_1", 1 << 20, "end-marker")]
    [TestCase("total_pictures", 99, "total-pictures")]
    [TestCase("index_size", 99, "index-size")]
    [TestCase("end_size", 99, "end-size")]
    public void A_broken_rule_is_named(string element, long value, string rule) =>
        FluentActions.Invoking(() => Read(With(element, value)))
            .Should().Throw<InvalidStreamException>().WithMessage($"*[{rule}]");

    [TestCase("profile", 5, "profile 5")]
    [TestCase("level", 9, "level 9")]
    [TestCase("feature_flags", 4, "feature flag 2")]
    [TestCase("stream_tools", 0x201, "tool flag 9")]
    [TestCase("pixel_layout", 6, "pixel_layout 6")]
    [TestCase("bit_depth_minus_8", 8, "bit depth of 16")]
    public void What_later_versions_may_add_is_refused_by_name(string element, long value, string name) =>
        FluentActions.Invoking(() => Read(With(element, value))).Should().Throw<UnsupportedException>().WithMessage($"*{name},*");

    [Test]
    public void Unknown_parts_are_skipped_only_if_optional()
    {
        var packets = Packets(1, 4);
        Describe(Read(WriteWithParts(packets))).Should().Be(Describe(packets));
        FluentActions.Invoking(() => Read(WithPart(0x90, []), new() { Conceal = true }))
            .Should().Throw<UnsupportedException>().WithMessage("*required part type 144*");
    }

    [Test]
    public void Other_files_and_versions_are_told_apart()
    {
        FluentActions.Invoking(() => Read("YUV4MPEG2 "u8.ToArray()))
            .Should().Throw<InvalidStreamException>().WithMessage("*[magic]");
        FluentActions.Invoking(() => Read([.. "OVC"u8, 2])).Should().Throw<UnsupportedException>().WithMessage("*version 2*");
    }

    [Test]
    public void Limits_are_named_when_passed()
    {
        byte[] stream = Write(Packets(2), metadata: Names);
        Refused(stream, new() { MaxPixels = 1000 }, "MaxPixels");
        Refused(stream, new() { MaxObjects = 3 }, "MaxObjects");
        Refused(stream, new() { MaxFrames = 47 }, "MaxFrames");
        Refused(stream, new() { MaxMemoryBytes = 100 }, "MaxMemoryBytes");
        Refused(stream, new() { MaxMetadataBytes = 10 }, "MaxMetadataBytes");
    }

    [Test]
    public void A_tiny_stream_cannot_claim_much_time()
    {
        var large = Header with { Format = new VideoFormat(8192, 8192) };
        Read(Write([new Packet(0, 0, 16, [])], large)).Should().ContainSingle();
        Refused(Write([new Packet(0, 0, 128, [])], large), new(), "MaxPixelsPerByte");
        Refused(With("first_picture", 1 << 29), new(), "MaxPixelsPerByte");
        Refused(With("total_pictures", 1 << 29), new(), "MaxPixelsPerByte");
    }

    [Test]
    public void A_tiny_stream_cannot_claim_much_memory([Values] Input input)
    {
        var chunks = new Dictionary<ChunkId, Chunk> { [default] = new(new byte[1]) };
        var packet =
            new Packet(0, 0, 1, [new ObjectChunks(new ObjectHeader(0, 352, 288, Header.Tools), Header.CodedTop, chunks)]);
        byte[][] streams =
        [
            Write([packet], replace: (name, value) => name == "chunk_size_minus_1" ? 1 << 29 : value),
            WithPart(Framing.Metadata, [1, 0x00, 0x3F, 0xFF, 0xFF, 0]),
            WithPart(Framing.Metadata, [0, 0x12, 0x06, 0x18, 0xFF, 0xFF, 0xFF, 0xFF, 0x07]),
        ];
        foreach (byte[] stream in streams)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Throws<InvalidStreamException>(() => Read(stream, input: input));
            (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(1 << 20);
        }
    }

    [Test]
    public void Edits_of_odd_streams_with_correct_checks_work_or_give_typed_errors()
    {
        var random = new Random(4);
        var header = Header with { SpatialLayers = 2, TemporalLayers = 2, QualityLayers = 1 };
        var packets = Packets(4, 8, 2, 3, header);
        var selection = Selection.All.WithLayers(spatial: 0).WithFrames(16);
        byte[] plain = Write(packets, header);
        int worked = 0;
        for (int i = 0; i < 150; i++)
        {
            int countdown = random.Next(90);
            byte[] odd = Write(packets, header, replace: (name, value) => countdown-- == 0 ? value ^ 1 : value);
            try
            {
                Merge(Rest(odd, selection), Extract(odd, selection));
                Info(Concat(odd, plain));
                Info(Output(output => StreamEditor.Compose([new(new MemoryStream(odd)), new(new MemoryStream(plain))], output)));
                worked++;
            }
            catch (ObjectCodecException)
            {
            }
        }

        worked.Should().BeInRange(10, 140);
    }

    [Test]
    public void Verification_compares_the_index_with_the_stream()
    {
        byte[] stream = Write(Packets(3));
        var index = new SegmentIndex();
        Info(stream).Segments.ToList().ForEach(segment => index.AddSegment(segment.FirstFrame, segment.Offset + 1));
        using var forged = new MemoryStream();
        Framing.Write(forged, Framing.Index, index.Pack());
        var last = Info(stream).Segments[^1];
        forged.ToArray().CopyTo(stream, last.Offset + last.Bytes);
        FluentActions.Invoking(() => Info(stream)).Should().Throw<InvalidStreamException>().WithMessage("*[index-entries]");
        Read(stream, new() { Selection = Selection.All.WithFrames(20, 21) })
            .Should().ContainSingle().Which.FirstPicture.Should().Be(16);
    }

    private static void Refused(byte[] stream, DecoderLimits limits, string name) =>
        FluentActions.Invoking(() => Read(stream, new() { Limits = limits, Conceal = true }))
            .Should().Throw<UnsupportedException>().WithMessage($"*({name})*");

    private static byte[] With(string element, long value) =>
        Write(Packets(1, segments: 1), replace: (name, own) => name == element ? value : own);

    private static byte[] WithPart(int type, byte[] body) => Output(output =>
    {
        var writer = new ContainerWriter(output, Header);
        writer.Write(new OptionalPart(type, body));
        writer.Finish();
    });
}
