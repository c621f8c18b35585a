namespace ObjectCodec.Codec.Tests.Streams;

/// <summary>With one thread all work is the caller's, so its own count of allocated bytes is the codec's.</summary>
[NonParallelizable]
public class AllocationTests
{
    private const int Segment = 128;

    [Test]
    public void Decoding_allocates_nothing_between_segment_starts([Values] bool withObjects, [Values(1, 2)] int spatial)
    {
        var clip = Looping(withObjects, 3 * Segment);
        byte[] stream = clip.Encode(new EncoderOptions { KeyInterval = Segment, Preset = EncoderPreset.Fast });
        var options = new DecoderOptions { Threads = 1, Selection = Selection.All.WithLayers(spatial) };
        using var decoder = new VideoDecoder(new MemoryStream(stream), options);
        var buffer = new byte[decoder.Format.RawBytes];

        long[] allocated = [.. clip.Pictures.Select(_ => Allocated(() => decoder.ReadFrame()!.CopyTo(buffer)))];

        // A spare part that is still to grow to its size may do so at any picture, but seldom.
        allocated[^(Segment / 2)..].Count(bytes => bytes > 0).Should().BeLessThan(Segment / 8);
    }

    [Test]
    public void Encoding_allocates_by_the_group_and_not_by_the_picture([Values] bool withObjects)
    {
        // The spare pictures take turns, so it is some segments before each has had every role and made the parts for it.
        const int Group = 16;
        var clip = Looping(withObjects, 8 * Segment);
        using var encoder = new VideoEncoder(Stream.Null, clip.Format, new EncoderOptions { KeyInterval = Segment, Threads = 1 });

        long[] allocated = [.. clip.Pictures.Select((picture, at) => Allocated(() => encoder.Write(picture, clip.Labels?[at])))];

        long[] steady = allocated[^(Segment / 2)..];
        steady.Count(bytes => bytes > 0).Should().BeLessThanOrEqualTo(steady.Length / Group);
        steady.Average().Should().BeLessThan(withObjects ? 2000 : 1000);
    }

    private static TestClip Looping(bool withObjects, int frames)
    {
        var clip = TestClip.Draw(new VideoFormat(64, 64), frames, 0, (frame, x, y) =>
            withObjects && double.Hypot(x - 32 - (8 * Math.Sin(frame / 5.0)), y - 30) < 14 ? 1 : 0);
        return withObjects ? clip : clip.Unlabelled;
    }

    private static long Allocated(Action work)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
