namespace ObjectCodec.Core;

/// <summary>
/// Motion as a smooth field over each of a few regions (field.md), after Ku, Chiu, Chen and Lee, "The Arbitrarily Shaped
/// Transform of Segmented Motion Field for a Pseudo Object-Oriented Very Low Bit-Rate Video Coding System".
/// </summary>
internal sealed class FieldMotion : LocalMotion
{
    public const int MaxRegions = 32;

    private FieldGrid? grid;

    /// <summary>Creates a motion to be read.</summary>
    public FieldMotion()
    {
    }

    public FieldMotion(FieldGrid grid, FieldRegion[] regions) =>
        (this.grid, Regions, KeepsHidden) = (grid, regions, grid.KeepsHidden);

    public FieldGrid Grid => grid ?? throw new InvalidOperationException("The motion has not been read.");

    public FieldRegion[] Regions { get; private set; } = [];

    public override MotionTool Tool => MotionTool.Field;

    public override void Draw(PictureGeometry geometry, List<MotionLine> lines)
    {
        const int Spacing = 4, Size = FieldGrid.CellSize;
        byte[] owners = Owners();
        using DisplacementField first = Displacements(geometry, 0), last = Displacements(geometry, geometry.Models.Length - 1);
        foreach (int cell in Regions.SelectMany(region => region.Basis.Cells))
        {
            var (row, column) = Math.DivRem(cell, Grid.Columns);
            int x = Grid.Box.X + (column * Size), y = Grid.Box.Y + (row * Size);
            bool Differs(int neighbor) => Grid.Active[neighbor] && owners[neighbor] != owners[cell];
            if (column > 0 && Differs(cell - 1))
            {
                lines.Add(new MotionLine(MotionLineKind.Edge, x, y, x, y + Size));
            }

            if (row > 0 && Differs(cell - Grid.Columns))
            {
                lines.Add(new MotionLine(MotionLineKind.Edge, x, y, x + Size, y));
            }

            if (column % Spacing == Spacing / 2 && row % Spacing == Spacing / 2 && geometry.Shape.Contains(x, y))
            {
                lines.Add(
                    (Regions[owners[cell]].Coefficients[0] is null ? last : first)[column * Size, row * Size].LineFrom(x, y));
            }
        }
    }

    public override void Code(SymbolCoder coder, PictureGeometry geometry)
    {
        coder.Use(FieldContexts.Model);
        KeepsHidden = geometry.Shape.Mask is not null && coder.Flag("keeps_hidden", KeepsHidden, FieldContexts.KeepsHidden);
        grid ??= new FieldGrid(geometry.Shape, KeepsHidden);
        List<RegionOutline> outlines = [];
        while (outlines.Count + 1 < MaxRegions
            && coder.Flag("more_regions", outlines.Count + 1 < Regions.Length, FieldContexts.More))
        {
            outlines.Add(RegionOutline.Code(coder, grid, coder.IsWriting ? Regions[outlines.Count + 1].Outline : null));
        }

        Regions = coder.IsWriting ? Regions : FieldRegion.Lay(grid, outlines, geometry.Models.Length);
        foreach (var region in Regions)
        {
            region.CodeMotion(coder);
        }
    }

    public override void Predict(PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets)
    {
        var shareOfAll = Regions.Where(region => region.Basis.Count > 0).Select(region => region.Share).Distinct().ToArray();
        using var first = shareOfAll is [Warper.FullShare] ? null : Displacements(geometry, 0);
        using var second = shareOfAll is [0] ? null : Displacements(geometry, 1);
        using Plane<byte>? shares = shareOfAll.Length > 1 ? Shares() : null;
        Warper.Predict(references, [first, second], targets, shares);
    }

    /// <summary>What each cell adds to the affine motion toward a reference, across and down.</summary>
    public (int[] X, int[] Y) CellVectors(PictureGeometry geometry, int reference)
    {
        var (across, down, known) = (new int[Grid.Count], new int[Grid.Count], new bool[Grid.Count]);
        foreach (var region in Regions.Where(region => region.Coefficients[reference] is not null))
        {
            int[] coefficients = region.Dequantize(reference, geometry.Distances);
            region.Synthesize(coefficients, 0, across);
            region.Synthesize(coefficients, 1, down);
            Array.ForEach(region.Basis.Cells, cell => known[cell] = true);
        }

        Grid.Extend(across, known);
        Grid.Extend(down, known);
        return (across, down);
    }

    /// <summary>The affine motion toward a reference plus vectors on the grid, at every pixel.</summary>
    public static DisplacementField Displacements(FieldGrid grid, AffineModel model, (int[] X, int[] Y) cellVectors)
    {
        var field = DisplacementField.Of(model, grid.Box);
        var added = new int[grid.Columns * FieldGrid.CellSize];
        foreach (var (values, plane) in new[] { (cellVectors.X, field.X), (cellVectors.Y, field.Y) })
        {
            for (int y = 0; y < plane.Height; y++)
            {
                grid.Interpolate(values, y, added);
                var row = plane.Span(y);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] = (short)Math.Clamp(row[x] + added[x], -MotionVector.Limit, MotionVector.Limit);
                }
            }
        }

        return field;
    }

    public DisplacementField Displacements(PictureGeometry geometry, int reference) =>
        Displacements(Grid, geometry.Models[reference], CellVectors(geometry, reference));

    /// <summary>The region of each cell; 0 outside the object.</summary>
    public byte[] Owners()
    {
        var owners = new byte[Grid.Count];
        foreach (var (index, region) in Regions.Index())
        {
            Array.ForEach(region.Basis.Cells, cell => owners[cell] = (byte)index);
        }

        return owners;
    }

    /// <summary>The second reference's share in each cell.</summary>
    public int[] CellShares() => Array.ConvertAll(Owners(), owner => Regions[owner].Share);

    private Plane<byte> Shares()
    {
        int[] values = CellShares();
        Grid.Extend(values, Grid.Active);
        var shares = new Plane<byte>(Grid.Box.Width, Grid.Box.Height);
        var row = new int[Grid.Columns * FieldGrid.CellSize];
        for (int y = 0; y < shares.Height; y++)
        {
            Grid.Interpolate(values, y, row);
            for (int x = 0; x < shares.Width; x++)
            {
                shares[x, y] = (byte)row[x];
            }
        }

        return shares;
    }
}
