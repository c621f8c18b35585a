namespace ObjectCodec.Core;

/// <summary>The cells that a region is painted over: an exact chain code, or a stack of rectangles that comes near.</summary>
internal abstract class RegionOutline
{
    /// <summary>Writes <paramref name="outline"/>, or reads one.</summary>
    public static RegionOutline Code(SymbolCoder coder, FieldGrid grid, RegionOutline? outline) =>
        coder.Flag("region_is_chain", outline is ChainOutline, FieldContexts.Chain)
            ? ChainOutline.Code(coder, grid, outline as ChainOutline)
            : RectangleOutline.Code(coder, grid, outline as RectangleOutline);

    public abstract void Paint(FieldGrid grid, byte[] owners, byte region);
}

/// <summary>Any set of cells, coded as a shape whose canvas is the grid.</summary>
/// <param name="inside">A byte for each cell of the grid, not 0 for at least one.</param>
internal sealed class ChainOutline(byte[] inside) : RegionOutline
{
    private byte[] Inside => inside;

    public static ChainOutline Code(SymbolCoder coder, FieldGrid grid, ChainOutline? outline)
    {
        using var shape = new ShapeCoder(coder, grid.Columns, grid.Rows)
            .Code(outline is null ? new ObjectShape() : ObjectShape.FromMask(outline.Inside, grid.Columns, grid.Rows)!, []);
        coder.Use(FieldContexts.Model);
        return outline ?? new(
            [.. Enumerable.Range(0, grid.Count).Select(i => (byte)(shape.Contains(i % grid.Columns, i / grid.Columns) ? 1 : 0))]);
    }

    public override void Paint(FieldGrid grid, byte[] owners, byte region)
    {
        for (int cell = 0; cell < owners.Length; cell++)
        {
            owners[cell] = inside[cell] != 0 ? region : owners[cell];
        }
    }
}

/// <summary>Rectangles of cells, each directly below the last. Their corners are the paper's knot points.</summary>
internal sealed class RectangleOutline(Box[] rectangles) : RegionOutline
{
    private Box[] Rectangles => rectangles;

    public static RectangleOutline Code(SymbolCoder coder, FieldGrid grid, RectangleOutline? outline)
    {
        List<Box> coded = [];
        do
        {
            var wanted = outline?.Rectangles[coded.Count] ?? default;
            int top, left, right;
            if (coded is [.., var above])
            {
                top = above.Bottom;
                left = above.X + coder.Signed("rectangle_left_change", wanted.X - above.X, FieldContexts.Side);
                right = above.Right + coder.Signed("rectangle_right_change", wanted.Right - above.Right, FieldContexts.Side);
            }
            else
            {
                top = coder.Unsigned("rectangle_top", wanted.Y, FieldContexts.Corner);
                left = coder.Unsigned("rectangle_left", wanted.X, FieldContexts.Corner);
                right = left + 1 + coder.Unsigned("rectangle_width_minus_1", wanted.Width - 1, FieldContexts.Corner);
            }

            int bottom = top + 1 + coder.Unsigned("rectangle_height_minus_1", wanted.Height - 1, FieldContexts.Height);
            SymbolCoder.Require(
                left >= 0 && left < right && right <= grid.Columns && bottom <= grid.Rows,
                "A rectangle of the motion field is empty or leaves the object's box [field-rectangle]");
            coded.Add(Box.FromEdges(left, top, right, bottom));
        }
        while (coder.Flag("more_rectangles", coded.Count < outline?.Rectangles.Length, FieldContexts.MoreRectangles));
        return outline ?? new([.. coded]);
    }

    public override void Paint(FieldGrid grid, byte[] owners, byte region)
    {
        foreach (var rectangle in rectangles)
        {
            for (int y = rectangle.Y; y < rectangle.Bottom; y++)
            {
                owners.AsSpan((y * grid.Columns) + rectangle.X, rectangle.Width).Fill(region);
            }
        }
    }
}
