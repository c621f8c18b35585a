namespace ObjectCodec.Core;

/// <summary>
/// A grid over the whole canvas whose nodes are followed from picture to picture. The object is the triangles on one side of
/// the foreground map, so the nodes give its shape as well as its motion.
/// </summary>
/// <param name="Grid">The grid as it was snapped to the picture in which tracking began.</param>
/// <param name="IsForeground">Whether the object is the foreground or all the rest.</param>
/// <param name="Nodes">Where the nodes are now, in half pixels.</param>
internal sealed record TrackedMesh(NodeGrid Grid, bool IsForeground, MeshPoint[] Nodes)
{
    /// <summary>
    /// One side of this mesh as a decoder will have it: the nodes that are not sent stay where they were snapped.
    /// </summary>
    public TrackedMesh Side(bool isForeground)
    {
        bool[] sent = (this with { IsForeground = isForeground }).SentNodes();
        return new TrackedMesh(Grid, isForeground, [.. Nodes.Select((place, node) => sent[node] ? place : Grid.Position(node))]);
    }

    /// <summary>Whether another mesh has the same nodes and triangles, wherever they now are.</summary>
    public bool Continues(TrackedMesh? other) =>
        other?.IsForeground == IsForeground && other.Grid.Shifts.AsSpan().SequenceEqual(Grid.Shifts);

    /// <summary>For each triangle of the grid, whether it is part of the object.</summary>
    public bool[] Members() => Array.ConvertAll(ForegroundMap.Of(Grid), foreground => foreground == IsForeground);

    /// <summary>The corners of every patch that is at least half in the object. Only they are tracked in the stream.</summary>
    public bool[] SentNodes()
    {
        bool[] members = Members();
        return Grid.NodesOf(patch => members[2 * patch] || members[(2 * patch) + 1]);
    }

    /// <summary>The object's triangles.</summary>
    public TriangleMesh ToMesh()
    {
        bool[] members = Members();
        return new TriangleMesh(Grid.Frame, Nodes, [.. Grid.ToMesh().Triangles.Where((_, index) => members[index])]);
    }

    /// <summary>A byte for each pixel of the canvas: 1 where the object's triangles cover it.</summary>
    public byte[] ToMask(Box canvas)
    {
        var mask = new byte[canvas.Width * canvas.Height];
        var mesh = ToMesh();
        foreach (var scan in mesh.Drawn().Select(index => new TriangleScan(mesh, mesh.Triangles[index], canvas)))
        {
            for (int y = scan.Top; y < scan.Bottom; y++)
            {
                var (left, right) = scan.Columns(y);
                mask.AsSpan((y * canvas.Width) + left, right - left).Fill(1);
            }
        }

        return mask;
    }

    /// <summary>Where the nodes would be in this picture at a steady speed between two references.</summary>
    public TrackedMesh Toward(TrackedMesh second, int[] distances)
    {
        int span = distances[0] - distances[1];
        return span == 0 ? this : this with
        {
            Nodes = [.. Nodes.Zip(
                second.Nodes, (a, b) => a + new MeshPoint((b.X - a.X) * distances[0] / span, (b.Y - a.Y) * distances[0] / span))],
        };
    }

    /// <summary>Writes the way from this mesh to <paramref name="source"/>, or reads one, and returns where it leads.</summary>
    public TrackedMesh CodeMoves(SymbolCoder coder, TrackedMesh? source)
    {
        bool[] sent = SentNodes();
        int[][] earlier = Grid.Earlier(sent);
        var moves = new NodeVectors(Nodes.Length, 1);
        if (source is not null)
        {
            moves.SetOffsets(
                [[.. source.Nodes.Zip(Nodes, (to, from) => new MotionVector(to.X - from.X, to.Y - from.Y))]], earlier, [], sent);
        }

        moves.CodeMoves(coder, Grid.Stride, sent);
        var offsets = moves.Offsets(earlier, [])[0];
        return this with
        {
            Nodes = [.. Nodes.Select((from, node) =>
                sent[node]
                    ? MeshLayout.Confine(from + new MeshPoint(offsets[node].X, offsets[node].Y), Grid.Position(node), Grid.Frame)
                    : from)],
        };
    }
}
