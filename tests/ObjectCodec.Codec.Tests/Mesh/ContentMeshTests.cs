using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Mesh;

public class ContentMeshTests
{
    [Test]
    public void The_triangulation_is_the_one_that_the_specification_defines([Values(6, 30, 16384)] int side)
    {
        var random = new Random(side);
        for (int trial = 0; trial < 12; trial++)
        {
            // On a small lattice many points are in line, or on one circle.
            MeshPoint[] corners = [new(0, 0), new(side, 0), new(0, side), new(side, side)];
            MeshPoint[] points = [.. corners.Union(
                Enumerable.Range(0, 40).Select(_ => new MeshPoint(random.Next(side + 1), random.Next(side + 1))))];
            (int, int)[] links = [.. Enumerable.Range(0, 30).Select(_ => (random.Next(8), random.Next(8, points.Length)))];

            var triangles = Delaunay.Triangulate(points, links);

            long[] areas = [.. triangles.Select(t => MeshPoint.Area(points[t.A], points[t.B], points[t.C]))];
            (areas.Min() > 0, areas.Sum()).Should().Be((true, 2L * side * side));
            var apex = triangles.SelectMany(t => t.Sides.Select(s => (s, t.A + t.B + t.C - s.From - s.To))).ToDictionary();
            var kept = Kept(points, links);
            kept.Should().OnlyContain(link => apex.ContainsKey(link) || apex.ContainsKey(ValueTuple.Create(link.To, link.From)));
            foreach (var ((a, b), c) in apex)
            {
                if (a < b && apex.TryGetValue((b, a), out int d) && !kept.Contains((a, b)))
                {
                    long inside = Delaunay.InCircle(points[a], points[b], points[c], points[d]);
                    (inside < 0 || (inside == 0 && a < Math.Min(c, d))).Should().BeTrue();
                }
            }
        }
    }

    [Test]
    public void The_gradient_equals_its_scalar_definition([Values(1, 5, 70)] int width)
    {
        var image = Noise(width, 9);
        byte[] Spread(byte[] pixels, int reach, Func<IEnumerable<byte>, byte> pick) =>
            [.. MeshScenes.Pixels(width, 9).Select(p => pick(Near(image with { Pixels = pixels }, p, -reach, reach)))];
        var scales = Enumerable.Range(1, 3).Select(i => Spread(
            [.. Spread(image.Pixels, i, Enumerable.Max)
                .Zip(Spread(image.Pixels, i, Enumerable.Min), (high, low) => (byte)(high - low))],
            i - 1,
            Enumerable.Min)).ToArray();

        image.MultiscaleGradient().Pixels
            .Should().Equal(image.Pixels.Select((_, i) => (byte)(scales.Sum(scale => scale[i]) / 3)));
    }

    [Test]
    public void Filling_minima_equals_eroding_until_nothing_changes([Values(0, 30)] int depth)
    {
        var gradient = Noise(14, 11);
        int[] water = [.. MeshScenes.Pixels(14, 11).Select(p => Math.Min(255, Near(gradient, p, 0, 1).Max() + depth))];
        for (int step = 0; step < water.Length * water.Length; step++)
        {
            int i = step % water.Length;
            int[] around =
                [i, i % 14 > 0 ? i - 1 : i, i % 14 < 13 ? i + 1 : i, i >= 14 ? i - 14 : i, i + 14 < water.Length ? i + 14 : i];
            water[i] = Math.Max(gradient.Pixels[i], around.Min(other => water[other]));
        }

        Watershed.FillSmallMinima(gradient, depth).Pixels.Should().Equal(water.Select(level => (byte)level));
    }

    [Test]
    public void Triangles_follow_a_rectangle_and_fusion_drops_most_nodes_but_not_its_corners()
    {
        var box = new Box(0, 0, 160, 120);
        using var shape = ObjectShape.Whole(box.Width, box.Height);
        var reference =
            new ReferencePicture(
                shape, [MeshScenes.Plane(box, (x, y) => x is >= 30 and < 130 && y is >= 30 and < 90 ? 200 : 60)]);
        var detail = MeshDetail.Levels[2];

        var mesh = ContentMesh.Derive(new PictureGeometry(shape, [default], [1]), reference, detail).Rest;

        ContentMesh.Outline(ContentMesh.Look(reference, box, 0), detail).Nodes.Length.Should().BeGreaterThan(30);
        mesh.Nodes.Should().HaveCountLessThan(15);
        foreach (var corner in (MeshPoint[])[new(30, 30), new(130, 30), new(30, 90), new(130, 90)])
        {
            mesh.Nodes.Min(node => node.SquaredDistance(corner * 2)).Should().BeLessThanOrEqualTo(8);
        }
    }

    [TestCase(1, 1)]
    [TestCase(2, 90)]
    [TestCase(7, 7)]
    [TestCase(97, 61)]
    [TestCase(801, 401)]
    public void A_mesh_over_noise_covers_each_pixel_once_and_fits_the_syntax(int width, int height)
    {
        var random = new Random(width);
        using var shape = ObjectShape.Whole(width, height);
        var reference =
            new ReferencePicture(shape, [MeshScenes.Plane(shape.Box, (x, y) => MeshScenes.Blobs(x, y) + random.Next(-20, 20))]);
        foreach (var detail in width > 100 ? MeshDetail.Levels[^1..] : MeshDetail.Levels)
        {
            var mesh = ContentMesh.Derive(new PictureGeometry(shape, [default], [1]), reference, detail).Rest;

            MeshScenes.Coverage(mesh).Distinct().Should().Equal(1);
            mesh.Nodes.Length.Should().BeLessThanOrEqualTo(ContentMeshMotion.MostNodes(shape.Box));
        }
    }

    private static GreyImage Noise(int width, int height)
    {
        var image = new GreyImage(width, height, new byte[width * height]);
        new Random(width).NextBytes(image.Pixels);
        return image;
    }

    private static IEnumerable<byte> Near(GreyImage image, MeshPoint p, int from, int to) =>
        MeshScenes.Pixels(to - from + 1, to - from + 1)
            .Select(d => image.Pixels[(Math.Clamp(p.Y + from + d.Y, 0, image.Height - 1) * image.Width)
                + Math.Clamp(p.X + from + d.X, 0, image.Width - 1)]);

    private static List<(int From, int To)> Kept(MeshPoint[] points, (int, int)[] links)
    {
        bool Parts(int a, int b, int c, int d) =>
            Math.Sign(MeshPoint.Area(points[a], points[b], points[c])) * Math.Sign(
                MeshPoint.Area(points[a], points[b], points[d])) < 0;
        List<(int From, int To)> kept = [];
        foreach (var (a, b) in links)
        {
            if (!points.Any(p => MeshPoint.Area(points[a], points[b], p) == 0 && (points[a] - p).Dot(points[b] - p) < 0)
                && !kept.Exists(other => Parts(a, b, other.From, other.To) && Parts(other.From, other.To, a, b)))
            {
                kept.Add((a, b));
            }
        }

        return kept;
    }
}
