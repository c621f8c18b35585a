using static ObjectCodec.Bitstream.Tests.Streams;

namespace ObjectCodec.Bitstream.Tests;

public class RoundTripTests
{
    [Test, Pairwise]
    public void Packets_come_back([Values] Input input, [Values(1, 4, 16)] int packetSize, [Values(12, 3000)] int maxChunk)
    {
        var packets = Packets(1, packetSize, 2, maxChunk);
        Describe(Read(Write(packets, metadata: Names), input: input)).Should().Be(Describe(packets));
    }

    [Test]
    public void Headers_come_back()
    {
        var random = new Random(2);
        for (int i = 0; i < 200; i++)
        {
            var format = new VideoFormat(random.Next(1, 16385), random.Next(1, 16385))
            {
                Layout = (PixelLayout)random.Next(6),
                BitDepth = 8 + (2 * random.Next(3)),
                HasAlpha = random.Next(2) == 0,
                FrameRate = i % 2 == 0 ? new Rational(30000, 1001) : new Rational(random.Next(1, int.MaxValue), int.MaxValue),
                PixelAspect = new Rational(random.Next(3), random.Next(3)),
                FieldOrder = (FieldOrder)random.Next(4),
                Color = new()
                {
                    Range = (ColorRange)random.Next(3),
                    Siting = (ChromaSiting)random.Next(3),
                    Matrix = (byte)random.Next(4)
                },
            };
            var header = new StreamHeader(
                format, random.Next(1, 5), random.Next(1, 7), random.Next(1, 5))
            { Tools = (CodingTools)random.Next(256) };
            if (format.Layout == PixelLayout.None)
            {
                header = header with { Format = format with { HasAlpha = false }, Tools = header.Tools & ~CodingTools.Alpha };
            }

            var reader = ContainerReader.Open(new MemoryStream(Write([], header)), new() { Limits = DecoderLimits.ForCopying });
            reader.Header.Should().Be(header);
            reader.PictureCount.Should().Be(0);
        }
    }

    [Test]
    public void The_fixed_cost_is_small() => Write([new Packet(0, 0, 17, [])]).Length.Should().BeLessThanOrEqualTo(32);

    [Test]
    public void A_small_chunk_costs_about_three_bytes_and_an_empty_one_a_bit()
    {
        var random = new Random(3);
        var chunks = ChunkIds(Header, 0, 16).ToDictionary(id => id, _ => new Chunk(Bytes(random, random.Next(1, 100))));
        int bare = Write([new Packet(0, 0, 16, [])]).Length;
        (SizeWith([]) - bare).Should().BeLessThanOrEqualTo((chunks.Count / 8) + 3);
        ((SizeWith(chunks) - SizeWith([]) - chunks.Values.Sum(chunk => chunk.Payload.Length)) / (double)chunks.Count)
            .Should().BeLessThan(3.2);

        static int SizeWith(Dictionary<ChunkId, Chunk> chunks) =>
            Write([new Packet(
                0, 0, 16, [new ObjectChunks(new ObjectHeader(0, 352, 288, Header.Tools), Header.CodedTop, chunks)])]).Length;
    }

    [Test]
    public void A_packet_can_be_read_as_soon_as_it_is_written()
    {
        using var output = new ProbeStream([], seekable: false);
        var writer = new ContainerWriter(output, Header, Names);
        var reader = ContainerReader.ForPush();
        int sent = 0;
        foreach (var packet in Packets(4, 1, 2))
        {
            writer.Write(packet);
            reader.Push(output.ToArray().AsSpan(sent..(int)output.FlushedLength));
            sent = (int)output.FlushedLength;
            Describe(reader.Read()!).Should().Be(Describe(packet));
            reader.Ended.Should().BeFalse();
        }
    }

    [Test]
    public void A_stream_may_start_anywhere_in_its_input()
    {
        var packets = Packets(5);
        using var input = new MemoryStream([1, 2, 3, .. Write(packets)]) { Position = 3 };
        var reader = ContainerReader.Open(input, new() { Selection = Selection.All.WithFrames(40) });
        reader.PictureCount.Should().Be(48);
        Describe(reader.Read()!).Should().Be(Describe(packets[2]));
    }

    [Test]
    public void The_writer_refuses_a_chunk_that_the_table_cannot_describe()
    {
        var chunks = new Dictionary<ChunkId, Chunk> { [new(ChunkKind.Motion, new Layer(0, 4, 0))] = new(new byte[1]) };
        var packet =
            new Packet(0, 0, 1, [new ObjectChunks(new ObjectHeader(0, 352, 288, Header.Tools), Header.CodedTop, chunks)]);
        FluentActions.Invoking(() => Write([packet])).Should().Throw<ArgumentException>();
    }

    [Test]
    public void Checks_are_the_standard_CRCs()
    {
        Checksum.Of("123456789"u8).Should().Be(0x29B1);
        Checksum.Of(new byte[1024]).Should().Be(0xEFB5AF2E);
    }
}
