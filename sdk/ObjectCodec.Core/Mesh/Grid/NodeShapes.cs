namespace ObjectCodec.Core;

/// <summary>Shapes that follow from the nodes of a tracked mesh, in place of an outline.</summary>
internal static class NodeShapes
{
    private const int InheritedContext = 3;
    private static readonly ContextModel Model = new("tracked-mesh", InheritedContext + 1, 0);

    /// <summary>Writes or reads a picture's nodes, if it has any, and returns the shape that they give; otherwise null.</summary>
    /// <param name="coder">The coder of the picture's motion.</param>
    /// <param name="actual">The shape to write; null when reading.</param>
    /// <param name="references">The shapes of the picture's references.</param>
    /// <param name="distances">This picture's number less each reference's.</param>
    /// <param name="canvas">The object's canvas.</param>
    public static ObjectShape? Code(SymbolCoder coder, ObjectShape? actual, ObjectShape[] references, int[] distances, Box canvas)
    {
        coder.Use(Model);
        TrackedMesh? source = actual?.Nodes, first = references.FirstOrDefault()?.Nodes, start;
        if (!coder.Flag("shape_from_nodes", source is not null, references.Length == 0 ? 0 : first is null ? 1 : 2))
        {
            return null;
        }

        if (first is not null && coder.Flag("nodes_inherited", first.Continues(source), InheritedContext))
        {
            start = references is [_, { Nodes: { } second }] && first.Continues(second) ? first.Toward(second, distances) : first;
        }
        else
        {
            var grid = new NodeGrid(canvas, NodeGrid.FinestSpacingLog2);
            source?.Grid.Shifts.CopyTo(grid.Shifts, 0);
            bool isForeground = coder.Literal("nodes_foreground", source is { IsForeground: true } ? 1 : 0, 1) == 1;
            grid.CodeShifts(coder, null);
            start = new TrackedMesh(grid, isForeground, grid.ToMesh().Nodes);
        }

        var mesh = start.CodeMoves(coder, source);
        if (actual is not null)
        {
            return actual;
        }

        var shape = ObjectShape.FromMask(mesh.ToMask(canvas), canvas.Width, canvas.Height);
        SymbolCoder.Require(shape is not null, "a shape's nodes enclose no pixel [node-shape-empty]");
        shape!.Nodes = mesh;
        return shape;
    }
}
