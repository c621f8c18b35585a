using ObjectCodec.Bitstream;

namespace ObjectCodec.Codec.Tests.Streams;

public class DamageTests
{
    private const int Segment = 8;

    private static readonly TestClip Clip = TestClip.Moving(new VideoFormat(32, 32), 3 * Segment);

    private static readonly EncoderOptions Options =
        new() { KeyInterval = Segment, TemporalLayers = 3, QualityLayers = 2, Qp = 24 };

    private static readonly Lazy<byte[]> Stored = new(() => Clip.Encode(Options));

    private static readonly Lazy<byte[]> Live = new(() => Clip.Encode(Options with { LowDelay = true }));

    [Test]
    public void A_changed_bit_never_gives_a_wrong_picture_and_concealing_it_spares_the_other_segments([Values] bool lowDelay)
    {
        byte[] stream = (lowDelay ? Live : Stored).Value;
        var good = KeptFrame.Decode(stream);
        var segments = StreamInfo.Read(new MemoryStream(stream)).Segments;
        var random = new Random(1);
        for (int round = 0; round < 30; round++)
        {
            var hit = segments[round % 3];
            byte[] damaged = Flip(stream, hit.Offset + (round < 12 ? round : random.NextInt64(hit.Bytes)), random.Next(8));

            var (frames, fault) = DecodeUntilFault(damaged);
            var (concealed, warnings) = Conceal(damaged);

            fault.Should().BeOfType<InvalidStreamException>().Which.Offset.Should().BeInRange(hit.Offset, hit.Offset + hit.Bytes);
            frames.Should().Equal(good.Take(frames.Count));
            warnings.Should().NotBeEmpty();
            concealed.Select(frame => frame.Number).Should().Equal(good.Select(frame => frame.Number));
            concealed.Where(frame => frame.Number / Segment != round % 3)
                .Should().Equal(good.Where(frame => frame.Number / Segment != round % 3));
        }
    }

    [Test]
    public void A_damaged_chunk_is_named_and_leaves_other_objects_and_lower_frame_rates_untouched()
    {
        var others = Selection.All.WithObjects(0, 300);
        var goodOthers = KeptFrame.Decode(Stored.Value, others);
        foreach (var (id, chunk) in SecondSegmentChunks())
        {
            byte[] damaged = Flip(Stored.Value, chunk.Offset);

            DecodeUntilFault(damaged).Fault.Should().BeEquivalentTo(new { chunk.Offset, ObjectId = 1, id.Layer });
            var (frames, warnings) = Conceal(damaged);

            warnings.Should().ContainSingle();
            KeptFrame.Decode(damaged, others).Should().Equal(goodOthers);
            foreach (var (frame, good) in frames.Zip(goodOthers))
            {
                int[] visible = [.. Enumerable.Range(0, 32 * 32).Where(at => frame.Labels.Ids[at] != 1)];
                visible.Select(at => frame.Picture!.Plane(0)[at]).Should().Equal(
                    visible.Select(at => good.Picture!.Plane(0)[at]));
            }

            if (id.Layer.Temporal > 0)
            {
                var lower = KeptFrame.Decode(Stored.Value, Selection.All.WithLayers(temporal: id.Layer.Temporal - 1));
                frames.Should().Contain(lower);
            }
        }
    }

    [Test]
    public void An_object_that_loses_a_base_layer_holds_its_last_picture()
    {
        var disc = Selection.All.WithObjects(1);
        var good = KeptFrame.Decode(Stored.Value, disc);
        var bases = SecondSegmentChunks().Where(chunk => chunk.Key.Layer is { Spatial: 0, Quality: 0 }).ToList();
        bases.Select(chunk => chunk.Key.Kind).Should().Contain(Enum.GetValues<ChunkKind>());
        foreach (var (id, chunk) in bases)
        {
            var (frames, _) = Conceal(Flip(Stored.Value, chunk.Offset), disc);

            int Held(int number) => id.Layer.Temporal == 0 ? Segment - 1 : number & -(Segment >> id.Layer.Temporal);
            frames[Segment..(2 * Segment)].Should().Equal(
                Enumerable.Range(Segment, Segment), (frame, number) => frame.Content == good[Held(number)].Content, "{0}", id);
        }
    }

    [Test]
    public void An_object_that_loses_a_higher_layer_goes_on_with_those_below()
    {
        double lowest = Clip.Psnr(
            KeptFrame.Decode(Stored.Value, Selection.All.WithObjectLayers(1, spatial: 0, quality: 0))[Segment..(2 * Segment)]);
        foreach (var (id, chunk) in SecondSegmentChunks().Where(chunk => chunk.Key.Layer is not { Spatial: 0, Quality: 0 }))
        {
            var frames = Conceal(Flip(Stored.Value, chunk.Offset)).Frames;

            frames.Should().Equal(Clip.Labels!, (frame, labels) => frame.Labels.Ids.SequenceEqual(labels.Ids));
            Clip.Psnr(frames[Segment..(2 * Segment)]).Should().BeGreaterThan(lowest, "{0}", id);
        }
    }

    [Test]
    public void A_recording_cut_short_yields_all_of_its_whole_segments([Values] bool lowDelay)
    {
        byte[] stream = (lowDelay ? Live : Stored).Value;
        var good = KeptFrame.Decode(stream);
        var segments = StreamInfo.Read(new MemoryStream(stream)).Segments;
        foreach (int length in segments.SelectMany(
            part => new[] { 3, part.Bytes / 2, part.Bytes - 1, part.Bytes }.Select(kept => (int)(part.Offset + kept))))
        {
            var (frames, warnings) = Conceal(stream[..length]);

            DecodeUntilFault(stream[..length]).Fault.Should().BeOfType<InvalidStreamException>();
            warnings.Should().NotBeEmpty();
            frames.Should().Equal(good.Take(frames.Count));
            frames.Count.Should().BeGreaterThanOrEqualTo(Segment * segments.Count(part => part.Offset + part.Bytes <= length));
        }
    }

