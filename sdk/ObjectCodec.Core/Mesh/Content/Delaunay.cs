namespace ObjectCodec.Core;

/// <summary>
/// The constrained Delaunay triangulation of points in a rectangle. Predicates are exact for coordinates up to 2^14, and
/// among points on one circle the lowest-numbered keeps its diagonal, so the result does not depend on the algorithm.
/// </summary>
internal sealed class Delaunay
{
    private readonly MeshPoint[] points;

    // For each point, the other two corners of each triangle that it is in, clockwise.
    private readonly List<(int Next, int Last)>[] fans;
    private readonly HashSet<(int, int)> constraints = [];
    private readonly Stack<(int, int)> suspects = [];

    private Delaunay(MeshPoint[] points)
    {
        this.points = points;
        fans = Array.ConvertAll(points, _ => new List<(int, int)>());
    }

    /// <summary>The triangles, each from its lowest corner, in rising order.</summary>
    /// <param name="points">
    /// Distinct points; the first four are the top left, top right, bottom left and bottom right corners.
    /// </param>
    /// <param name="links">Edges to keep. One that crosses an earlier kept one or runs through a point is left out.</param>
    public static Triangle[] Triangulate(MeshPoint[] points, IEnumerable<(int From, int To)> links)
    {
        var mesh = new Delaunay(points);
        mesh.Add(0, 1, 3);
        mesh.Add(0, 3, 2);
        for (int point = 4; point < points.Length; point++)
        {
            mesh.Insert(point);
            mesh.Restore();
        }

        foreach (var (from, to) in links)
        {
            mesh.Constrain(from, to);
        }

        mesh.Restore();
        return [.. mesh.fans.SelectMany(
            (fan, a) => fan.Where(t => t.Next > a && t.Last > a).Order().Select(t => new Triangle(a, t.Next, t.Last)))];
    }

    /// <summary>Positive if d is inside the circle through the clockwise corners a, b and c, and 0 if it is on it.</summary>
    public static long InCircle(MeshPoint a, MeshPoint b, MeshPoint c, MeshPoint d) =>
        (a.SquaredDistance(d) * MeshPoint.Area(d, b, c)) + (b.SquaredDistance(d) * MeshPoint.Area(d, c, a))
        + (c.SquaredDistance(d) * MeshPoint.Area(d, a, b));

    private static (int, int) Ordered(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    private int Side(int a, int b, int c) => Math.Sign(MeshPoint.Area(points[a], points[b], points[c]));

    /// <summary>The third corner of the triangle that runs from a to b; -1 if there is none.</summary>
    private int Apex(int a, int b)
    {
        foreach (var (next, last) in fans[a])
        {
            if (next == b)
            {
                return last;
            }
        }

        return -1;
    }

    private void Add(int a, int b, int c)
    {
        foreach (var (corner, next, last) in (ReadOnlySpan<(int, int, int)>)[(a, b, c), (b, c, a), (c, a, b)])
        {
            fans[corner].Add((next, last));
            suspects.Push((corner, next));
        }
    }

    private void Remove(int a, int b, int c)
    {
        fans[a].Remove((b, c));
        fans[b].Remove((c, a));
        fans[c].Remove((a, b));
    }

    /// <summary>Replaces the edge ab, between the triangles abc and bad, by cd.</summary>
    private void Flip(int a, int b, int c, int d)
    {
        Remove(a, b, c);
        Remove(b, a, d);
        Add(a, d, c);
        Add(b, c, d);
    }

    private void Insert(int point)
    {
        // Walking toward a point never circles in a Delaunay triangulation.
        int a = point - 1;
        var (b, c) = fans[a][0];
        while (Side(a, b, point) < 0 || Side(b, c, point) < 0 || Side(c, a, point) < 0)
        {
            (a, b) = Side(a, b, point) < 0 ? (b, a) : Side(b, c, point) < 0 ? (c, b) : (a, c);
            c = Apex(a, b);
        }

        Remove(a, b, c);
        foreach (var (from, to) in new Triangle(a, b, c).Sides)
        {
            if (Side(from, to, point) > 0)
            {
                Add(from, to, point);
            }
            else if (Apex(to, from) is >= 0 and int beyond)
            {
                Remove(to, from, beyond);
                Add(from, beyond, point);
                Add(beyond, to, point);
            }
        }
    }

    /// <summary>Flips edges until each is constrained or has an empty circle.</summary>
    private void Restore()
    {
        while (suspects.TryPop(out var edge))
        {
            var (a, b) = edge;
            int c = Apex(a, b), d = Apex(b, a);
            if (c < 0 || d < 0 || constraints.Contains(Ordered(a, b)))
            {
                continue;
            }

            long inside = InCircle(points[a], points[b], points[c], points[d]);
            if (inside > 0 || (inside == 0 && Math.Min(c, d) < Math.Min(a, b)))
            {
                Flip(a, b, c, d);
            }
        }
    }

    /// <summary>Sloan's method: flips the edges in the way, putting off those whose quadrilateral is not yet convex.</summary>
    private void Constrain(int from, int to)
    {
        if (EdgesAcross(from, to) is not { } crossing)
        {
            return;
        }

        constraints.Add(Ordered(from, to));
        while (crossing.TryDequeue(out var edge))
        {
            var (a, b) = edge;
            int c = Apex(a, b), d = Apex(b, a);
            if (Side(a, d, c) <= 0 || Side(b, c, d) <= 0)
            {
                crossing.Enqueue(edge);
                continue;
            }

            Flip(a, b, c, d);
            if (Side(from, to, c) * Side(from, to, d) < 0)
            {
                crossing.Enqueue((c, d));
            }
        }
    }

    /// <summary>The edges that a link crosses; null if a constraint or a point is in its way.</summary>
    private Queue<(int, int)>? EdgesAcross(int from, int to)
    {
        var crossing = new Queue<(int, int)>();
        if (Apex(from, to) >= 0 || Apex(to, from) >= 0)
        {
            return crossing;
        }

        int first = fans[from].FindIndex(t => Side(from, to, t.Next) < 0 && Side(from, to, t.Last) > 0);
        if (first < 0)
        {
            return null;
        }

        for (var (left, right) = fans[from][first]; !constraints.Contains(Ordered(left, right));)
        {
            crossing.Enqueue((left, right));
            int beyond = Apex(right, left), side = Side(from, to, beyond);
            if (side == 0)
            {
                return beyond == to ? crossing : null;
            }

            (left, right) = side < 0 ? (beyond, right) : (left, beyond);
        }

        return null;
    }
}
