namespace ObjectCodec.Codec.Tests.Streams;

public class LiveDecoderTests
{
    private static readonly TestClip Clip = TestClip.Moving(new VideoFormat(40, 32), 24);

    private static readonly EncoderOptions Live =
        new() { LowDelay = true, KeyInterval = 8, SpatialLayers = 2, TemporalLayers = 3 };

    private static readonly Lazy<byte[]> Stream = new(() => Clip.Encode(Live));

    [Test]
    public void Bytes_may_arrive_one_at_a_time([Values] bool lowDelay)
    {
        byte[] stream = lowDelay ? Stream.Value : Clip.Encode(Live with { LowDelay = false });
        using var decoder = new LiveDecoder();

        List<KeptFrame> frames = [.. stream.SelectMany(value => Push(decoder, [value]))];
        decoder.Complete();

        decoder.TryReadFrame(out _).Should().BeFalse();
        frames.Should().Equal(KeptFrame.Decode(stream));
    }

    [Test]
    public void With_low_delay_each_frame_can_be_shown_before_the_next_is_written()
    {
        using var wire = new MemoryStream();
        using var encoder = new VideoEncoder(wire, Clip.Format, Live);
        using var decoder = new LiveDecoder();

        foreach (var expected in KeptFrame.Decode(Stream.Value))
        {
            int sent = (int)wire.Length;
            encoder.Write(Clip.Pictures[expected.Number], Clip.Labels![expected.Number]);

            Push(decoder, wire.ToArray()[sent..]).Should().Equal(expected);
        }
    }

    [Test]
    public void A_new_selection_takes_effect_at_the_next_segment([Values] bool upward, [Values] bool conceal)
    {
        Selection first = Selection.All, second = Selection.All.WithObjects(0, 1).WithLayers(spatial: 0, temporal: 0);
        (first, second) = upward ? (second, first) : (first, second);
        using var decoder = new LiveDecoder(new DecoderOptions { Selection = first, Conceal = conceal });
        decoder.Push(Stream.Value);
        decoder.Complete();
        List<KeptFrame> frames = [];

        while (decoder.TryReadFrame(out var frame))
        {
            frames.Add(new KeptFrame(frame));
            if (frame.Number == 4)
            {
                decoder.Selection = second;
            }
        }

        frames.Should().Equal(
            [.. KeptFrame.Decode(Stream.Value, first.WithFrames(0, 8)), .. KeptFrame.Decode(Stream.Value, second.WithFrames(8))]);
    }

    [Test]
    public void A_stream_cut_short_is_noticed_only_once_it_is_complete()
    {
        using var decoder = new LiveDecoder();
        Push(decoder, Stream.Value[..^1]).Should().HaveCount(24);

        decoder.Complete();

        decoder.Invoking(live => live.TryReadFrame(out _)).Should().Throw<InvalidStreamException>();
    }

    private static List<KeptFrame> Push(LiveDecoder decoder, byte[] bytes)
    {
        decoder.Push(bytes);
        List<KeptFrame> frames = [];
        while (decoder.TryReadFrame(out var frame))
        {
            frames.Add(new KeptFrame(frame));
        }

        return frames;
    }
}
