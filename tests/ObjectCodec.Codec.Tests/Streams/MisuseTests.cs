using ObjectCodec.Bitstream;

namespace ObjectCodec.Codec.Tests.Streams;

/// <summary>Wrong options, wrong input, cancellation and limits.</summary>
public class MisuseTests
{
    private static readonly TestClip Clip = TestClip.Moving(new VideoFormat(32, 24), 20);

    private static readonly Lazy<byte[]> Coded = new(() => Clip.Encode());

    private static IEnumerable<TestCaseData> WrongOptions => new (string Message, Func<EncoderOptions> Make)[]
    {
        ("Qp is 64*0 to 63*", () => new() { Qp = 64 }),
        ("AlphaQp is -1*", () => new() { AlphaQp = -1 }),
        ("*quantiser is 70*", () => new() { ObjectQps = new Dictionary<int, int> { [1] = 70 } }),
        ("*id is 65536*", () => new() { ObjectQps = new Dictionary<int, int> { [65536] = 1 } }),
        ("Bitrate is 0*above 0*", () => new() { Bitrate = 0 }),
        ("SpatialLayers is 5*1 to 4*", () => new() { SpatialLayers = 5 }),
        ("TemporalLayers is 0*1 to 6*", () => new() { TemporalLayers = 0 }),
        ("QualityLayers is 5*1 to 4*", () => new() { QualityLayers = 5 }),
        ("KeyInterval is 1025*", () => new() { KeyInterval = 1025 }),
        ("Threads is -1*", () => new() { Threads = -1 }),
        ("Motion is 99*Blocks*", () => new() { Motion = (MotionMode)99 }),
        ("*id is -1*", () => new() { ObjectMotion = new Dictionary<int, MotionMode> { [-1] = MotionMode.Field } }),
        ("Lossless*bit rate*", () => new() { Lossless = true, Bitrate = 1000 }),
        ("*mesh DCT is lossy*", () => new() { Lossless = true, Texture = TextureMode.MeshDct }),
        ("*content mesh*one spatial*", () => new() { Motion = MotionMode.ContentMesh, SpatialLayers = 2 }),
    }.Select(item => new TestCaseData(item.Message, item.Make).SetArgDisplayNames(item.Message.Replace('*', ' ')));

    private static IEnumerable<VideoFormat> WrongFormats =>
    [
        new(0, 8),
        new(8, VideoFormat.MaxDimension + 1),
        new(8, 8) { BitDepth = 9 },
        new(8, 8) { FrameRate = new(0, 1) },
        new(8, 8) { Layout = PixelLayout.None, HasAlpha = true },
        new(8, 8) { Layout = (PixelLayout)9 },
        new(8, 8) { PixelAspect = new(-1, 1) },
    ];

    private static IEnumerable<TestCaseData> TightLimits => new (string Name, DecoderLimits Limits)[]
    {
        ("MaxPixels", new() { MaxPixels = (32 * 24) - 1 }),
        ("MaxObjects", new() { MaxObjects = 2 }),
        ("MaxFrames", new() { MaxFrames = 19 }),
        ("MaxMemoryBytes", new() { MaxMemoryBytes = 20_000 }),
        ("MaxPixelsPerByte", new() { MaxPixelsPerByte = 10 }),
    }.Select(item => new TestCaseData(item.Name, item.Limits).SetArgDisplayNames(item.Name));

    [TestCaseSource(nameof(WrongOptions))]
    public void A_wrong_option_is_refused_with_its_value_and_range(string message, Func<EncoderOptions> make) =>
        FluentActions.Invoking(() => new VideoEncoder(Stream.Null, Clip.Format, make()))
            .Should().Throw<ArgumentException>().WithMessage(message);

    [TestCaseSource(nameof(WrongFormats))]
    public void A_wrong_format_is_refused_at_once(VideoFormat format) =>
        FluentActions.Invoking(() => new VideoEncoder(Stream.Null, format)).Should().Throw<ArgumentException>();