    [Test]
    public void Asking_again_after_a_fault_gives_the_fault_again()
    {
        var reader = ContainerReader.Open(new MemoryStream(Live.Value));
        reader.Read();
        using var decoder =
            new VideoDecoder(new MemoryStream(Flip(Live.Value, reader.Read()!.Objects[0].Chunks.Values.First().Offset)));
        decoder.ReadFrame().Should().NotBeNull();

        for (int attempt = 0; attempt < 3; attempt++)
        {
            decoder.Invoking(again => again.ReadFrame()).Should().Throw<InvalidStreamException>().WithMessage("*[chunk-crc]");
        }
    }

    [Test]
    public void Noise_behind_good_checksums_gives_a_typed_error_or_pictures_that_do_not_vary([Values] MotionMode motion)
    {
        var format = new VideoFormat(37, 34) { HasAlpha = motion is MotionMode.Auto or MotionMode.Field };
        byte[] stream = TestClip.Moving(format, 5)
            .Encode(new EncoderOptions { Motion = motion, DriftFree = motion == MotionMode.Blocks, Qp = 36 });
        var chunks = ContainerReader.Open(new MemoryStream(stream)).Read()!.Objects.SelectMany(item => item.Chunks).ToList();
        var random = new Random((int)motion);
        using var noise = DirtyPool.Fill(1);
        for (int round = 0; round < 30; round++)
        {
            var chunk = random.GetItems([.. chunks.Where(item => item.Key.Kind == (ChunkKind)(round % 4 % 3))], 1)[0].Value;
            byte[] damaged = Flip(stream, chunk.Offset + random.Next(chunk.Payload.Length), random.Next(8));
            var options = new DecoderOptions { IgnoreChecksums = true, Conceal = round % 2 == 0, Threads = 1 };

            var (alone, shared) = (DecodeUntilFault(damaged, options), DecodeUntilFault(damaged, options with { Threads = 3 }));

            shared.Frames.Should().Equal(alone.Frames, "round {0}", round);
            (shared.Fault?.Message).Should().Be(alone.Fault?.Message);
            alone.Fault.Should().Match<InvalidStreamException?>(
                fault => fault == null || (fault.Offset != null && fault.ObjectId != null && fault.Layer != null));
        }
    }

    [Test]
    public void The_object_that_passes_the_level_is_the_same_with_any_number_of_threads([Values(1, 2, 8)] int threads)
    {
        // 256 of these boxes fill level 1. Groups of different sizes have the objects reach a picture at different times.
        var header = new StreamHeader(new VideoFormat(8, 8) { Layout = PixelLayout.None }, 1, 1, 1);
        ObjectChunks Large(int id) => new(
            new ObjectHeader(id, 512, 256, CodingTools.None) { GroupSizeLog2 = id % 5 },
            header.CodedTop,
            new Dictionary<ChunkId, Chunk>());
        using var stream = new MemoryStream();
        var writer = new ContainerWriter(stream, header, SceneMetadata.Empty);
        writer.Write(new Packet(0, 0, 20, [.. Enumerable.Range(0, 300).Select(Large)]));
        writer.Finish();
        List<InvalidStreamException> warnings = [];
        var options = new DecoderOptions { Threads = threads, OnDamage = warnings.Add };

        var (frames, fault) = DecodeUntilFault(stream.ToArray(), options);
        var concealed = KeptFrame.Decode(stream.ToArray(), options with { Conceal = true });

        frames.Should().BeEmpty();
        fault!.Message.Should().Match("In frame 0, *object 256,*[level-box-area]");
        warnings.Should().ContainSingle().Which.Message.Should().Be(fault.Message);
        concealed.Should().HaveCount(20).And.AllSatisfy(frame => frame.Labels.Ids[0].Should().Be(299));
    }

    private static IReadOnlyDictionary<ChunkId, Chunk> SecondSegmentChunks()
    {
        var reader = ContainerReader.Open(new MemoryStream(Stored.Value));
        reader.Read();
        return reader.Read()!.Objects.Single(item => item.Header.Id == 1).Chunks;
    }

    private static byte[] Flip(byte[] stream, long offset, int bit = 0)
    {
        byte[] copy = [.. stream];
        copy[offset] ^= (byte)(1 << bit);
        return copy;
    }

    private static (List<KeptFrame> Frames, List<InvalidStreamException> Warnings) Conceal(
        byte[] stream, Selection? selection = null)
    {
        List<InvalidStreamException> warnings = [];
        return (KeptFrame.Decode(stream,
            new DecoderOptions { Conceal = true, OnDamage = warnings.Add, Selection = selection ?? Selection.All }), warnings);
    }

    private static (List<KeptFrame> Frames, InvalidStreamException? Fault) DecodeUntilFault(
        byte[] stream, DecoderOptions? options = null)
    {
        List<KeptFrame> frames = [];
        try
        {
            using var decoder = new VideoDecoder(new MemoryStream(stream), options);
            foreach (var frame in decoder.ReadFrames())
            {
                frames.Add(new KeptFrame(frame));
            }

            return (frames, null);
        }
        catch (InvalidStreamException fault)
        {
            return (frames, fault);
        }
    }
}
