namespace ObjectCodec.Core;

/// <summary>Which references predict the pixels at a node.</summary>
internal enum NodeBlend : byte
{
    Both,
    First,
    Second,
}

/// <summary>
/// What the stream says of a mesh's nodes: for each reference, how far the node's offset from a base vector differs from the
/// offsets of up to three earlier nodes. It can be parsed without knowing the mesh.
/// </summary>
internal sealed class NodeVectors(int count, int references)
{
    /// <summary>The largest magnitude of an offset's component, in the picture's unit.</summary>
    public const int OffsetLimit = 8191;
    public const int CoarsestUnitLog2 = 4;
    public const int FinestUnitLog2 = 1;

    private const int UnitContexts = 0, MirrorContext = 3, BlendContexts = 4, MovedContexts = 22, AxisContexts = 36,
        SizeContexts = 42;
    private static readonly ContextModel Model = new("mesh-nodes", SizeContexts + (3 * SymbolCoder.NumberContexts), 0);
    private static readonly ContextModel MoveModel = new("mesh-moves", Model.Size, 0);

    /// <summary>Offsets count 2 to this power sixteenths of a pixel.</summary>
    public int UnitLog2 { get; set; } = 2;

    /// <summary>Whether a node's first difference, scaled by the distances in time, helps to predict its second offset.</summary>
    public bool Mirrored { get; set; }

    public int Count => count;

    public NodeBlend[] Blends { get; } = new NodeBlend[count];

    /// <summary>By reference, then by node.</summary>
    public MotionVector[][] Differences { get; } = [.. Enumerable.Range(0, references).Select(_ => new MotionVector[count])];

    public static int ShareOf(NodeBlend blend) => blend switch
    {
        NodeBlend.First => 0,
        NodeBlend.Second => Warper.FullShare,
        _ => Warper.FullShare / 2,
    };

    /// <summary>
    /// The offset that a node has when its difference is 0: the median of three earlier ones, or the mean of fewer.
    /// </summary>
    public static MotionVector Expect(MotionVector[] offsets, int[] earlier) => earlier switch
    {
        [] => default,
        [int only] => offsets[only],
        [int a, int b] => new((offsets[a].X + offsets[b].X) / 2, (offsets[a].Y + offsets[b].Y) / 2),
        _ => new(
            Median(offsets[earlier[0]].X, offsets[earlier[1]].X, offsets[earlier[2]].X),
            Median(offsets[earlier[0]].Y, offsets[earlier[1]].Y, offsets[earlier[2]].Y)),
    };

    /// <summary>What a difference toward the first reference would be toward the second, at a steady speed.</summary>
    public static MotionVector Mirror(MotionVector difference, int[] distances) =>
        new(difference.X * distances[1] / distances[0], difference.Y * distances[1] / distances[0]);

    public static MotionVector Limit(MotionVector offset) =>
        new(Math.Clamp(offset.X, -OffsetLimit, OffsetLimit), Math.Clamp(offset.Y, -OffsetLimit, OffsetLimit));

    /// <summary>Codes the unit, then the nodes.</summary>
    /// <param name="coder">The coder.</param>
    /// <param name="stride">With 1, how many nodes back the two that give a node its context are.</param>
    /// <param name="sent">Which nodes are in the stream; null for all.</param>
    public void Code(SymbolCoder coder, int stride, bool[]? sent)
    {
        coder.Use(Model);
        UnitLog2 = FinestUnitLog2
            + coder.Choice("node_unit", UnitLog2 - FinestUnitLog2, CoarsestUnitLog2 - FinestUnitLog2, UnitContexts);
        Mirrored = references > 1 && coder.Flag("node_mirrored", Mirrored, MirrorContext);
        CodeNodes(coder, stride, sent);
    }

    /// <summary>Codes the nodes alone, as the moves of a tracked mesh.</summary>
    public void CodeMoves(SymbolCoder coder, int stride, bool[] sent)
    {
        coder.Use(MoveModel);
        CodeNodes(coder, stride, sent);
    }

