namespace ObjectCodec.Core;

/// <summary>A residual as DCT levels of a grid's quadrilateral patches, after Chou and Hang.</summary>
internal sealed class MeshDctTexture : ResidualTexture
{
    private const int Positions = PatchTransform.Size * PatchTransform.Size, Diagonals = (2 * PatchTransform.Size) - 1, Kinds = 4;
    private const int TrackedContext = 0, CodedContexts = 1, PlaneContexts = CodedContexts + (Kinds * 6),
        EndContexts = PlaneContexts + 8;
    private const int ZeroContexts = EndContexts + (Kinds * Diagonals), RecentContexts = ZeroContexts + (Kinds * Diagonals);
    private const int DcContexts = RecentContexts + 8, LevelContexts = DcContexts + (2 * SymbolCoder.NumberContexts);
    private static readonly ContextModel Model = new("mesh-dct", LevelContexts + (8 * SymbolCoder.NumberContexts), 1);

    private PatchMap? map;

    /// <summary>Whether the patches are those of the shape's tracked mesh; otherwise they are of a grid over the box.</summary>
    public bool IsTracked { get; set; }

    public NodeGrid? Grid { get; set; }

    /// <summary>By plane, then by patch: the levels in zigzag order up to the last that is sent, or null for none.</summary>
    public int[]?[][] Levels { get; set; } = [];

    public static PatchTransform Transform(PictureSyntax picture, int plane) =>
        new(picture.StepIndices[plane], picture.IsIntra, picture.Setup.Format.ShiftX(plane), picture.Setup.Format.ShiftY(plane));

    /// <summary>Where the luma pixels of a shape's box lie in the patches.</summary>
    public PatchMap MapOver(ObjectShape shape) =>
        PatchMap.Of(Grid!, IsTracked ? shape.Nodes!.ToMesh() : Grid!.ToMesh(), shape.Box);

    public override void Code(ChunkCoders coders, PictureSyntax picture)
    {
        if (!coders.HasTexture)
        {
            return;
        }

        var coder = coders.Texture(0, 0);
        coder.Use(Model);
        IsTracked = picture.Shape.Nodes is not null && coder.Flag("patches_tracked", IsTracked, TrackedContext);
        Grid ??= IsTracked ? picture.Shape.Nodes!.Grid : new NodeGrid(picture.Shape.Box, NodeGrid.FinestSpacingLog2);
        if (!coder.IsWriting)
        {
            Levels = [.. Enumerable.Range(0, picture.Setup.PlaneCount).Select(_ => new int[]?[Grid.Patches])];
        }

        for (int plane = 0; plane < Levels.Length; plane++)
        {
            CodePlane(coder, picture, plane);
        }

        if (!IsTracked)
        {
            Grid.CodeShifts(coder, Grid.NodesOf(patch => Array.Exists(Levels, levels => levels[patch] is not null)));
        }
    }

    public override void AddTo(PictureSyntax picture, int plane, ReadOnlySpan<SamplePlane> loops, int reduction)
    {
        if (plane < Levels.Length)
        {
            map ??= MapOver(picture.Shape);
            var places = map.Reduce(loops[0].ShiftX, loops[0].ShiftY);
            Transform(picture, plane).AddTo(loops[0].Samples, picture.Support(plane).Mask(0), places, Levels[plane]);
        }
    }

    private static int[] CodeLevels(SymbolCoder coder, int[] written, PatchTransform transform, int kind, ref int lastDc)
    {
        Span<int> levels = stackalloc int[Positions];
        written.CopyTo(levels);
        int position = 0, count = transform.Scan.Length;
        if (transform.IsIntra)
        {
            int delta =
                coder.Signed("patch_dc_delta", levels[0] - lastDc, DcContexts + ((kind & 1) * SymbolCoder.NumberContexts));
            levels[position++] = lastDc = Math.Clamp(lastDc + delta, -PatchTransform.MaxLevel, PatchTransform.MaxLevel);
        }

        // The size of the last level that was not 0 tells how busy the patch is.
        int recent = 0;
        int Diagonal() => (kind * Diagonals) + transform.Scan[position].U + transform.Scan[position].V;
        while (position < count
            && (position == 0
                || !coder.Flag("patch_ends", position >= written.Length, EndContexts + Diagonal(), RecentContexts + recent)))
        {
            while (position < count - 1
                && coder.Flag("level_zero", levels[position] == 0, ZeroContexts + Diagonal(), RecentContexts + 4 + recent))
            {
                position++;
            }

            int context = LevelContexts + ((recent + (transform.IsIntra ? 4 : 0)) * SymbolCoder.NumberContexts);
            int magnitude = 1 + coder.Unsigned("level_minus_1", Math.Abs(levels[position]) - 1, context);
            levels[position] = coder.Literal("level_sign", levels[position] < 0 ? 1 : 0, 1) == 1 ? -magnitude : magnitude;
            (position, recent) = (position + 1, Math.Min(3, 1 + int.Log2(magnitude)));
        }

        return [.. levels[..position]];
    }

    private void CodePlane(SymbolCoder coder, PictureSyntax picture, int plane)
    {
        var (grid, levels, transform) = (Grid!, Levels[plane], Transform(picture, plane));
        int kind = (picture.IsIntra ? 2 : 0) + (picture.Setup.IsChroma(plane) ? 1 : 0), lastDc = 0;
        for (int patch = 0; patch < levels.Length; patch++)
        {
            var centre = grid.Lattice(grid.Corners(patch).TopLeft) + new MeshPoint(grid.Frame.X + 4, grid.Frame.Y + 4);
            int busy = (levels.ElementAtOrDefault(patch - 1) is null ? 0 : 1)
                + (levels.ElementAtOrDefault(patch - grid.Columns) is null ? 0 : 1);
            int around = CodedContexts + (6 * kind) + (picture.Shape.Contains(centre.X, centre.Y) ? 3 : 0) + busy;
            int before = PlaneContexts + (2 * plane) + (plane > 0 && Levels[plane - 1][patch] is not null ? 1 : 0);
            if (coder.Flag("patch_coded", levels[patch] is not null, around, before))
            {
                levels[patch] = CodeLevels(coder, levels[patch] ?? [], transform, kind, ref lastDc);
            }
        }
    }
}
