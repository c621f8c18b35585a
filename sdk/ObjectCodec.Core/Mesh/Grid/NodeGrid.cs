namespace ObjectCodec.Core;

/// <summary>
/// Chou and Hang's mesh: a lattice of square patches whose nodes may be shifted onto edges. Nodes and patches are numbered in
/// raster order, and patch p consists of triangles 2p and 2p + 1.
/// </summary>
internal sealed class NodeGrid
{
    public const int FinestSpacingLog2 = 3;
    public const int CoarsestSpacingLog2 = 6;

    private const int SnappedContexts = 0, ShiftContexts = 3;
    private static readonly ContextModel Model = new("mesh-shifts", ShiftContexts + SymbolCoder.NumberContexts, 0);

    /// <summary>Creates a lattice that starts at a box's corner and covers it.</summary>
    public NodeGrid(Box box, int spacingLog2)
    {
        (SpacingLog2, Columns, Rows) =
            (spacingLog2, Dimensions.Reduce(box.Width, spacingLog2), Dimensions.Reduce(box.Height, spacingLog2));
        Frame = box with { Width = Columns << spacingLog2, Height = Rows << spacingLog2 };
        Shifts = new MeshPoint[Stride * (Rows + 1)];
    }

    public Box Frame { get; }

    public int SpacingLog2 { get; }

    /// <summary>The number of patches across.</summary>
    public int Columns { get; }

    public int Rows { get; }

    public int Patches => Columns * Rows;

    /// <summary>The number of nodes across.</summary>
    public int Stride => Columns + 1;

    /// <summary>Each node's way from the lattice to an edge, in pixels. A node is an edge node if this is not 0.</summary>
    public MeshPoint[] Shifts { get; }

    /// <summary>A node's place on the lattice, in pixels from the frame's corner.</summary>
    public MeshPoint Lattice(int node) => new((node % Stride) << SpacingLog2, (node / Stride) << SpacingLog2);

    /// <summary>A node's place after its shift, in half pixels from the frame's corner.</summary>
    public MeshPoint Position(int node) => (Lattice(node) + Shifts[node]) * 2;

    public bool IsEdge(int node) => Shifts[node] != default;

    /// <summary>How far a node may shift: less than half way to the next, and never off the frame's border.</summary>
    public MeshPoint Reach(int node)
    {
        int reach = (1 << (SpacingLog2 - 1)) - 1;
        return new MeshPoint(node % Stride % Columns == 0 ? 0 : reach, node / Stride % Rows == 0 ? 0 : reach);
    }

    public (int TopLeft, int TopRight, int BottomLeft, int BottomRight) Corners(int patch)
    {
        int first = patch + (patch / Columns);
        return (first, first + 1, first + Stride, first + Stride + 1);
    }

    /// <summary>The up to four patches that meet at a node.</summary>
    public IEnumerable<int> PatchesAt(int node) =>
        from y in (int[])[(node / Stride) - 1, node / Stride]
        from x in (int[])[(node % Stride) - 1, node % Stride]
        where x >= 0 && y >= 0 && x < Columns && y < Rows
        select (y * Columns) + x;

    /// <summary>
    /// The triangle map: whether a patch is cut from top right to bottom left, so that the cut runs along its edge nodes.
    /// </summary>
    public bool CutRises(int patch)
    {
        var (topLeft, topRight, bottomLeft, bottomRight) = Corners(patch);
        var (rising, falling) = (Weigh(topRight, bottomLeft), Weigh(topLeft, bottomRight));
        bool rises = rising == falling ? ((patch % Columns) + (patch / Columns)) % 2 == 1
            : rising.Edges + falling.Edges == 1 ? rising.Edges == 0
            : rising.CompareTo(falling) > 0;

        // Shifts can dent a patch, and only the cut through the dent stays inside it.
        var (left, right) = Halves(patch, rises);
        return Area(left) > 0 && Area(right) > 0 ? rises : !rises;
    }

    /// <summary>A patch's triangles: the one with its left side, then the one with its right side.</summary>
    public (Triangle Left, Triangle Right) Halves(int patch) => Halves(patch, CutRises(patch));

    public TriangleMesh ToMesh()
    {
        var triangles = new Triangle[2 * Patches];
        for (int patch = 0; patch < Patches; patch++)
        {
            (triangles[2 * patch], triangles[(2 * patch) + 1]) = Halves(patch);
        }

        return new TriangleMesh(Frame, [.. Enumerable.Range(0, Shifts.Length).Select(Position)], triangles);
    }

    /// <summary>Marks the corners of some patches.</summary>
    public bool[] NodesOf(Func<int, bool> chosen)
    {
        var marks = new bool[Shifts.Length];
        foreach (var (a, b, c, d) in Enumerable.Range(0, Patches).Where(chosen).Select(Corners))
        {
            marks[a] = marks[b] = marks[c] = marks[d] = true;
        }

        return marks;
    }

    /// <summary>For each node, those of its left, upper and upper right neighbours that are sent.</summary>
    public int[][] Earlier(bool[] sent)
    {
        var earlier = new int[sent.Length][];
        for (int node = 0; node < sent.Length; node++)
        {
            int x = node % Stride, above = node - Stride;
            int[] around = [x > 0 ? node - 1 : -1, above, x < Columns && above >= 0 ? above + 1 : -1];
            earlier[node] = Array.FindAll(around, other => other >= 0 && sent[other]);
        }

        return earlier;
    }

    /// <summary>
    /// Codes the shifts of the nodes that are sent, or of all if <paramref name="sent"/> is null. The others become 0.
    /// </summary>
    public void CodeShifts(SymbolCoder coder, bool[]? sent)
    {
        coder.Use(Model);
        for (int node = 0; node < Shifts.Length; node++)
        {
            int context =
                SnappedContexts + (node > 0 && IsEdge(node - 1) ? 1 : 0) + (node >= Stride && IsEdge(node - Stride) ? 1 : 0);
            if (sent?[node] == false || !coder.Flag("node_snapped", IsEdge(node), context))
            {
                Shifts[node] = default;
                continue;
            }

            var reach = Reach(node);
            int x = coder.Signed("node_shift_x", Shifts[node].X, ShiftContexts);
            int y = coder.Signed("node_shift_y", Shifts[node].Y, ShiftContexts);
            SymbolCoder.Require(
                Math.Abs(x) <= reach.X && Math.Abs(y) <= reach.Y, "a mesh node is shifted too far [node-shift-range]");
            Shifts[node] = new MeshPoint(x, y);
        }
    }

    private (Triangle Left, Triangle Right) Halves(int patch, bool rises)
    {
        var (topLeft, topRight, bottomLeft, bottomRight) = Corners(patch);
        return (new(topLeft, rises ? topRight : bottomRight, bottomLeft),
            new(topRight, bottomRight, rises ? bottomLeft : topLeft));
    }

    private long Area(Triangle triangle) => MeshPoint.Area(Position(triangle.A), Position(triangle.B), Position(triangle.C));

    private (int Edges, int Length) Weigh(int a, int b) => (
        (IsEdge(a) ? 1 : 0) + (IsEdge(b) ? 1 : 0),
        Math.Abs(Shifts[a].X) + Math.Abs(Shifts[a].Y) + Math.Abs(Shifts[b].X) + Math.Abs(Shifts[b].Y));
}
