using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Mesh;

public class TriangleTests
{
    private static readonly Triangle Only = new(0, 1, 2);

    [Test]
    public void Covered_pixels_and_their_values_are_those_of_the_definition([Values(12, 40, 32768)] int extent)
    {
        var random = new Random(extent);
        for (int trial = 0; trial < 80; trial++)
        {
            MeshPoint[] nodes =
                [.. Enumerable.Range(0, 3).Select(_ => new MeshPoint(random.Next(extent + 1), random.Next(extent + 1)))];
            int[] values = [.. nodes.Select(_ => random.Next(-MotionVector.Limit, MotionVector.Limit))];
            var mesh = new TriangleMesh(new Box(16, 32, extent / 2, extent / 2), nodes, [Only]);
            if (mesh.Area(Only) <= 0)
            {
                mesh.Drawn().Should().BeEmpty();
                continue;
            }

            var box = new Box(16 + (extent / 5), 32 + (extent / 5), 9, 9);
            var scan = new TriangleScan(mesh, Only, box);
            var ramp = scan.Through(values[0], values[1], values[2]);
            foreach (var (x, y) in MeshScenes.Pixels(box.Width, box.Height))
            {
                var centre = new MeshPoint((2 * (box.X - 16 + x)) + 1, (2 * (box.Y - 32 + y)) + 1);
                bool covered = y >= scan.Top && y < scan.Bottom && x >= scan.Columns(y).Left && x < scan.Columns(y).Right;
                covered.Should().Be(Only.Sides.All(side => IsWithin(nodes[side.From], nodes[side.To], centre)));
                if (covered)
                {
                    double exact = Enumerable.Range(0, 3)
                        .Sum(i => (double)values[i] * MeshPoint.Area(nodes[(i + 1) % 3], nodes[(i + 2) % 3], centre));
                    ((double)ramp.At(x, y)).Should().BeApproximately(exact / mesh.Area(Only), 0.5 + (extent / 8192.0));
                }
            }
        }
    }

    [Test]
    public void Overlapping_triangles_stop_being_drawn()
    {
        var mesh =
            new TriangleMesh(
                new Box(0, 0, 512, 512), [new(0, 0), new(1024, 0), new(0, 1024)], [.. Enumerable.Repeat(Only, 4000)]);
        mesh.Drawn().Should().HaveCount(9);
    }

    [Test]
    public void A_grid_covers_each_pixel_once_however_its_nodes_are_shifted([Range(3, 5)] int spacingLog2)
    {
        var random = new Random(spacingLog2);
        var grid = new NodeGrid(new Box(16, 16, 250, 130), spacingLog2);
        for (int node = 0; node < grid.Shifts.Length; node++)
        {
            grid.Shifts[node] = new MeshPoint(grid.Reach(node).X * random.Next(-1, 2), grid.Reach(node).Y * random.Next(-1, 2));
        }

        MeshScenes.Coverage(grid.ToMesh()).Distinct().Should().Equal(1);
    }

    [TestCase(0, 0, 0, 0, false)]
    [TestCase(1, 0, 0, 0, true)]
    [TestCase(0, 1, 0, 0, false)]
    [TestCase(0, 1, 1, 0, true)]
    [TestCase(1, 2, 0, 0, true)]
    [TestCase(2, 1, 0, 0, false)]
    [TestCase(3, 1, 1, 0, true)]
    [TestCase(1, 2, 1, 1, true)]
    public void The_cut_follows_the_edge_nodes(int topLeft, int topRight, int bottomLeft, int bottomRight, bool rises)
    {
        var grid = new NodeGrid(new Box(0, 0, 24, 24), 3);
        var (a, b, c, d) = grid.Corners(4);
        (grid.Shifts[a], grid.Shifts[b], grid.Shifts[c], grid.Shifts[d]) =
            (new(topLeft, 0), new(topRight, 0), new(bottomLeft, 0), new(bottomRight, 0));
        grid.CutRises(4).Should().Be(rises);
    }

    private static bool IsWithin(MeshPoint from, MeshPoint to, MeshPoint centre) =>
        MeshPoint.Area(from, to, centre) is var area
            && (area > 0 || (area == 0 && (to.Y < from.Y || (to.Y == from.Y && to.X > from.X))));
}
