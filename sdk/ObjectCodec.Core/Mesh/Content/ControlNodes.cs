namespace ObjectCodec.Core;

/// <summary>Picks nodes on contours, and the straight links between them that stand for the contours.</summary>
internal sealed class ControlNodes
{
    public const int MaxCount = 2048;

    // Bounds the work that a winding contour can cause.
    private const int MaxSplitDepth = 12;

    private readonly int width, height;
    private readonly MeshDetail detail;
    private readonly short[] claims;
    private readonly List<MeshPoint> nodes = [];
    private readonly List<(int From, int To)> links = [];

    private ControlNodes(int width, int height, MeshDetail detail)
    {
        (this.width, this.height, this.detail) = (width, height, detail);
        claims = new short[(width + 1) * (height + 1)];
    }

    /// <summary>
    /// The nodes, of which the first four are the image's corners, and the links in the order that they were found.
    /// </summary>
    public static (MeshPoint[] Nodes, (int From, int To)[] Links) Select(ContourMap map, MeshDetail detail)
    {
        var chosen = new ControlNodes(map.Width, map.Height, detail);
        foreach (var corner in (MeshPoint[])[new(0, 0), new(map.Width, 0), new(0, map.Height), new(map.Width, map.Height)])
        {
            chosen.Add(corner);
        }

        foreach (var junction in map.Points.Where(map.IsJunction))
        {
            chosen.NodeFor(junction);
        }

        foreach (var contour in map.Contours())
        {
            chosen.Split(contour, 0, contour.Count - 1, 0);
        }

        return ([.. chosen.nodes], [.. chosen.links.Distinct()]);
    }

    /// <summary>Splits a stretch at its point of highest curvature until it is nearly straight, then into even lengths.</summary>
    private void Split(List<MeshPoint> contour, int first, int last, int depth)
    {
        MeshPoint from = contour[first], to = contour[last];
        long chord = from.SquaredDistance(to), worst = 0;
        int farthest = first;
        for (int i = first + 1; i < last; i++)
        {
            long area = MeshPoint.Area(from, to, contour[i]), error = chord == 0 ? from.SquaredDistance(contour[i]) : area * area;
            (worst, farthest) = error > worst ? (error, i) : (worst, farthest);
        }

        if (depth < MaxSplitDepth && worst > detail.Tolerance * detail.Tolerance * Math.Max(chord, 1))
        {
            Split(contour, first, farthest, depth + 1);
            Split(contour, farthest, last, depth + 1);
            return;
        }

        // The square root of a double is exact enough below 2^52 to give the integer root.
        int length = (int)Math.Sqrt(chord);
        int parts = length < 2 * detail.Spacing ? 1 : (length + (detail.Spacing / 2)) / detail.Spacing;
        for (int part = 1, previous = NodeFor(from); part <= parts; part++)
        {
            int node = NodeFor(contour[first + ((last - first) * part / parts)]);
            if (node != previous && node >= 0 && previous >= 0)
            {
                links.Add((Math.Min(previous, node), Math.Max(previous, node)));
            }

            previous = node;
        }
    }

    /// <summary>The node that stands for a point: one nearby, or else a new one; -1 if there may be no more.</summary>
    private int NodeFor(MeshPoint point)
    {
        // A node just inside the border would leave slivers between itself and the border.
        point = new MeshPoint(ToBorder(point.X, width), ToBorder(point.Y, height));
        int claim = claims[(point.Y * (width + 1)) + point.X];
        return claim != 0 || nodes.Count == MaxCount ? claim - 1 : Add(point);
    }

    private int ToBorder(int position, int size) => position < detail.Gap ? 0 : position > size - detail.Gap ? size : position;

    private int Add(MeshPoint point)
    {
        nodes.Add(point);
        int reach = detail.Gap - 1;
        for (int y = Math.Max(0, point.Y - reach); y <= Math.Min(height, point.Y + reach); y++)
        {
            for (int x = Math.Max(0, point.X - reach); x <= Math.Min(width, point.X + reach); x++)
            {
                ref short claim = ref claims[(y * (width + 1)) + x];
                claim = claim == 0 ? (short)nodes.Count : claim;
            }
        }

        return nodes.Count - 1;
    }
}
