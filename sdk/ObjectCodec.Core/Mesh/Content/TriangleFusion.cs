namespace ObjectCodec.Core;

/// <summary>
/// Joins neighbouring triangles that look alike into polygons, and drops the nodes that the polygons do not need.
/// </summary>
internal static class TriangleFusion
{
    private const int Corners = 4;

    /// <summary>A node this near the line between its two neighbours, in pixels, is not a corner of a polygon.</summary>
    private const int Straightness = 2;

    /// <summary>The nodes that remain, in their old order, and the polygons' sides between them.</summary>
    public static (MeshPoint[] Nodes, (int From, int To)[] Links) Fuse(
        GreyImage image, MeshPoint[] nodes, Triangle[] triangles, MeshDetail detail)
    {
        var outlines = Outlines(image, nodes, triangles, detail);
        var numbers = new int[nodes.Length];
        var kept = new List<MeshPoint>();
        for (int node = 0; node < nodes.Length; node++)
        {
            var joined = outlines[node];
            if (node < Corners
                || !(joined.Count == 0 || (joined.Count == 2 && IsStraight(nodes[joined.Min], nodes[node], nodes[joined.Max]))))
            {
                numbers[node] = kept.Count;
                kept.Add(nodes[node]);
            }
            else if (joined.Count == 2)
            {
                foreach (var (end, other) in (ReadOnlySpan<(int, int)>)[(joined.Min, joined.Max), (joined.Max, joined.Min)])
                {
                    outlines[end].Remove(node);
                    outlines[end].Add(other);
                }

                joined.Clear();
            }
        }

        return ([.. kept],
            [.. outlines.SelectMany((joined, from) => joined.Where(to => to > from).Select(to => (numbers[from], numbers[to])))]);
    }

    /// <summary>For each node, the far ends of its edges that lie on the border or between two polygons.</summary>
    private static SortedSet<int>[] Outlines(GreyImage image, MeshPoint[] nodes, Triangle[] triangles, MeshDetail detail)
    {
        var mesh =
            new TriangleMesh(new Box(0, 0, image.Width, image.Height), Array.ConvertAll(nodes, node => node * 2), triangles);
        var looks = Array.ConvertAll(triangles, triangle => Measure(image, mesh, triangle));
        var owners = triangles.SelectMany((triangle, index) => triangle.Sides.Select(side => (side, index))).ToDictionary();
        var polygons = new int?[triangles.Length];
        var reached = new Stack<int>();
        for (int seed = 0; seed < triangles.Length; seed++)
        {
            for (reached.Push(seed); reached.TryPop(out int index);)
            {
                polygons[index] ??= seed;
                foreach (var (from, to) in triangles[index].Sides)
                {
                    if (owners.TryGetValue((to, from), out int other) && polygons[other] is null
                        && Math.Abs(looks[index].Mean - looks[other].Mean) < detail.MeanGap
                        && Math.Abs(looks[index].Variance - looks[other].Variance) < detail.VarianceGap)
                    {
                        reached.Push(other);
                    }
                }
            }
        }

        var outlines = Array.ConvertAll(nodes, _ => new SortedSet<int>());
        foreach (var ((from, to), index) in owners)
        {
            if (!owners.TryGetValue((to, from), out int other) || polygons[other] != polygons[index])
            {
                outlines[from].Add(to);
                outlines[to].Add(from);
            }
        }

        return outlines;
    }

    private static (long Mean, long Variance) Measure(GreyImage image, TriangleMesh mesh, Triangle triangle)
    {
        var scan = new TriangleScan(mesh, triangle, mesh.Frame);
        long count = 0, sum = 0, squares = 0;
        for (int y = scan.Top; y < scan.Bottom; y++)
        {
            var (left, right) = scan.Columns(y);
            foreach (int pixel in image.Pixels.AsSpan((y * image.Width) + left, right - left))
            {
                (count, sum, squares) = (count + 1, sum + pixel, squares + (pixel * pixel));
            }
        }

        return count == 0 ? (0, 0) : (sum / count, ((squares * count) - (sum * sum)) / (count * count));
    }

    private static bool IsStraight(MeshPoint before, MeshPoint node, MeshPoint after)
    {
        long area = MeshPoint.Area(before, after, node);
        return (before - node).Dot(after - node) < 0
            && area * area <= Straightness * Straightness * before.SquaredDistance(after);
    }
}
