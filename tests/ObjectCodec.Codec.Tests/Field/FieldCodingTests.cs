namespace ObjectCodec.Codec.Tests.Field;

public class FieldCodingTests
{
    private const int Count = 5;
    private static readonly VideoFormat Format = new(94, 70);
    private static readonly SmoothTexture Ground = new(1), Skin = new(2);

    [TestCase(false)]
    [TestCase(true)]
    public void A_scene_coded_with_the_field_decodes_to_the_encoders_reconstruction(bool driftFree)
    {
        List<ushort[]> reconstructed = [];
        var options = new EncoderOptions { Motion = MotionMode.Field, DriftFree = driftFree, Threads = 2 };
        byte[] stream = Encode(options with { OnReconstructed = frame => reconstructed.Add(AllSamples(frame)) }, withMasks: true);

        using var decoder = new VideoDecoder(new MemoryStream(stream));
        decoder.ReadFrames().Select(AllSamples).ToList().Should().HaveCount(Count)
            .And.Equal(reconstructed, (a, b) => a.SequenceEqual(b));
        Encode(options with { Threads = 1 }, withMasks: true).Should().Equal(stream);
    }

    [Test]
    public void The_field_needs_fewer_bytes_than_one_affine_model()
    {
        int Size(MotionMode motion) => Encode(new EncoderOptions { Motion = motion, Qp = 20 }, withMasks: false).Length;
        Size(MotionMode.Field).Should().BeLessThan(Size(MotionMode.Parametric) * 95 / 100);
    }

    [Test]
    public void The_encoder_turns_a_moving_disc_into_an_object()
    {
        using var decoder = new VideoDecoder(
            new MemoryStream(Encode(new EncoderOptions { Segmentation = SegmentationMode.Motion }, false)));
        decoder.ReadFrames().Select((frame, t) => ((int)frame.Labels.Row(35)[36 + (3 * t)], (int)frame.Labels.Row(4)[4]))
            .Should().Equal(Enumerable.Repeat((1, 0), Count));
    }

    private static ushort[] AllSamples(DecodedFrame frame) =>
        [.. frame.Picture.Plane(0), .. frame.Picture.Plane(1), .. frame.Picture.Plane(2)];

    private static byte[] Encode(EncoderOptions options, bool withMasks)
    {
        using var stream = new MemoryStream();
        using var encoder = new VideoEncoder(stream, Format, options);
        for (int t = 0; t < Count; t++)
        {
            var (picture, labels) = (new Picture(Format), new LabelMap(Format.Width, Format.Height));
            for (int i = 0; i < labels.Ids.Length; i++)
            {
                var (y, x) = Math.DivRem(i, Format.Width);
                bool onDisc = double.Hypot(x - 36 - (3 * t), y - 35) < 18;
                labels.Ids[i] = (ushort)(onDisc ? 1 : 0);
                picture.Plane(0)[i] = (ushort)(onDisc ? Skin.At(x - (3 * t), y) : Ground.At(x + (t * y * y / 5000.0), y));
                picture.Row(1, y / 2)[x / 2] = picture.Row(2, y / 2)[x / 2] = (ushort)(96 + (picture.Plane(0)[i] / 4));
            }

            encoder.Write(picture, withMasks ? labels : null);
        }

        encoder.Finish();
        return stream.ToArray();
    }
}