    [Test]
    public void A_frame_that_does_not_fit_is_refused_and_changes_nothing()
    {
        using var output = new MemoryStream();
        using var encoder = new VideoEncoder(output, Clip.Format);
        var picture = Clip.Pictures[0];
        Action[] wrong =
        [
            () => encoder.Write(new Picture(Clip.Format with { BitDepth = 10 })),
            () => encoder.Write(picture, new LabelMap(24, 32)),
            () => encoder.Write(Clip.Labels![0]),
            () => encoder.Write([new ObjectPicture(1, picture), new ObjectPicture(1, picture)]),
            () => encoder.Write([new ObjectPicture(1, picture, new byte[5])]),
        ];

        for (int frame = 0; frame < Clip.Pictures.Length; frame++)
        {
            wrong[frame % wrong.Length].Should().Throw<ArgumentException>();
            encoder.Write(Clip.Pictures[frame], Clip.Labels![frame]);
        }

        encoder.Finish();
        output.ToArray().Should().Equal(Coded.Value);
        encoder.Invoking(done => done.Write(picture)).Should().Throw<ObjectDisposedException>();
    }

    [Test]
    public void A_sample_too_large_for_its_depth_is_refused_wherever_it_is([Values(8, 10, 12)] int depth)
    {
        var picture = TestClip.Paint(new VideoFormat(7, 5) { BitDepth = depth, HasAlpha = true }, (_, _, _) => 1);
        using var encoder = new VideoEncoder(Stream.Null, picture.Format, new EncoderOptions { Lossless = true });
        for (int plane = 0; plane < picture.Format.PlaneCount; plane++)
        {
            for (int at = 0; at < picture.Plane(plane).Length; at++)
            {
                var wrong = picture.Clone();
                wrong.Plane(plane)[at]++;
                var (y, x) = Math.DivRem(at, picture.Format.PlaneWidth(plane));
                string message = $"Plane {plane} has the sample {1 << depth} at {x},{y};*";

                encoder.Invoking(open => open.Write(wrong)).Should().Throw<ArgumentException>().WithMessage(message);
                encoder.Invoking(open => open.Write([new ObjectPicture(1, picture), new ObjectPicture(2, wrong)]))
                    .Should().Throw<ArgumentException>().WithMessage(message);
            }
        }

        encoder.Invoking(open => open.Write(picture)).Should().NotThrow();
    }

    [Test]
    public void An_encoder_that_was_cancelled_or_failed_cannot_finish_a_stream([Values] bool cancelled)
    {
        using var source = new CancellationTokenSource();
        var options = new EncoderOptions { KeyInterval = 4, OnReconstructed = _ => Stop() };
        using var output = new MemoryStream();
        using var encoder = new VideoEncoder(output, Clip.Format, options);

        var thrown = Assert.Catch(() => Array.ForEach(Clip.Pictures, picture => encoder.Write(picture, null, source.Token)));

        thrown.Should().BeOfType(cancelled ? typeof(OperationCanceledException) : typeof(IOException));
        encoder.Invoking(stopped => stopped.Finish()).Should().Throw<ObjectDisposedException>();

        void Stop() => (cancelled ? source : throw new IOException()).Cancel();
    }

    [Test]
    public void A_decoder_that_was_cancelled_can_go_on()
    {
        using var decoder = new VideoDecoder(new MemoryStream(Coded.Value));
        var first = new KeptFrame(decoder.ReadFrame()!);

        decoder.Invoking(stopped => stopped.ReadFrame(new CancellationToken(canceled: true)))
            .Should().Throw<OperationCanceledException>();

        decoder.ReadFrames().Select(frame => new KeptFrame(frame)).Prepend(first).ToList()
            .Should().Equal(KeptFrame.Decode(Coded.Value));
    }

    [Test]
    public void A_long_seek_can_be_cancelled_on_the_way_and_taken_up_again()
    {
        byte[] stream = Clip.Encode(new EncoderOptions { LowDelay = true });
        using var source = new CancellationTokenSource();
        long latest = 0;
        var options = new DecoderOptions { Selection = Selection.All.WithFrames(19), OnSyntaxElement = Watch };
        using var decoder = new VideoDecoder(new MemoryStream(stream), options);

        decoder.Invoking(seeking => seeking.ReadFrame(source.Token)).Should().Throw<OperationCanceledException>();

        latest.Should().BeLessThan(10);
        new KeptFrame(decoder.ReadFrame()!).Should().Be(KeptFrame.Decode(stream)[19]);

        void Watch(SyntaxElement element)
        {
            if ((latest = element.Frame ?? 0) == 2)
            {
                source.Cancel();
            }
        }
    }

