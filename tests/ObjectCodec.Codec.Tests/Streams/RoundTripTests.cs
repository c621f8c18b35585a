namespace ObjectCodec.Codec.Tests.Streams;

public class RoundTripTests
{
    /// <summary>A longer search for faults sets this in the environment.</summary>
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("OBJCODEC_TEST_ROUNDS"), out int rounds)
        ? rounds : 42;

    private static readonly PixelLayout[] Layouts =
        [PixelLayout.Gray, PixelLayout.Yuv420, PixelLayout.Yuv422, PixelLayout.Yuv444, PixelLayout.Rgb];

    private static IEnumerable<int> Seeds => Enumerable.Range(0, Rounds);

    [TestCaseSource(nameof(Seeds))]
    public void Any_options_on_any_masks_decode_to_the_reconstruction(int seed)
    {
        var random = new Random(seed);
        var format = AnyFormat(random);
        var options = AnyOptions(random, seed);
        var clip =
            TestClip.Awkward(format, random.Next(1, seed % 5 == 0 && options.Preset != EncoderPreset.Slow ? 36 : 8), random);
        clip = random.Next(5) == 0 ? clip.Unlabelled : clip;
        string setting = $"{format} {options} {clip.Pictures.Length} frames, labelled {clip.Labels is not null}";
        List<KeptFrame> reconstructed = [];
        using var noise = DirtyPool.Fill(seed);

        byte[] stream = clip.Encode(options with { Threads = 1, OnReconstructed = frame => reconstructed.Add(new(frame)) });

        KeptFrame.Decode(stream, new DecoderOptions { Threads = 1 + (seed % 4) }).Should().Equal(reconstructed, "{0}", setting)
            .And.HaveCount(clip.Pictures.Length);
        using var otherNoise = DirtyPool.Fill(~seed);
        clip.Encode(options with { Threads = 4 }).SequenceEqual(stream)
            .Should().BeTrue("neither threads nor old memory may matter: {0}", setting);

        var top = StreamInfo.VerifyChecksums(new MemoryStream(stream)).TopLayer;
        var lower =
            Selection.All.WithLayers(random.Next(top.Spatial + 1), random.Next(top.Temporal + 1), random.Next(top.Quality + 1));
        var selected = KeptFrame.Decode(stream, lower);
        using var moreNoise = DirtyPool.Fill(seed + 1);
        KeptFrame.Decode(LayerTests.Extract(stream, lower)).Should().Equal(selected, "{0} {1}", setting, lower.Layers);
    }

    [Test]
    public void Every_format_comes_back_close_to_its_source(
        [ValueSource(nameof(Layouts))] PixelLayout layout, [Values(8, 10, 12)] int depth)
    {
        var clip = TestClip.Moving(new VideoFormat(37, 33) { Layout = layout, BitDepth = depth }, 3);

        var frames = KeptFrame.Decode(clip.Encode(new EncoderOptions { Qp = 10 }));

        foreach (var frame in frames)
        {
            frame.Labels.Ids.SequenceEqual(clip.Labels![frame.Number].Ids).Should().BeTrue("shapes are exact");
            for (int plane = 0; plane < clip.Format.PlaneCount; plane++)
            {
                frame.Picture!.Plane(plane).ToArray()
                    .Zip(clip.Pictures[frame.Number].Plane(plane).ToArray(), (a, b) => Math.Abs(a - b))
                    .Average().Should().BeLessThan(2.5 * (1 << (depth - 8)));
            }
        }
    }

    [TestCaseSource(nameof(Seeds))]
    public void Lossless_is_exact(int seed)
    {
        var random = new Random(seed);
        var format = AnyFormat(random);
        var clip = TestClip.Awkward(format, random.Next(1, 6), random);
        clip = seed % 4 == 0 ? clip.Unlabelled : clip;
        clip.Pictures[random.Next(clip.Pictures.Length)] =
            TestClip.Paint(format, (plane, x, y) => seed % 2 == 0 ? random.Next(2) : (plane + x + y) % 2);
        var options = AnyOptions(random, seed) with
        {
            Lossless = true,
            Bitrate = null,
            CleanResidual = false,
            DropBackground = false,
            Segmentation = SegmentationMode.None,
            Texture = TextureMode.Wavelet,
        };

        var frames = KeptFrame.Decode(clip.Encode(options));

        frames.Should().HaveCount(clip.Pictures.Length);
        foreach (var (frame, source) in frames.Zip(clip.Pictures))
        {
            for (int plane = 0; plane < format.PlaneCount; plane++)
            {
                frame.Picture!.Plane(plane).SequenceEqual(source.Plane(plane))
                    .Should().BeTrue("plane {0} of frame {1} must be exact: {2} {3}", plane, frame.Number, format, options);
            }
        }
    }

    [Test]
    public void Objects_appear_vanish_and_return([Values] bool lowDelay, [Values(7, 128)] int keyInterval)
    {
        // Object 2 is away for longer than any reference reaches, and for a while there is nothing at all.
        var clip = TestClip.Draw(new VideoFormat(20, 18), 72, 0, (frame, x, y) =>
            x < 9 && frame is 1 or 2 or 5 or 16 or 47 ? 1 : y > 9 && frame is (> 17 and < 21) or > 66 ? 2 : 0);
        List<KeptFrame> reconstructed = [];

        var frames = KeptFrame.Decode(clip.Encode(new EncoderOptions
        {
            DropBackground = true,
            LowDelay = lowDelay,
            KeyInterval = keyInterval,
            OnReconstructed = frame => reconstructed.Add(new(frame)),
        }));

        frames.Should().Equal(reconstructed);
        frames.Select(frame => frame.Labels.Ids.ToArray()).Should().Equal(clip.Labels!, (a, b) => b.Ids.SequenceEqual(a));
        frames.Select(frame => frame.ObjectIds).Should().Equal(
            clip.Labels!, (ids, map) => ids.SequenceEqual(map.Ids.ToArray().Except([(ushort)0]).Order().Select(id => (int)id)));
    }

    [Test]
    public void Masks_are_stored_alone_and_read_without_texture([Range(0, 5)] int seed)
    {
        var random = new Random(seed);
        var clip = TestClip.Awkward(AnyFormat(random) with { HasAlpha = false }, 19, random);
        using var alone = new MemoryStream();
        using (var encoder = new VideoEncoder(alone, clip.Format with { Layout = PixelLayout.None }))
        {
            Array.ForEach(clip.Labels!, labels => encoder.Write(labels));
            encoder.Finish();
        }

        var fromVideo = KeptFrame.Decode(clip.Encode(), new DecoderOptions { MasksOnly = true });

        KeptFrame.Decode(alone.ToArray())
            .Should().Equal(fromVideo).And.Equal(clip.Labels!, (a, b) => a.Labels.Ids.SequenceEqual(b.Ids));
    }

    [Test]
    public void Segments_encoded_apart_and_joined_equal_one_run([Values] bool lowDelay)
    {
        var clip = TestClip.Moving(new VideoFormat(40, 32), 45);
        var options = new EncoderOptions { KeyInterval = 20, LowDelay = lowDelay };
        using var joined = new MemoryStream();

        StreamEditor.Concat(
            new[] { ..20, 20..40, 40.. }.Select(part => new MemoryStream(clip.Cut(part).Encode(options))), joined);

        joined.ToArray().Should().Equal(clip.Encode(options));
    }

    [Test]
    public void A_large_object_is_shared_among_threads_without_changing_a_byte()
    {
        var clip = TestClip.Moving(new VideoFormat(140, 530), 3);
        byte[] stream = clip.Encode(new EncoderOptions { Threads = 1, Qp = 36 });

        clip.Encode(new EncoderOptions { Threads = 8, Qp = 36 }).Should().Equal(stream);
        KeptFrame.Decode(stream, new DecoderOptions { Threads = 8 })
            .Should().Equal(KeptFrame.Decode(stream, new DecoderOptions { Threads = 1 }));
    }

    [Test]
    public void A_scene_cut_costs_no_more_than_a_new_segment([Values(7, 16)] int cut)
    {
        var format = new VideoFormat(96, 64);
        var before = TestClip.Moving(format, cut).Unlabelled;
        var noise = new Random(1);
        var still = TestClip.Paint(format, (_, _, _) => noise.NextDouble());
        var after = new TestClip(format, [.. Enumerable.Repeat(still, 12)], null);
        var clip = new TestClip(format, [.. before.Pictures, .. after.Pictures], null);

        byte[] stream = clip.Encode(), first = before.Encode(), second = after.Encode();

        stream.Length.Should().BeLessThan((int)(1.3 * (first.Length + second.Length)));
        clip.Psnr(KeptFrame.Decode(stream).Skip(cut).Take(1)).Should().BeGreaterThan(after.Psnr(KeptFrame.Decode(second)) - 5);
    }

    [Test]
    public void A_stream_of_no_frames_decodes_to_none() =>
        KeptFrame.Decode(TestClip.Moving(new VideoFormat(8, 8), 0).Encode()).Should().BeEmpty();

    private static VideoFormat AnyFormat(Random random)
    {
        int Side() => random.Next(6) switch
        {
            0 => 1,
            1 => random.Next(2, 9),
            2 => 16 * random.Next(1, 4),
            3 => random.Next(60, 75),
            _ => random.Next(9, 40),
        };
        return new VideoFormat(Side(), Side())
        {
            Layout = random.GetItems(Layouts, 1)[0],
            BitDepth = 8 + (2 * random.Next(3)),
            HasAlpha = random.Next(3) == 0,
        };
    }

    /// <summary>The seed takes each motion tool in turn.</summary>
    private static EncoderOptions AnyOptions(Random random, int seed)
    {
        bool OneIn(int count) => random.Next(count) == 0;
        var modes = Enum.GetValues<MotionMode>();
        var options = new EncoderOptions
        {
            Motion = seed % 3 == 0 ? MotionMode.Auto : modes[seed % modes.Length],
            Texture = OneIn(8) ? TextureMode.MeshDct : TextureMode.Wavelet,
            Preset = (EncoderPreset)random.Next(3),
            Qp = OneIn(4) ? EncoderOptions.MaxQp * random.Next(2) : random.Next(10, 45),
            Bitrate = OneIn(8) ? 1 << random.Next(8, 22) : null,
            KeyInterval = OneIn(2) ? 128 : random.Next(1, 20),
            TemporalLayers = OneIn(2) ? null : random.Next(1, 7),
            DriftFree = OneIn(4),
            LowDelay = OneIn(5),
            DropBackground = OneIn(4),
            CleanResidual = OneIn(8),
            Segmentation = (SegmentationMode)random.Next(3),
        };
        return options.Motion == MotionMode.ContentMesh || options.Texture == TextureMode.MeshDct || OneIn(4)
            ? options : options with { SpatialLayers = random.Next(1, 5), QualityLayers = random.Next(1, 5) };
    }
}
