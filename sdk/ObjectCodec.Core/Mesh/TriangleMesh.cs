namespace ObjectCodec.Core;

/// <summary>Three node numbers, clockwise on screen unless the triangle is folded.</summary>
internal readonly record struct Triangle(int A, int B, int C)
{
    public bool Has(int node) => A == node || B == node || C == node;

    public (int From, int To)[] Sides => [(A, B), (B, C), (C, A)];
}

/// <summary>Triangles over a rectangle of the canvas.</summary>
/// <param name="Frame">The canvas pixels that the nodes lie within.</param>
/// <param name="Nodes">Half pixels from the frame's corner, so that the centres of pixels are odd.</param>
/// <param name="Triangles">In drawing order: where they overlap, the later one counts.</param>
internal sealed record TriangleMesh(Box Frame, MeshPoint[] Nodes, Triangle[] Triangles)
{
    public long Area(Triangle triangle) => MeshPoint.Area(Nodes[triangle.A], Nodes[triangle.B], Nodes[triangle.C]);

    /// <summary>The canvas pixel whose top left corner is at or just before a node.</summary>
    public MeshPoint PixelOf(int node) => new(Frame.X + (Nodes[node].X >> 1), Frame.Y + (Nodes[node].Y >> 1));

    /// <summary>
    /// The triangles to draw: none that is folded or flat, and no more once overlaps have used up the frame's allowance.
    /// </summary>
    public IEnumerable<int> Drawn()
    {
        long allowance = 4L * (Frame.Width + 16) * (Frame.Height + 16);
        for (int index = 0; index < Triangles.Length && allowance > 0; index++)
        {
            var triangle = Triangles[index];
            long area = Area(triangle);
            if (area > 0)
            {
                int a = Nodes[triangle.A].Y, b = Nodes[triangle.B].Y, c = Nodes[triangle.C].Y;
                allowance -= (area >> 3) + ((Math.Max(a, Math.Max(b, c)) - Math.Min(a, Math.Min(b, c))) >> 1);
                yield return index;
            }
        }
    }

    /// <summary>Every side of a drawn triangle, once, by node numbers with the lower first.</summary>
    public IEnumerable<(int From, int To)> Edges() => Drawn()
        .SelectMany(index => Triangles[index].Sides)
        .Select(side => (Math.Min(side.From, side.To), Math.Max(side.From, side.To)))
        .Distinct();

    /// <summary>For each node, the nodes that share a triangle with it, in rising order.</summary>
    public int[][] Neighbours()
    {
        var sets = Array.ConvertAll(Nodes, _ => new SortedSet<int>());
        foreach (var (from, to) in Triangles.SelectMany(triangle => triangle.Sides))
        {
            sets[from].Add(to);
            sets[to].Add(from);
        }

        return Array.ConvertAll(sets, set => set.ToArray());
    }
}