    [Test]
    public void A_frame_cannot_be_used_once_its_decoder_is_closed()
    {
        var decoder = new VideoDecoder(new MemoryStream(Coded.Value), new DecoderOptions { Threads = 4 });
        var frame = decoder.ReadFrame()!;

        decoder.Dispose();

        frame.Invoking(stale => stale.Picture).Should().Throw<InvalidOperationException>();
        decoder.Invoking(closed => closed.ReadFrame()).Should().Throw<ObjectDisposedException>();
    }

    [Test]
    public void A_frame_that_is_kept_too_long_does_not_show_a_later_one([Values] bool fromEncoder)
    {
        List<DecodedFrame> kept = [];
        if (fromEncoder)
        {
            Clip.Encode(new EncoderOptions { OnReconstructed = Keep });
        }
        else
        {
            using var decoder = new VideoDecoder(new MemoryStream(Coded.Value));
            while (decoder.ReadFrame() is { } frame)
            {
                Keep(frame);
            }
        }

        kept.Select(frame => (int)frame.Number).Should().Equal(Enumerable.Range(0, Clip.Pictures.Length));

        void Keep(DecodedFrame frame)
        {
            foreach (var stale in kept)
            {
                Action[] uses =
                [
                    () => _ = stale.Picture, () => _ = stale.Labels, () => _ = stale.Coverage, () => _ = stale.ObjectIds,
                    () => stale.GetObject(0), () => stale.GetMotion(0), () => stale.CopyTo(new byte[stale.Format.RawBytes]),
                ];
                uses[kept.Count % uses.Length].Should().Throw<InvalidOperationException>()
                    .WithMessage($"Frame {stale.Number} is no longer valid*Clone*");
            }

            kept.Add(frame);
        }
    }

    [TestCaseSource(nameof(TightLimits))]
    public void A_stream_past_a_limit_is_refused_by_the_limits_name_even_when_concealing(string name, DecoderLimits limits) =>
        FluentActions.Invoking(() => KeptFrame.Decode(Coded.Value, new DecoderOptions { Limits = limits, Conceal = true }))
            .Should().Throw<UnsupportedException>().WithMessage($"*({name})*").Which.Limit.Should().Be(name);

    [Test]
    public void Objects_larger_than_their_scene_count_as_the_work_that_they_are()
    {
        // Empty chunks are valid: each object fills its canvas in every picture.
        var header = new StreamHeader(new VideoFormat(16, 16) { Layout = PixelLayout.None }, 1, 1, 1);
        ObjectChunks Large(int id) =>
            new(new ObjectHeader(id, 360, 360, CodingTools.None), header.CodedTop, new Dictionary<ChunkId, Chunk>());
        using var stream = new MemoryStream();
        var writer = new ContainerWriter(stream, header, SceneMetadata.Empty);
        writer.Write(new Packet(0, 0, 200, [.. Enumerable.Range(0, 20).Select(Large)]));
        writer.Finish();

        Refusal(threads: 1).Should().Match("After * frames*(MaxPixelsPerByte)*").And.Be(Refusal(threads: 8));
        KeptFrame.Decode(stream.ToArray()).Should().HaveCount(200);

        string Refusal(int threads)
        {
            var options = new DecoderOptions { Threads = threads, Limits = new() { MaxPixelsPerByte = 1_000_000 } };
            using var decoder = new VideoDecoder(new MemoryStream(stream.ToArray()), options);
            int frames = 0;
            var refusal = Assert.Throws<UnsupportedException>(() => _ = decoder.ReadFrames().Count(_ => ++frames > 0));
            return $"After {frames} frames: {refusal!.Message}";
        }
    }
}
