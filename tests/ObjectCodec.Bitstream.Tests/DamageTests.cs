using static ObjectCodec.Bitstream.Tests.Streams;

namespace ObjectCodec.Bitstream.Tests;

public class DamageTests
{
    private static readonly StreamHeader Small = Header with { SpatialLayers = 1, TemporalLayers = 2, QualityLayers = 1 };
    private static readonly List<Packet> Sound = Packets(1, 8, maxChunk: 3, header: Small);
    private static readonly byte[] Intact = Write(Sound, Small, Names);

    [Test]
    public void A_flipped_bit_is_noticed_in_every_byte()
    {
        for (int at = 0; at < Intact.Length; at++)
        {
            Assert.Catch<ObjectCodecException>(() => Read(Flipped(at), input: (Input)(at % 3)), $"Byte {at} is damaged.");
        }
    }

    [Test]
    public void Concealment_loses_nothing_outside_the_damaged_segment([Values] Input input)
    {
        var segments = Info(Intact).Segments;
        var expected = Sound.ConvertAll(Describe);
        for (int at = Write([], Small).Length - 7; at < Intact.Length; at++)
        {
            int warnings = 0;
            var got = Read(Flipped(at), new() { Conceal = true, Warning = _ => warnings++ }, input).ConvertAll(Describe);
            int hit = segments.ToList().FindIndex(segment => at >= segment.Offset && at < segment.Offset + segment.Bytes);
            expected.Where((_, i) => i / 2 != hit).Except(got).Should().BeEmpty($"only byte {at} is damaged");
            warnings.Should().BePositive();
        }
    }

    [Test]
    public void A_damaged_chunk_is_located_and_spares_the_others()
    {
        var (id, chunk) = Read(Intact)[2].Objects[2].Chunks.Last();
        byte[] stream = Flipped((int)chunk.Offset);
        var fault = FluentActions.Invoking(() => Read(stream)).Should().Throw<InvalidStreamException>().Which;
        (fault.Offset, fault.ObjectId, fault.Layer).Should().Be((chunk.Offset, 2, id.Layer));
        fault.Message.Should().Match($"*byte {chunk.Offset}, object 2*temporal layer {id.Layer.Temporal}*[chunk-crc]");

        var objects = Read(stream, new() { Conceal = true })[2].Objects;
        objects[2].Damaged.Should().Equal(id);
        objects[2].Chunks.Keys.Should().BeEquivalentTo(Sound[2].Objects[2].Chunks.Keys.Except([id]));
        Describe(objects[0]).Should().Be(Describe(Sound[2].Objects[0]));
    }

    [Test]
    public void The_length_survives_the_loss_of_the_last_segment()
    {
        var reader = ContainerReader.Open(Pipe(Flipped((int)Info(Intact).Segments[2].Offset + 4)), new() { Conceal = true });
        long end = 0;
        while (reader.Read() is { } packet)
        {
            end = packet.FirstPicture + packet.PictureCount;
        }

        (end, reader.PictureCount).Should().Be((32, 48));
    }

    [Test]
    public void A_cut_stream_is_an_error_or_yields_its_whole_packets()
    {
        var ends = Read(Intact).ConvertAll(packet =>
            packet.Objects.SelectMany(item => item.Chunks.Values).Max(chunk => chunk.Offset + chunk.Payload.Length));
        for (int length = 0; length < Intact.Length; length += length < 60 || length > Intact.Length - 30 ? 1 : 4)
        {
            var input = (Input)(length % 3);
            Assert.Catch<InvalidStreamException>(() => Read(Intact[..length], input: input))!.Message
                .Should().EndWith("[end-marker]");
            if (length > 20)
            {
                Read(Intact[..length], new() { Conceal = true }, input).Should().HaveCount(ends.Count(end => end <= length));
            }
        }
    }

    [Test]
    public void A_live_receiver_does_not_wait_for_the_bytes_that_a_damaged_size_claims()
    {
        var segments = Info(Intact).Segments;
        byte[] stream = Intact[..(int)segments[2].Offset];
        stream.AsSpan((int)segments[0].Offset + 2, 2).Fill(0xFF);
        stream[segments[0].Offset + 4] = 0x7F;
        var reader = ContainerReader.ForPush(new() { Conceal = true });
        var pictures = new List<long>();
        foreach (byte value in stream)
        {
            reader.Push([value]);
            pictures.AddRange(reader.TryRead(out var packet) ? [packet.FirstPicture] : []);
        }

        pictures.Should().Equal(16, 24);
    }

    [Test]
    public void Streams_glued_together_are_refused([Values] Input input) =>
        FluentActions.Invoking(() => Read([.. Intact, .. Intact], input: input))
            .Should().Throw<InvalidStreamException>().WithMessage("*[end-last]");

    [Test]
    public void A_packet_lost_whole_is_noticed()
    {
        var packets = Enumerable.Range(0, 4).Select(i => new Packet(i, i, 1, [])).ToList();
        int[] ends = [.. Enumerable.Range(1, 2).Select(count => Write(packets[..count]).Length - 7)];
        byte[] stream = Write(packets);
        FluentActions.Invoking(() => Read([.. stream[..ends[0]], .. stream[ends[1]..]])).Should().Throw<InvalidStreamException>()
            .Which.Offset.Should().Be(ends[0]);
    }

    [Test]
    public void Seeking_does_without_a_damaged_index() =>
        Describe(Read(Flipped(Intact.Length - 12), new() { Selection = Selection.All.WithFrames(16, 32) }))
            .Should().Be(Describe(Sound[2..4]));

    [Test]
    public void Changes_behind_the_checksums_give_only_typed_errors()
    {
        var random = new Random(2);
        byte[][] seeds = [Intact, Extract(Intact, Selection.All.WithObjectLayers(2, temporal: 0).WithFrames(16))];
        int accepted = 0;
        for (int i = 0; i < 600; i++)
        {
            byte[] stream = [.. seeds[i % 2]];
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                stream[random.Next(2) == 0 ? random.Next(90) : random.Next(stream.Length)] = (byte)random.Next(256);
            }

            var options = new ReadOptions
            {
                IgnoreChecksums = true,
                Conceal = random.Next(2) == 0,
                Selection = random.Next(2) == 0 ? Selection.All : Selection.All.WithObjects(7).WithFrames(20),
            };
            try
            {
                Read(stream, options, (Input)random.Next(3));
                accepted++;
            }
            catch (ObjectCodecException)
            {
            }
        }

        accepted.Should().BeInRange(20, 580);
    }

    private static byte[] Flipped(int at)
    {
        byte[] stream = [.. Intact];
        stream[at] ^= (byte)(1 << (at % 8));
        return stream;
    }
}
