namespace ObjectCodec.Codec.Tests.Streams;

public class LayerTests
{
    private static readonly TestClip Clip = TestClip.Moving(new VideoFormat(45, 35), 30);

    private static readonly EncoderOptions Layered =
        new() { SpatialLayers = 3, TemporalLayers = 3, QualityLayers = 3, KeyInterval = 20, Qp = 20 };

    private static readonly Dictionary<string, Lazy<byte[]>> Streams = new()
    {
        ["one loop"] = new(() => Clip.Encode(Layered)),
        ["drift-free"] = new(() => Clip.Encode(Layered with { DriftFree = true })),
        ["low delay"] = new(() => Clip.Encode(Layered with { LowDelay = true, QualityLayers = 1 })),
        ["lossless"] = new(() => Clip.Cut(..14).Encode(Layered with { Lossless = true, KeyInterval = 7, QualityLayers = 2 })),
    };

    private static IEnumerable<string> Kinds => Streams.Keys;

    public static byte[] Extract(byte[] stream, Selection selection)
    {
        using var output = new MemoryStream();
        StreamEditor.Extract(new MemoryStream(stream), output, selection);
        return output.ToArray();
    }

    [TestCaseSource(nameof(Kinds))]
    public void Extracting_equals_selecting_at_every_operating_point(string kind)
    {
        byte[] stream = Streams[kind].Value;
        var info = StreamInfo.Read(new MemoryStream(stream));
        HashSet<string> outputs = [];
        for (int point = 0; point < 9 * (info.TopLayer.Quality + 1); point++)
        {
            var (spatial, temporal, quality) = (point % 3, point / 3 % 3, point / 9);
            var selection = Selection.All.WithLayers(spatial, temporal, quality);

            var frames = KeptFrame.Decode(stream, selection);

            KeptFrame.Decode(Extract(stream, selection)).Should().Equal(frames, "{0}", selection.Layers);
            frames.Select(frame => frame.Number).Should().Equal(
                Enumerable.Range(0, (int)info.FrameCount).Where(n => n % (4 >> temporal) == 0).Select(n => (long)n));
            (frames[0].Labels.Width, frames[0].Labels.Height).Should().Be(new[] { (12, 9), (23, 18), (45, 35) }[spatial]);
            outputs.Add(string.Concat(frames));
        }

        outputs.Count.Should().BeGreaterThan(9 * info.TopLayer.Quality, "layers must make a difference");
    }

    [TestCaseSource(nameof(Kinds))]
    public void Extracting_equals_selecting_with_layers_per_object(string kind)
    {
        byte[] stream = Streams[kind].Value;
        int qualities = StreamInfo.Read(new MemoryStream(stream)).TopLayer.Quality + 1;
        var random = new Random(1);
        for (int round = 0; round < 12; round++)
        {
            int[] ids = [.. new[] { 0, 1, 300 }.Where((_, bit) => (((round % 7) + 1) >> bit & 1) != 0)];
            var selection = round % 2 == 0
                ? Selection.All.WithObjects(ids.Select(id => (ObjectKey)id)) : Selection.All.WithLayers(1, 1, 0);
            selection = ids.Aggregate(
                selection, (all, id) => all.WithObjectLayers(id, random.Next(3), random.Next(3), random.Next(qualities)));

            KeptFrame.Decode(Extract(stream, selection)).Should().Equal(KeptFrame.Decode(stream, selection), "round {0}", round);
        }
    }

    [TestCaseSource(nameof(Kinds))]
    public void Seeking_gives_the_frames_that_playing_does(string kind)
    {
        byte[] stream = Streams[kind].Value;
        Selection[] selections =
            [Selection.All, Selection.All.WithLayers(spatial: 1, temporal: 1), Selection.All.WithObjectLayers(1, temporal: 0)];
        foreach (var (index, selection) in selections.Index())
        {
            var all = KeptFrame.Decode(stream, selection);
            for (int start = index; start < all[^1].Number; start += index + 1)
            {
                var options =
                    new DecoderOptions { Selection = selection.WithFrames(start, start + 3), Threads = 1 + (start % 3) };
                using var decoder = new VideoDecoder(new MemoryStream(stream), options);
                var expected = all.FindAll(frame => frame.Number >= start && frame.Number < start + 3);

                decoder.FrameCount.Should().Be(expected.Count);
                decoder.ReadFrames().Select(frame => new KeptFrame(frame)).ToList()
                    .Should().Equal(expected, "selection {0} from {1}", index, start);
            }
        }
    }

    [Test]
    public void Seeking_far_into_a_long_segment_gives_the_frames_that_playing_does([Values] bool lowDelay)
    {
        byte[] stream = TestClip.Moving(new VideoFormat(20, 16), 100)
            .Encode(new EncoderOptions { LowDelay = lowDelay, Preset = EncoderPreset.Fast });
        var selection = Selection.All.WithObjectLayers(1, temporal: 0);
        var all = KeptFrame.Decode(stream, selection);

        foreach (int start in new[] { 47, 64, 65, 95, 99 })
        {
            KeptFrame.Decode(stream, selection.WithFrames(start)).Should().Equal(all.Skip(start));
        }
    }

    [Test]
    public void Dropping_frames_leaves_the_others_as_they_were([Values("one loop", "low delay")] string kind) =>
        KeptFrame.Decode(Streams[kind].Value, Selection.All.WithLayers(temporal: 0))
            .Should().Equal(KeptFrame.Decode(Streams[kind].Value).Where(frame => frame.Number % 4 == 0));

    [Test]
    public void An_object_is_the_same_alone_as_in_its_scene()
    {
        using var scene = new VideoDecoder(new MemoryStream(Streams["one loop"].Value));

        foreach (var (frame, alone) in scene.ReadFrames()
            .Zip(KeptFrame.Decode(Streams["one loop"].Value, Selection.All.WithObjects(1))))
        {
            var taken = frame.GetObject(1);
            var (picture, mask) = (taken.Picture, taken.Mask);
            mask.ToArray().Select(value => value / 255).Should().Equal(alone.Labels.Ids.ToArray().Select(id => (int)id));
            Enumerable.Range(0, 3).All(
                plane => picture!.Plane(plane).SequenceEqual(alone.Picture!.Plane(plane))).Should().BeTrue();
        }
    }

    [Test]
    public void Each_quality_layer_improves_the_picture() =>
        Enumerable.Range(0, 3).Select(quality =>
            Math.Round(Clip.Psnr(KeptFrame.Decode(Streams["one loop"].Value, Selection.All.WithLayers(quality: quality)))))
            .Should().BeInAscendingOrder().And.OnlyHaveUniqueItems();

    [Test]
    public void A_drift_free_half_size_picture_is_the_low_band_however_long_the_chain()
    {
        var clip = TestClip.Moving(new VideoFormat(48, 32), 24).Unlabelled;
        var options = new EncoderOptions { Lossless = true, SpatialLayers = 2, LowDelay = true, TemporalLayers = 1 };
        var half = Selection.All.WithLayers(spatial: 0);

        KeptFrame.Decode(clip.Encode(options), half)
            .Should().Equal(KeptFrame.Decode(clip.Encode(options with { KeyInterval = 1 }), half));
    }
}
