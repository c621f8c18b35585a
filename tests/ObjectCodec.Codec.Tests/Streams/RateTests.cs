namespace ObjectCodec.Codec.Tests.Streams;

public class RateTests
{
    private static readonly TestClip Clip = TestClip.Moving(new VideoFormat(64, 48), 150);

    [TestCase(1, 300, 128, false)]
    [TestCase(9, 100, 128, false)]
    [TestCase(17, 100, 128, false)]
    [TestCase(18, 60, 128, false)]
    [TestCase(40, 40, 128, false)]
    [TestCase(130, 30, 128, false)]
    [TestCase(150, 150, 64, false)]
    [TestCase(21, 100, 4, false)]
    [TestCase(12, 200, 1, false)]
    [TestCase(30, 100, 128, true)]
    [TestCase(150, 50, 64, true)]
    public void The_bit_rate_is_met_within_five_percent(int frames, int kilobits, int keyInterval, bool lowDelay)
    {
        var options = new EncoderOptions { Bitrate = 1000 * kilobits, KeyInterval = keyInterval, LowDelay = lowDelay };

        byte[] stream = Clip.Cut(..frames).Encode(options with { Preset = EncoderPreset.Fast });

        (stream.Length * 8.0 * 25 / frames / 1000).Should().BeApproximately(kilobits, 0.05 * kilobits);
    }

    [Test]
    public void The_bit_rate_is_met_when_the_content_changes([Values] bool startsEasy, [Values] bool lowDelay)
    {
        var calm = Enumerable.Range(0, 40).Select(frame => Clip.Pictures[frame / 4]);
        Picture[] pictures = startsEasy ? [.. calm, .. Clip.Pictures[..50]] : [.. Clip.Pictures[..50].Reverse(), .. calm];
        var clip = new TestClip(Clip.Format, pictures, null);

        byte[] stream = clip.Encode(new EncoderOptions { Bitrate = 40_000, LowDelay = lowDelay, Preset = EncoderPreset.Fast });

        (stream.Length * 8.0 * 25 / clip.Pictures.Length).Should().BeApproximately(40_000, 2000);
    }

    [Test]
    public void A_rate_out_of_reach_gives_the_nearest_that_there_is([Values(1, long.MaxValue)] long bitrate)
    {
        var clip = Clip.Cut(..3);

        clip.Encode(new EncoderOptions { Bitrate = bitrate })
            .Should().Equal(clip.Encode(new EncoderOptions { Qp = bitrate == 1 ? EncoderOptions.MaxQp : 0 }));
    }

    [Test]
    public void A_coarser_quantiser_gives_fewer_bytes_and_a_worse_picture()
    {
        byte[][] streams = [.. new[] { 0, 16, 32, 48 }.Select(qp => Clip.Cut(..3).Encode(new EncoderOptions { Qp = qp }))];

        streams.Select(stream => stream.Length).Should().BeInDescendingOrder().And.OnlyHaveUniqueItems();
        streams.Select(stream => Clip.Psnr(KeptFrame.Decode(stream))).Should().BeInDescendingOrder();
    }

    [Test]
    public void An_objects_quantiser_changes_that_object_alone()
    {
        byte[] plain = Clip.Cut(..5).Encode(),
            finer = Clip.Cut(..5).Encode(new EncoderOptions { ObjectQps = new Dictionary<int, int> { [1] = 10 } });
        var others = Selection.All.WithObjects(0, 300);

        KeptFrame.Decode(finer, others).Should().Equal(KeptFrame.Decode(plain, others));
        Clip.Psnr(KeptFrame.Decode(finer)).Should().BeGreaterThan(Clip.Psnr(KeptFrame.Decode(plain)));
    }
}
