using ObjectCodec.Encoding;

namespace ObjectCodec.Codec.Tests.Field;

public class MotionSegmenterTests
{
    private const int Radius = 18;
    private static readonly SmoothTexture Ground = new(1), Skin = new(2), Elsewhere = new(9);
    private static readonly VideoFormat Small = new(160, 112) { Layout = PixelLayout.Gray };

    [TestCase(PixelLayout.Gray, 8, 1)]
    [TestCase(PixelLayout.Yuv420, 10, 1)]
    [TestCase(PixelLayout.Rgb, 12, 1)]
    [TestCase(PixelLayout.Gray, 8, 3)]
    public void Two_discs_over_a_panning_ground_keep_one_id_each_from_the_first_picture(PixelLayout layout, int depth, int zoom)
    {
        var format = new VideoFormat((160 * zoom) - 1, (112 * zoom) - 1) { Layout = layout, BitDepth = depth };
        Func<int, (double, double)>[] paths = [t => (40 + (2 * t), 36 + t), t => (116 + t, 80 - (2 * t))];
        var found =
            Segment(Enumerable.Range(0, 3).Select(t => Draw(format, t, Ground, zoom, [.. paths.Select(path => path(t))])));

        int[] ids = [.. paths.Select(path => IdAt(found[0], path(0), zoom))];
        ids.Should().OnlyHaveUniqueItems().And.NotContain(0);
        foreach (var (t, labels) in found.Index())
        {
            paths.Zip(ids, (path, id) => Overlap(labels, id, path(t), zoom)).Should().OnlyContain(iou => iou > 0.8);
        }
    }

    [Test]
    public void An_object_that_comes_later_gets_a_new_id()
    {
        var found =
            Segment(Enumerable.Range(0, 9).Select(t => Draw(Small, t, Ground, 1, (50 + (2 * t), 30), (186 - (6 * t), 80))));
        found[0].Ids.ToArray().Distinct().Should().BeEquivalentTo([0, 1]);
        Overlap(found[7], 1, (64, 30), 1).Should().BeGreaterThan(0.8);
        IdAt(found[7], (144, 80), 1).Should().BeGreaterThan(1).And.Be(IdAt(found[8], (138, 80), 1));
    }

    [Test]
    public void An_object_keeps_its_id_through_a_pause()
    {
        int[] places = [50, 53, 56, 59, 62, 65, 64, 63, 66, 69];
        var found = Segment(places.Select((x, t) => Draw(Small, t, Ground, 1, (x, 50))));
        found.Zip(places, (labels, x) => Overlap(labels, 1, (x, 50), 1)).Should().OnlyContain(iou => iou > 0.7);
    }

    [Test]
    public void A_pan_alone_has_no_objects_and_a_cut_ends_them()
    {
        var found = Segment(Enumerable.Range(0, 6).Select(
            t => t < 3 ? Draw(Small, t, Ground, 1, (50 + (2 * t), 50)) : Draw(Small, t, Elsewhere, 1)));
        found.Select(labels => labels.Ids.ToArray().Max()).Should().Equal(1, 1, 1, 0, 0, 0);
    }

    [TestCase(1, 1, 3)]
    [TestCase(2, 50, 3)]
    [TestCase(64, 64, 1)]
    public void Tiny_or_single_pictures_are_background(int width, int height, int count)
    {
        var format = new VideoFormat(width, height);
        Segment(Enumerable.Range(0, count).Select(_ => Draw(format, 0, Ground, 1))).SelectMany(labels => labels.Ids.ToArray())
            .Should().HaveCount(width * height * count).And.OnlyContain(id => id == 0);
    }

    private static List<LabelMap> Segment(IEnumerable<Picture> video)
    {
        var (segmenter, pictures) = (new MotionSegmenter(), video.ToList());
        return [.. pictures.Select((picture, t) => segmenter.Segment(picture, pictures.ElementAtOrDefault(t + 1)))];
    }

    private static int IdAt(LabelMap labels, (double X, double Y) place, int zoom) =>
        labels.Row((int)place.Y * zoom)[(int)place.X * zoom];

    private static bool InDisc(double x, double y, (double X, double Y) center) =>
        double.Hypot(x - center.X, y - center.Y) < Radius;

    private static double Overlap(LabelMap labels, int id, (double, double) center, int zoom)
    {
        var pixels = labels.Ids.ToArray()
            .Select((label, i) =>
                (Found: label == id, True: InDisc((double)(i % labels.Width) / zoom, (double)(i / labels.Width) / zoom, center)))
            .ToArray();
        return (double)pixels.Count(p => p.Found && p.True) / pixels.Count(p => p.Found || p.True);
    }

    /// <summary>Discs over a ground that moves left by one pixel a picture.</summary>
    private static Picture Draw(VideoFormat format, int t, SmoothTexture ground, int zoom, params (double X, double Y)[] discs)
    {
        var picture = new Picture(format);
        for (int i = 0; i < format.Width * format.Height; i++)
        {
            double x = (double)(i % format.Width) / zoom, y = (double)(i / format.Width) / zoom;
            int disc = Array.FindIndex(discs, center => InDisc(x, y, center));
            double value = disc < 0 ? ground.At(x + t, y) : Skin.At(x - discs[disc].X, y - discs[disc].Y);
            picture.Plane(0)[i] = (ushort)(value * (1 << (format.BitDepth - 8)));
        }

        for (int plane = 1; plane < format.PlaneCount; plane++)
        {
            picture.Plane(plane).Fill((ushort)(1 << (format.BitDepth - 1)));
            if (format.Layout == PixelLayout.Rgb)
            {
                picture.Plane(0).CopyTo(picture.Plane(plane));
            }
        }

        return picture;
    }
}
