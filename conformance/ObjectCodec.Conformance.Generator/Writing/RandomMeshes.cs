namespace ObjectCodec.Conformance.Generator;

/// <summary>Draws the meshes and fields of the Extended profile.</summary>
internal static class RandomMeshes
{
    /// <summary>The largest magnitude of the descriptors unsigned and signed.</summary>
    public const int MaxNumber = (1 << 21) - 2;

    /// <summary>Null if the nodes that were drawn enclose no pixel.</summary>
    public static ObjectShape? TrackedShape(Dice dice, PictureSyntax picture)
    {
        var canvas = new Box(0, 0, picture.Setup.Header.Width, picture.Setup.Header.Height);
        var start = picture.References.FirstOrDefault()?.Shape.Nodes;
        if (start is null || dice.Chance(30))
        {
            var grid = new NodeGrid(canvas, NodeGrid.FinestSpacingLog2);
            Snap(dice, grid, null);
            start = new TrackedMesh(grid, dice.Chance(60), grid.ToMesh().Nodes);
        }

        bool[] sent = start.SentNodes();
        var mesh = start with
        {
            Nodes = [.. start.Nodes.Select((place, node) => !sent[node] ? place : MeshLayout.Confine(
                place + new MeshPoint(dice.Signed(3, 200), dice.Signed(3, 200)), start.Grid.Position(node), start.Grid.Frame))],
        };
        return ShapeOf(mesh, canvas);
    }

    /// <summary>Null if the triangles cover no pixel.</summary>
    public static ObjectShape? ShapeOf(TrackedMesh mesh, Box canvas)
    {
        var shape = ObjectShape.FromMask(mesh.ToMask(canvas), canvas.Width, canvas.Height);
        shape?.Nodes = mesh;
        return shape;
    }

    public static void Snap(Dice dice, NodeGrid grid, bool[]? sent)
    {
        int percent = dice.Pick(15, 35, 70);
        for (int node = 0; node < grid.Shifts.Length; node++)
        {
            if (sent?[node] != false && dice.Chance(percent))
            {
                var reach = grid.Reach(node);
                grid.Shifts[node] = new MeshPoint(dice.Between(-reach.X, reach.X), dice.Between(-reach.Y, reach.Y));
            }
        }
    }

    public static GridMeshMotion Grid(Dice dice, PictureSyntax picture)
    {
        var shape = picture.Shape;
        var grid = shape.Nodes?.Grid
            ?? new NodeGrid(shape.Box, dice.Between(NodeGrid.FinestSpacingLog2, NodeGrid.CoarsestSpacingLog2));
        bool[] sent = GridMeshMotion.SentNodes(grid, shape);
        if (shape.Nodes is null && dice.Chance(60))
        {
            Snap(dice, grid, sent);
        }

        return new GridMeshMotion { Grid = grid, Vectors = Vectors(dice, sent, picture.Models.Length) };
    }

    /// <summary>The number of nodes sent need not be that of the mesh which the decoder derives.</summary>
    public static ContentMeshMotion Content(Dice dice, PictureSyntax picture)
    {
        int most = ContentMeshMotion.MostNodes(picture.Shape.Box);
        int count = dice.Around(Math.Min(10, most), Math.Min(60, most), 1, most);
        return new ContentMeshMotion
        {
            Detail = dice.Between(0, MeshDetail.Levels.Length - 1),
            Vectors = Vectors(dice, [.. Enumerable.Repeat(true, count)], picture.Models.Length),
        };
    }

    public static FieldMotion Field(Dice dice, PictureSyntax picture, bool keepsHidden)
    {
        var grid = new FieldGrid(picture.Shape, keepsHidden);
        RegionOutline[] outlines =
            [.. Enumerable.Range(0, dice.Around(0, 4, 0, FieldMotion.MaxRegions - 1)).Select(_ => Outline(dice, grid))];
        var regions = FieldRegion.Lay(grid, outlines, picture.Models.Length);
        foreach (var (_, basis, coefficients) in regions.Where(region => region.Basis.Count > 0))
        {
            int unused = coefficients.Length == 2 ? dice.Pick(-1, -1, 0, 1) : -1;
            for (int reference = 0; reference < coefficients.Length; reference++)
            {
                int[] levels = [.. Enumerable.Range(0, 2 * dice.Between(0, basis.Count)).Select(_ => dice.Signed(6, MaxNumber))];
                int step = levels.Length == 0 ? 0 : dice.Around(0, 4, 0, FieldCoefficients.MaxStep);
                coefficients[reference] = reference == unused ? null
                    : new(step, reference == 1 && unused < 0 && dice.Chance(50), levels);
            }
        }

        return new FieldMotion(grid, regions);
    }

    public static NodeVectors Vectors(Dice dice, bool[] sent, int references)
    {
        var vectors = new NodeVectors(sent.Length, references)
        {
            UnitLog2 = dice.Between(NodeVectors.FinestUnitLog2, NodeVectors.CoarsestUnitLog2),
            Mirrored = references == 2 && dice.Chance(50),
        };
        var blend = dice.Pick<NodeBlend?>(null, null, null, NodeBlend.Both, NodeBlend.First, NodeBlend.Second);
        foreach (int node in Enumerable.Range(0, sent.Length).Where(node => sent[node]))
        {
            vectors.Blends[node] = references == 2 ? blend ?? dice.Pick(Enum.GetValues<NodeBlend>()) : default;
            foreach (var differences in vectors.Differences)
            {
                differences[node] = dice.Chance(50) ? default : new(dice.Signed(6, MaxNumber), dice.Signed(6, MaxNumber));
            }
        }

        return vectors;
    }

    private static RegionOutline Outline(Dice dice, FieldGrid grid)
    {
        List<Box> stack = [];
        int first = dice.Between(0, grid.Rows - 1);
        for (int top = first; top < grid.Rows && (stack.Count == 0 || dice.Chance(60)); top = stack[^1].Bottom)
        {
            int left = dice.Between(0, grid.Columns - 1);
            stack.Add(new Box(left, top, dice.Between(1, grid.Columns - left), dice.Between(1, Math.Min(5, grid.Rows - top))));
        }

        var rectangles = new RectangleOutline([.. stack]);
        if (dice.Chance(50))
        {
            return rectangles;
        }

        var cells = new byte[grid.Count];
        rectangles.Paint(grid, cells, 1);
        cells[dice.Between(0, cells.Length - 1)] = 1;
        return new ChainOutline(cells);
    }
}