    /// <summary>
    /// The offsets, by reference and node, of a mesh with these earlier nodes. Nodes past those sent have no difference.
    /// </summary>
    public MotionVector[][] Offsets(int[][] earlier, int[] distances)
    {
        var offsets = Array.ConvertAll(Differences, _ => new MotionVector[earlier.Length]);
        for (int reference = 0; reference < references; reference++)
        {
            for (int node = 0; node < earlier.Length; node++)
            {
                var offset = Expect(offsets[reference], earlier[node]);
                if (node < count)
                {
                    offset += Differences[reference][node] + Hint(reference, node, distances);
                }

                offsets[reference][node] = Limit(offset);
            }
        }

        return offsets;
    }

    /// <summary>Sets the differences that give these offsets to the nodes that are sent.</summary>
    public void SetOffsets(MotionVector[][] offsets, int[][] earlier, int[] distances, bool[]? sent)
    {
        for (int reference = 0; reference < references; reference++)
        {
            for (int node = 0; node < count; node++)
            {
                var expected = Expect(offsets[reference], earlier[node]) + Hint(reference, node, distances);
                Differences[reference][node] = sent?[node] == false ? default : offsets[reference][node] - expected;
            }
        }
    }

    private static int Median(int a, int b, int c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));

    private static int Size(MotionVector[] differences, int node) =>
        node < 0 ? 0 : Math.Abs(differences[node].X) + Math.Abs(differences[node].Y);

    private static int CodeComponent(SymbolCoder coder, string name, int value, int context)
    {
        int magnitude = 1 + coder.Unsigned(name, Math.Abs(value) - 1, context);
        return coder.Literal("node_sign", value < 0 ? 1 : 0, 1) == 1 ? -magnitude : magnitude;
    }

    private void CodeNodes(SymbolCoder coder, int stride, bool[]? sent)
    {
        for (int node = 0; node < count; node++)
        {
            if (sent?[node] == false)
            {
                continue;
            }

            if (references > 1)
            {
                int context = BlendContexts + (6 * (int)Blends.ElementAtOrDefault(node - 1))
                    + (2 * (int)Blends.ElementAtOrDefault(node - stride));
                Blends[node] = (NodeBlend)coder.Choice("node_blend", (int)Blends[node], 2, context);
            }

            for (int reference = 0; reference < references; reference++)
            {
                CodeDifference(coder, reference, node, stride);
            }
        }
    }

    private MotionVector Hint(int reference, int node, int[] distances) =>
        reference == 1 && Mirrored ? Mirror(Differences[0][node], distances) : default;

    private void CodeDifference(SymbolCoder coder, int reference, int node, int stride)
    {
        var differences = Differences[reference];
        int left = Size(differences, node - 1), above = Size(differences, node - stride);
        int first = reference == 0 ? 0 : Size(Differences[0], node);
        int use = references == 1 ? 0 : Blends[node] == NodeBlend.Both ? 1 : (int)Blends[node] == reference + 1 ? 2 : 3;
        int busy = Math.Sign(left) + Math.Sign(above), other = reference == 0 ? 0 : 1 + Math.Sign(first) + (Mirrored ? 2 : 0);
        var (x, y) = differences[node];
        if (!coder.Flag("node_moved", (x | y) != 0, MovedContexts + busy, MovedContexts + 3 + use, MovedContexts + 7 + other))
        {
            return;
        }

        int near = left + above + first, scale = near < 3 ? 0 : near < 10 ? 1 : 2;
        int axes = coder.Choice("node_axes", y == 0 ? 1 : x == 0 ? 2 : 0, 2, AxisContexts + (2 * scale));
        int context = SizeContexts + (scale * SymbolCoder.NumberContexts);
        x = axes == 2 ? 0 : CodeComponent(coder, "node_dx_minus_1", x, context);
        y = axes == 1 ? 0 : CodeComponent(coder, "node_dy_minus_1", y, context);
        differences[node] = new MotionVector(x, y);
    }
}
