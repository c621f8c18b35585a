using static ObjectCodec.Bitstream.Tests.Streams;

namespace ObjectCodec.Bitstream.Tests;

public class ExtractAndMergeTests
{
    [Test]
    public void Extraction_equals_selection_and_merging_restores_the_bytes([Values(2, 16)] int packetSize)
    {
        var random = new Random(packetSize);
        byte[] stream = WriteWithParts(Packets(1, packetSize, maxChunk: 3));
        for (int i = 0; i < 15; i++)
        {
            var selection = RandomSelection(random);
            byte[] piece = Extract(stream, selection, seekable: i % 2 == 0);
            Describe(Read(piece)).Should().Be(Describe(Read(stream, new() { Selection = selection })));
            Open(piece).OutputTop.Should().Be(Open(stream, selection).OutputTop);
            Merge(Rest(stream, selection), piece).Should().Equal(stream);
        }
    }

    /// <summary>From a file, large chunks are read into the arrays of earlier ones; from a pipe they never are.</summary>
    [Test]
    public void Large_chunks_are_extracted_alike_from_a_file_and_a_pipe([Values(0, 22)] int firstFrame)
    {
        var header = Header with { SpatialLayers = 1, TemporalLayers = 1, QualityLayers = 2 };
        byte[] stream = Write(Packets(3, packetSize: 4, maxChunk: 150_000, header: header), header);
        var selection = Selection.All.WithLayers(quality: 0).WithFrames(firstFrame);

        Extract(stream, selection).AsSpan().SequenceEqual(Extract(stream, selection, seekable: false)).Should().BeTrue();
        Rest(stream, selection).AsSpan().SequenceEqual(Rest(stream, selection, seekable: false)).Should().BeTrue();
    }

    [Test]
    public void Pieces_of_pieces_merge_in_any_order([Values(4, 16)] int packetSize)
    {
        var random = new Random(packetSize);
        byte[] stream = WriteWithParts(Packets(2, packetSize, maxChunk: 3));
        for (int i = 0; i < 15; i++)
        {
            var first = RandomSelection(random).WithFrames(random.Next(48));
            var second = Selection.All.WithLayers(0, 0, 0).WithFrames(0, random.Next(1, 20));
            byte[] piece = Extract(stream, first, seekable: i % 2 == 0);
            byte[][] pieces = [Extract(piece, second), Rest(piece, second), Rest(stream, first, seekable: i % 2 == 0)];
            Merge(pieces[1], pieces[0]).Should().Equal(piece);
            random.Shuffle(pieces);
            Merge([.. pieces, Extract(stream, RandomSelection(random))]).Should().Equal(stream);
        }
    }

    [Test]
    public void Enhancements_that_cover_everything_merge_to_the_original()
    {
        byte[] stream = Write(Packets(3));
        Merge(Rest(stream, Selection.All.WithObjects(0)), Rest(stream, Selection.All.WithObjects(2))).Should().Equal(stream);
    }

    [Test]
    public void Frames_are_widened_to_segments_and_renumbered([Values] bool seekable, [Values(1, 16)] int packetSize)
    {
        var packets = Packets(4, packetSize);
        var expected = packets.Where(packet => packet.FirstPicture is >= 16 and < 32)
            .Select(packet => packet with { FirstPicture = packet.Position });
        Describe(Read(Extract(Write(packets), Selection.All.WithFrames(20, 22), seekable))).Should().Be(Describe(expected));
    }

    [Test]
    public void Pieces_in_time_merge_or_join_unless_they_leave_a_gap()
    {
        byte[] stream = WriteWithParts(Packets(5));
        byte[][] thirds = [.. new[] { 0, 16, 32 }.Select(start => Extract(stream, Selection.All.WithFrames(start, start + 16)))];
        Merge(thirds[2], thirds[0], thirds[1]).Should().Equal(stream);
        Concat(thirds).Should().Equal(stream);
        FluentActions.Invoking(() => Merge(thirds[0], thirds[2]))
            .Should().Throw<InvalidInputException>().WithMessage("*16 to 31*");
    }

    [Test]
    public void Pieces_of_different_streams_are_refused()
    {
        var packets = Packets(6);
        byte[] one = Write(packets);
        var altered =
            packets[0].Objects[0].Chunks.ToDictionary(pair => pair.Key, pair => new Chunk(new byte[pair.Value.Payload.Length]));
        packets[0] =
            packets[0] with { Objects = [packets[0].Objects[0] with { Chunks = altered }, .. packets[0].Objects.Skip(1)] };
        byte[] sameSizes = Write(packets);
        var selection = Selection.All.WithObjects(2);
        Refused(Extract(one, selection), Rest(sameSizes, selection));
        Refused(one, sameSizes);
        Refused(Extract(one, Selection.All.WithFrames(0, 16)), Extract(sameSizes, Selection.All.WithFrames(16)));

        static void Refused(byte[] a, byte[] b) =>
            FluentActions.Invoking(() => Merge(a, b))
                .Should().Throw<InvalidInputException>().WithMessage("*not pieces of one stream*");
    }

