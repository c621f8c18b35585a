namespace ObjectCodec.Codec.Tests.Streams;

public class AlphaTests
{
    [Test]
    public void Transparent_and_opaque_stay_exact_and_nothing_else_becomes_either(
        [Values(PixelLayout.Yuv420, PixelLayout.Rgb)] PixelLayout layout, [Values(8, 12)] int depth, [Values(20, 63)] int qp)
    {
        var clip = TestClip.Moving(new VideoFormat(41, 33) { Layout = layout, BitDepth = depth, HasAlpha = true }, 5).Unlabelled;
        byte[] stream = clip.Encode(new EncoderOptions { Qp = qp });
        IEnumerable<int> Kinds(Picture picture) =>
            picture.Plane(3).ToArray().Select(alpha => alpha == 0 ? 0 : alpha < (1 << depth) - 1 ? 1 : 2);

        foreach (int quality in new[] { 0, 2 })
        {
            KeptFrame.Decode(stream, Selection.All.WithLayers(quality: quality)).SelectMany(frame => Kinds(frame.Picture!))
                .Should().Equal(clip.Pictures.SelectMany(Kinds)).And.Contain([0, 1, 2]);
        }
    }

    [Test]
    public void Hidden_colour_never_bleeds_into_an_edge([Values] bool byAlpha, [Values(0, 1, 2)] int spatial)
    {
        var format = new VideoFormat(64, 64) { Layout = PixelLayout.Rgb, HasAlpha = byAlpha };
        var clip = TestClip.Moving(format, 5);
        for (int frame = 0; frame < clip.Pictures.Length; frame++)
        {
            // A red disc on green, which is hidden by alpha 0 or by being another object.
            var labels = clip.Labels![frame];
            clip.Pictures[frame] =
                TestClip.Paint(format, (plane, x, y) => (labels.Row(y)[x] == 1 ? plane is 0 or 3 : plane == 1) ? 0.9 : 0);
        }

        byte[] stream = (byAlpha ? clip.Unlabelled : clip).Encode();

        foreach (var frame in KeptFrame.Decode(stream, Selection.All.WithObjects(byAlpha ? 0 : 1).WithLayers(spatial)))
        {
            frame.Picture!.Plane(1).ToArray().Max().Should().BeLessThan(12);
            frame.Picture.Plane(0).ToArray().Where(red => red > 0).Min()
                .Should().BeGreaterThan(215, "the edge must not darken either");
        }
    }

    [Test]
    public void Alpha_has_its_own_quantiser()
    {
        var clip = TestClip.Moving(new VideoFormat(40, 40) { HasAlpha = true }, 1).Unlabelled;
        double Error(int alphaQp) =>
            KeptFrame.Decode(clip.Encode(new EncoderOptions { AlphaQp = alphaQp }))[0].Picture!.Plane(3).ToArray()
            .Zip(clip.Pictures[0].Plane(3).ToArray(), (a, b) => Math.Abs(a - b)).Average();

        Error(10).Should().BeLessThan(Error(40) / 4);
    }

    [Test]
    public void Overlapping_objects_are_composited_by_the_over_operator(
        [Values(PixelLayout.Gray, PixelLayout.Yuv444, PixelLayout.Rgb)] PixelLayout layout, [Values(8, 12)] int depth)
    {
        var random = new Random(depth);
        var format = new VideoFormat(37, 5) { Layout = layout, BitDepth = depth, HasAlpha = true };
        Picture Noise() => TestClip.Paint(format, (_, _, _) => (1.6 * random.NextDouble()) - 0.3);
        Picture back = Noise(), front = Noise();
        using var stream = new MemoryStream();
        using (var encoder = new VideoEncoder(stream, format, new EncoderOptions { Lossless = true }))
        {
            encoder.Write([new ObjectPicture(9, front), new ObjectPicture(4, back)]);
            encoder.Finish();
        }

        var scene = KeptFrame.Decode(stream.ToArray())[0].Picture!;

        double max = (1 << depth) - 1;
        for (int at = 0, alpha = format.ColorPlaneCount; at < format.Width * format.Height; at++)
        {
            double shown = front.Plane(alpha)[at] / max, through = back.Plane(alpha)[at] / max * (1 - shown);
            ((double)scene.Plane(alpha)[at]).Should().BeApproximately((shown + through) * max, 0.5001);
            for (int plane = 0; plane < alpha && shown + through > 0; plane++)
            {
                double expected = ((front.Plane(plane)[at] * shown) + (back.Plane(plane)[at] * through)) / (shown + through);
                ((double)scene.Plane(plane)[at]).Should().BeApproximately(expected, 0.5001);
            }
        }
    }

    [Test]
    public void A_composed_object_lands_where_it_is_put_and_is_cut_at_the_border(
        [Values(-40, -6, 0, 30)] int left, [Values(-4, 18)] int top)
    {
        var options = new EncoderOptions { Lossless = true, SpatialLayers = 1, DropBackground = true };
        TestClip back = TestClip.Moving(new VideoFormat(41, 27), 1).Unlabelled, front = TestClip.Moving(back.Format, 1, seed: 4);
        using var composed = new MemoryStream();
        StreamEditor.Compose([new(new MemoryStream(back.Encode(options))),
            new(new MemoryStream(front.Encode(options))) { X = left, Y = top, Depth = 1 }], composed);

        var scene = KeptFrame.Decode(composed.ToArray())[0];

        var expected = TestClip.Paint(scene.Picture!.Format, (_, x, y) =>
            ((uint)(x - left) < 41 && (uint)(y - top) < 27 && front.Labels![0].Row(y - top)[x - left] != 0
                ? front.Pictures[0].Row(0, y - top)[x - left] : back.Pictures[0].Row(0, y)[x]) / 255.0);
        scene.Picture.Plane(0).ToArray().Should().Equal(expected.Plane(0).ToArray());
    }
}
