namespace ObjectCodec.Core;

/// <summary>
/// Motion at the nodes of a grid: the one that gave the picture its shape, or else one laid over the object's box.
/// </summary>
internal sealed class GridMeshMotion : MeshMotion
{
    private const int SpacingContexts = 0, SnappedContext = NodeGrid.CoarsestSpacingLog2 - NodeGrid.FinestSpacingLog2;
    private static readonly ContextModel Model = new("grid-mesh", SnappedContext + 1, 0);

    public NodeGrid? Grid { get; set; }

    public override MotionTool Tool => MotionTool.GridMesh;

    /// <summary>The nodes that the stream holds: the corners of the patches that meet the object.</summary>
    public static bool[] SentNodes(NodeGrid grid, ObjectShape shape)
    {
        if (shape.Nodes is { } tracked)
        {
            return tracked.SentNodes();
        }

        int side = 1 << grid.SpacingLog2;
        return grid.NodesOf(patch => shape.Touches(patch % grid.Columns * side, patch / grid.Columns * side, side));
    }

    /// <summary>Nodes start from the affine models, except toward a reference in which the same nodes were tracked.</summary>
    public static MeshLayout LayoutOf(NodeGrid grid, PictureGeometry geometry, ReferencePicture[] references)
    {
        var tracked = geometry.Shape.Nodes;
        var mesh = tracked?.ToMesh() ?? grid.ToMesh();
        var corner = new MeshPoint(grid.Frame.X, grid.Frame.Y);
        var pixels = Enumerable.Range(0, mesh.Nodes.Length)
            .Select(node => tracked is null ? corner + grid.Lattice(node) : mesh.PixelOf(node));
        var starts = MeshLayout.StartsAt(pixels, geometry.Models);
        for (int reference = 0; reference < starts.Length; reference++)
        {
            if (references[reference].Shape.Nodes is { } before && before.Continues(tracked))
            {
                starts[reference] =
                    [.. before.Nodes.Zip(mesh.Nodes, (to, from) => new MotionVector(8 * (to.X - from.X), 8 * (to.Y - from.Y)))];
            }
        }

        return new MeshLayout(mesh, grid.Earlier(SentNodes(grid, geometry.Shape)), starts);
    }

    public override void Code(SymbolCoder coder, PictureGeometry geometry)
    {
        bool snapped = false;
        if (geometry.Shape.Nodes is { } tracked)
        {
            Grid = tracked.Grid;
        }
        else
        {
            const int Coarsest = NodeGrid.CoarsestSpacingLog2;
            coder.Use(Model);
            int halvings = coder.Choice(
                "grid_halvings", (Coarsest - Grid?.SpacingLog2) ?? 0, Coarsest - NodeGrid.FinestSpacingLog2, SpacingContexts);
            Grid ??= new NodeGrid(geometry.Shape.Box, Coarsest - halvings);
            snapped = coder.Flag("grid_snapped", Array.Exists(Grid.Shifts, shift => shift != default), SnappedContext);
        }

        bool[] sent = SentNodes(Grid, geometry.Shape);
        if (snapped)
        {
            Grid.CodeShifts(coder, sent);
        }

        Vectors ??= new NodeVectors(sent.Length, geometry.Models.Length);
        Vectors.Code(coder, Grid.Stride, sent);
    }

    protected override MeshLayout Layout(PictureGeometry geometry, ReferencePicture[] references) =>
        LayoutOf(Grid!, geometry, references);
}