    [Test]
    public void An_enhancement_does_not_decode_alone()
    {
        byte[] stream = Write(Packets(7));
        foreach (var selection in new[] { Selection.All.WithLayers(quality: 0), Selection.All.WithObjects(2), Selection.All })
        {
            Info(Rest(stream, selection)).IsEnhancement.Should().BeTrue();
            FluentActions.Invoking(() => Read(Rest(stream, selection)))
                .Should().Throw<InvalidStreamException>().WithMessage("*merge*[base-layers]");
        }
    }

    [Test]
    public void Layers_above_a_gap_do_not_decode_but_those_below_do()
    {
        byte[] stream = Write(Packets(8));
        var lowest = Selection.All.WithLayers(quality: 0);
        byte[] gapped = Merge(Extract(stream, lowest), Rest(stream, Selection.All.WithLayers(quality: 1)));
        FluentActions.Invoking(() => Read(gapped)).Should().Throw<InvalidStreamException>().WithMessage("*[base-layers]");
        Describe(Read(gapped, new() { Selection = lowest })).Should().Be(Describe(Read(stream, new() { Selection = lowest })));
    }

    [Test]
    public void A_bit_rate_is_kept_to_and_the_loss_is_spread([Values] bool seekable)
    {
        byte[] stream = Write(Packets(9, maxChunk: 40));
        double full = stream.Length * 8 / (48 / 25.0);
        AtRate(full + 1).Should().Equal(stream);
        foreach (double share in new[] { 0.9, 0.5, 0.2, 0.1 })
        {
            AtRate(full * share).Length.Should().BeInRange((int)(stream.Length * share / 2), (int)(stream.Length * share));
        }

        Info(AtRate(full * 0.9)).TopLayer.Should().Be(new Layer(2, 4, 1));
        FluentActions.Invoking(() => AtRate(100)).Should().Throw<InvalidInputException>().WithMessage("*base layer takes*bit/s*");

        byte[] AtRate(double rate) =>
            Output(output => StreamEditor.Extract(
                new ProbeStream(stream, seekable), output, Selection.All, new() { Bitrate = (long)Math.Ceiling(rate) }));
    }

    [Test]
    public void Damage_is_not_copied()
    {
        byte[] stream = Write(Packets(10));
        stream[Read(stream)[0].Objects[0].Chunks.Values.First().Offset] ^= 1;
        FluentActions.Invoking(() => Extract(stream, Selection.All))
            .Should().Throw<InvalidStreamException>().WithMessage("*[chunk-crc]");
        FluentActions.Invoking(() => Merge(stream)).Should().Throw<InvalidStreamException>().WithMessage("input 1: *[chunk-crc]");
        Info(Extract(stream, Selection.All.WithObjects(2))).Objects.Should().ContainSingle();
    }

    [Test]
    public void Edits_can_be_cancelled()
    {
        byte[] stream = Write(Packets(11));
        var cancelled = new CancellationToken(canceled: true);
        Action[] edits =
        [
            () => StreamEditor.Extract(Pipe(stream), Stream.Null, Selection.All, null, cancelled),
            () => StreamEditor.Merge([Pipe(stream)], Stream.Null, null, cancelled),
            () => StreamEditor.Concat([Pipe(stream)], Stream.Null, null, cancelled),
            () => StreamEditor.Compose([new ComposeInput(Pipe(stream))], Stream.Null, null, cancelled),
        ];
        edits.Should().AllSatisfy(edit => edit.Should().Throw<OperationCanceledException>());
    }

    [Test]
    public void Edits_report_the_frames_written()
    {
        byte[] stream = Write(Packets(12));
        Reported(progress => StreamEditor.Extract(
            Pipe(stream), Stream.Null, Selection.All.WithFrames(20), new() { Bitrate = 1 << 20, Progress = progress }))
            .Should().Equal(16, 32);
        Reported(progress => StreamEditor.Merge([Pipe(stream)], Stream.Null, new() { Progress = progress }))
            .Should().Equal(16, 32, 48);
        Reported(progress => StreamEditor.Concat([Pipe(stream), Pipe(stream)], Stream.Null, new() { Progress = progress }))
            .Should().Equal(16, 32, 48, 64, 80, 96);
        Reported(progress => StreamEditor.Compose([new(Pipe(stream))], Stream.Null, new() { Progress = progress }))
            .Should().Equal(16, 32, 48);

        static ProgressLog Reported(Action<IProgress<long>> edit)
        {
            var log = new ProgressLog();
            edit(log);
            return log;
        }
    }

    [Test]
    public void One_stream_cannot_be_two_inputs()
    {
        using var input = Pipe(Write(Packets(13)));
        Assert.Throws<ArgumentException>(() => StreamEditor.Concat([input, input], Stream.Null));
        Assert.ThrowsAsync<ArgumentException>(() => StreamEditor.ComposeAsync([new(input), new(input)], Stream.Null));
    }

    private static Selection RandomSelection(Random random)
    {
        var selection = Selection.All.WithLayers(random.Next(3), random.Next(5), random.Next(3));
        int[] ids = [0, 1, 2, 7];
        random.Shuffle(ids);
        selection = random.Next(2) == 0 ? selection : selection.WithObjects(ids.Take(random.Next(1, 4)));
        return random.Next(2) == 0 ? selection : selection.WithObjectLayers(ids[random.Next(4)], random.Next(3), random.Next(5));
    }

    private sealed class ProgressLog : List<long>, IProgress<long>
    {
        public void Report(long value) => Add(value);
    }
}
