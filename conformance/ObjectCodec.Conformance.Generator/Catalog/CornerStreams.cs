using static ObjectCodec.Bitstream.CodingTools;
using static ObjectCodec.Conformance.Generator.Shorthand;

namespace ObjectCodec.Conformance.Generator;

/// <summary>Streams built to meet a threshold, a tie or a cap that neither an encoder nor chance is likely to meet.</summary>
internal static class CornerStreams
{
    private static readonly int[] LongRuns = [62, 63, 64, 65, 125, 126, 127, 128, 129];

    public static IEnumerable<StreamPlan> All => [.. Core, .. Tracked, .. Content, .. Field];

    private static IEnumerable<StreamPlan> Core =>
    [
        new("shape-long-runs", "Straight runs of 62 to 65 and 125 to 129 edges, on the border and off it",
            Drawn(Header(MasksAlone(264, 140), Shape), 0, LongRuns.Length).WithObjects(1) with { Shape = Rectangles }),
        new("shape-region-islands", "Regions of the quantiser whose neighbours the shape does not touch",
            Drawn(Header(Gray(5 << StepMap.CellLog2, 3 << StepMap.CellLog2), Shape), Freedoms.Texture | Freedoms.RegionSteps, 4)
                with { Shape = Islands }),
        new("loop-filter-ties", "Faint texture, whose blocks often lie exactly between two classes",
            Drawn(Header(Format(256, 192, PixelLayout.Gray, 12)), 0, 4) with { Alter = FaintAndFiltered }),
        new StreamPlan("layers-corrections-chain", "A chain of key pictures with corrections",
            Drawn(Header(Gray(24, 16), spatial: 2), Freedoms.Moving | Freedoms.Corrections, 24)
            .WithEach(item => item with { GroupSizeLog2 = 0 })).Also("--spatial 0"),
        new("layers-slowest-rate", "A frame rate that cannot be halved twice in 32 bits",
            Drawn(Header(Gray(8, 8) with { FrameRate = new(2, int.MaxValue) }, temporal: 3), Freedoms.Moving, 5))
        {
            Selections = ["--temporal 0"],
        },
        new StreamPlan("alpha-over-offsets", "Soft objects of odd sizes over each other, at odd places of the chroma",
            Drawn(Header(Format(45, 35, depth: 10, alpha: true), Shape | Alpha, spatial: 3), Freedoms.Moving, 3)
            .WithObjects(0, 1, 2, 3).WithEach(item => item with
            {
                Width = 35 - (4 * item.Id),
                Height = 29 - (2 * item.Id),
                X = (8 * item.Id) - 2,
                Y = 10 - (4 * item.Id),
                Tools = item.Id % 2 == 0 ? Alpha : Shape | Alpha,
            })).Also("--spatial 1", "--spatial 0"),
    ];

    private static IEnumerable<StreamPlan> Tracked =>
    [
        new("grid-mesh-border-tie", "Tracked shapes with half of the border and with a pixel more, as guides of contours",
            Drawn(Header(Gray(30, 22), Shape | GridMesh), 0, 8).WithEach(item => item with { GroupSizeLog2 = 0 }) with
            {
                Shape = (dice, picture) => picture.Position % 2 == 0 ? HalfOfBorder(dice, picture) : Nicked(picture),
                Motion = (_, _) => null,
            }),
        new("grid-mesh-sides", "Tracked shapes that cover three sides of the canvas, as guides of contours",
            Drawn(Header(Gray(96, 96), Shape | GridMesh), 0, 8).WithEach(item => item with { GroupSizeLog2 = 0 }) with
            {
                Shape = (_, picture) => picture.Position % 2 == 0 ? ThreeSides(picture) : Nicked(picture),
                Motion = (_, _) => null,
            }),
        new("grid-mesh-inherited", "Nodes inherited between references that are tracked alike, differently and not at all",
            Drawn(Header(Gray(32, 24), Shape | GridMesh), 0, 49) with { Motion = (_, _) => null }),
        new("grid-mesh-allowance", "Overlapping triangles use up the allowance before a tracked shape is whole",
            Drawn(Header(Gray(96, 96), Shape | GridMesh), 0, 2) with { Shape = Tangled, Alter = Ripples(3, 12) }),
    ];

    /// <summary>The reference's shape is a contour of its own, and a faint texture shows what the mesh does with it.</summary>
    private static IEnumerable<StreamPlan> Content =>
    [
        new("content-mesh-zigzag", "A contour that is split to the greatest depth",
            Outlined(200, 40, _ => (x, y) => y > 12 + (2 * Math.Abs((x % 16) - 8)))),
        new("content-mesh-links", "Links that cross each other, and long links between near nodes",
            Outlined(160, 120, dice => Strokes(dice, edgeCount: 8, dotCount: 70))),
        new("content-mesh-dots", "A link through a node, and a node that fusion leaves without an outline",
            Outlined(160, 120, dice => Strokes(dice, edgeCount: 3, dotCount: 80))),
        new("content-mesh-crowded", "More junctions than a mesh may have nodes",
            Drawn(Header(Format(352, 320, PixelLayout.Gray, 12), CodingTools.ContentMesh), 0, 2) with
            {
                Motion = (dice, _) => Nodes(dice, detail: 2, ControlNodes.MaxCount),
                Alter = Ripples(3, 1, step: 150),
            }),
    ];

    private static IEnumerable<StreamPlan> Field =>
    [
        new("motion-field-full", "32 regions, with each number of coefficients from 36 down",
            Drawn(Header(Gray(256, 256), MotionField), 0, 2) with { Motion = AllRegions, Alter = Ripples(4, 30) }),
        new("motion-field-second", "Fields that use their second reference alone",
            Drawn(Header(Gray(32, 24), MotionField), Freedoms.Texture | Freedoms.Translations, 5) with
            {
                Motion = (dice, picture) => Search(
                    () => RandomMeshes.Field(dice, picture, keepsHidden: false),
                    motion => motion.Regions.All(region => region.Coefficients is [_] or [null, _])),
            }),
    ];

    /// <summary>Intra pictures of noise, each coarser than the last, under the trained filter at full strength.</summary>
    private static void FaintAndFiltered(PictureSyntax picture)
    {
        var (dice, texture, support) = (new Dice($"filtered {picture.Position}"), new WaveletTexture(1), picture.Support(0));
        for (int level = 1; level <= support.Layout.Levels; level++)
        {
            int most = 2 << level;
            RandomTexture.Scatter(texture.Planes[0], support, level, () => dice.Chance(12), _ => dice.Between(-most, most));
        }

        (picture.Motion, picture.Texture) = (null, texture);
        picture.StepIndices[0] = 6 * (picture.Position + 1);
        picture.Filter(0, 0) = new(LoopFilter.MaxStrength, LoopFilter.Trained);
    }

    /// <summary>The speckles are coded last, and go wrong if a run before them has taught the wrong weight.</summary>
    private static ObjectShape Rectangles(Dice dice, PictureSyntax picture)
    {
        var (canvas, across, down) = (picture.Setup.Header, LongRuns[picture.Position], LongRuns[^(picture.Position + 1)]);
        return RandomShapes.Draw(canvas.Width, canvas.Height, (x, y) =>
            (x < down && y < across) || ((uint)(x - 133) < across && (uint)(y - 2) < down)
            || (y > 134 && x < 40 && dice.Chance(50)))!;
    }

    /// <summary>A small square in some cells of the quantiser's map, and always in the first.</summary>
    private static ObjectShape Islands(Dice dice, PictureSyntax picture)
    {
        const int Cell = 1 << StepMap.CellLog2;
        var (canvas, chosen) = (picture.Setup.Header, dice.Between(0, short.MaxValue) | 1);
        return RandomShapes.Draw(canvas.Width, canvas.Height, (x, y) =>
            x % Cell < 8 && y % Cell < 8 && ((chosen >> ((y / Cell * canvas.Width / Cell) + (x / Cell))) & 1) == 1)!;
    }

    /// <summary>The shape holds a corner of the canvas, which counts twice.</summary>
    private static ObjectShape HalfOfBorder(Dice dice, PictureSyntax picture)
    {
        var (width, height) = (picture.Setup.Header.Width, picture.Setup.Header.Height);
        int Border(ObjectShape shape) =>
            Enumerable.Range(0, width).Sum(x => ((int[])[0, height - 1]).Count(y => shape.Contains(x, y)))
            + Enumerable.Range(0, height).Sum(y => ((int[])[0, width - 1]).Count(x => shape.Contains(x, y)));
        return Search(
            () => RandomMeshes.TrackedShape(dice, picture),
            shape => shape.Contains(0, 0) && Border(shape) == width + height + (picture.Position / 2 % 2));
    }

    /// <summary>The outline is inverted, and the box is smaller than the canvas on the side that the shape leaves out.</summary>
    private static ObjectShape ThreeSides(PictureSyntax picture)
    {
        var canvas = new Box(0, 0, picture.Setup.Header.Width, picture.Setup.Header.Height);
        var grid = new NodeGrid(canvas, NodeGrid.FinestSpacingLog2);
        for (int node = 0; node < grid.Shifts.Length; node++)
        {
            var (x, y) = grid.Lattice(node);
            int fromSide = ((int[])[x, y, canvas.Width - x, canvas.Height - y])[picture.Position / 2];
            grid.Shifts[node] = fromSide > 16 ? grid.Reach(node) : default;
        }

        return RandomMeshes.ShapeOf(new TrackedMesh(grid, IsForeground: true, grid.ToMesh().Nodes), canvas)!;
    }

    /// <summary>The reference's shape with one pixel changed, so that it is no copy.</summary>
    private static ObjectShape Nicked(PictureSyntax picture) => RandomShapes.Draw(
        picture.Setup.Header.Width, picture.Setup.Header.Height,
        (x, y) => picture.References[0].Shape.Contains(x, y) != (x == 15 && y == 11))!;

    /// <summary>The upper nodes lie anywhere above, and the allowance ends among the lower triangles, which lie apart.</summary>
    private static ObjectShape Tangled(Dice dice, PictureSyntax picture)
    {
        const int TangledRows = 8;
        var canvas = new Box(0, 0, picture.Setup.Header.Width, picture.Setup.Header.Height);
        var grid = new NodeGrid(canvas, NodeGrid.FinestSpacingLog2);
        MeshPoint Anywhere(MeshPoint rest) => MeshLayout.Confine(
            new(dice.Between(0, 2 * canvas.Width), dice.Between(0, (2 * TangledRows) << grid.SpacingLog2)), rest, grid.Frame);
        var mesh = Search(
            () => new TrackedMesh(grid, IsForeground: false,
                [.. grid.ToMesh().Nodes.Select((rest, node) => node / grid.Stride <= TangledRows ? Anywhere(rest) : rest)]),
            drawn => drawn.ToMesh().Drawn().Last() / (2 * grid.Columns) == TangledRows + 2);
        return RandomMeshes.ShapeOf(mesh, canvas)!;
    }

    /// <summary>An object for each detail of the mesh: first a drawing, then the whole canvas moved from it.</summary>
    private static RandomStream Outlined(int width, int height, Func<Dice, Func<int, int, bool>> drawing)
    {
        int details = MeshDetail.Levels.Length;
        return Drawn(Header(Format(width, details * height, PixelLayout.Gray, 12), Shape | CodingTools.ContentMesh), 0, 2)
            .WithObjects(Enumerable.Range(0, details)).WithEach(item => item with { Height = height, Y = item.Id * height }) with
        {
            Shape = (dice, picture) => RandomShapes.Draw(width, height, picture.Position == 0 ? drawing(dice) : (_, _) => true)!,
            Motion = (dice, picture) => Nodes(dice, picture.Setup.Header.Id, 250),
            Alter = Ripples(3, 3, step: 56),
        };
    }

    /// <summary>Long edges at any angle, with dots between them.</summary>
    private static Func<int, int, bool> Strokes(Dice dice, int edgeCount, int dotCount)
    {
        var edges = Enumerable.Range(0, edgeCount)
            .Select(_ => (X: dice.Between(20, 140), Y: dice.Between(20, 100), A: dice.Between(-9, 9), B: dice.Between(1, 9)))
            .ToList();
        var dots = Enumerable.Range(0, dotCount).Select(_ => new Box(dice.Between(0, 153), dice.Between(0, 113), 6, 6)).ToList();
        return (x, y) => (edges.Count(edge => (x - edge.X) * edge.A > (y - edge.Y) * edge.B) % 2 == 0)
            != dots.Exists(dot => x >= dot.X && x < dot.Right && y >= dot.Y && y < dot.Bottom);
    }

    private static ContentMeshMotion Nodes(Dice dice, int detail, int count)
    {
        var vectors = RandomMeshes.Vectors(dice, [.. Enumerable.Repeat(true, count)], references: 1);
        vectors.UnitLog2 = NodeVectors.FinestUnitLog2;
        return new ContentMeshMotion { Detail = detail, Vectors = vectors };
    }

    /// <summary>Each region spans the box with a row and a column of cells, so that its basis has every function.</summary>
    private static FieldMotion AllRegions(Dice dice, PictureSyntax picture)
    {
        var grid = new FieldGrid(picture.Shape);
        RegionOutline Cross(int region) => new ChainOutline([.. Enumerable.Range(0, grid.Count)
            .Select(cell => Math.DivRem(cell, grid.Columns))
            .Select(cell => cell.Quotient == 2 * region || cell.Remainder == 2 * region
                || (cell.Quotient / 8 * 8) + (cell.Remainder / 8) == (13 * region % 64) ? (byte)1 : (byte)0)]);
        var regions = FieldRegion.Lay(grid, [.. Enumerable.Range(1, FieldMotion.MaxRegions - 1).Select(Cross)], references: 1);
        foreach (var (index, region) in regions.Index())
        {
            int count = Math.Min(region.Basis.Count, regions[0].Basis.Count - index);
            region.Coefficients[0] = new(3, false, [.. Enumerable.Range(0, 2 * count).Select(_ => dice.NonZero(3, 3))]);
        }

        return new FieldMotion(grid, regions);
    }

    /// <summary>Gives intra pictures a bright level and noise in one wavelet level, which takes few bytes.</summary>
    private static Action<PictureSyntax> Ripples(int level, int amplitude, int step = 90) => picture =>
    {
        if (picture.IsIntra)
        {
            var dice = new Dice("ripples");
            (picture.IntraLevels[0], picture.StepIndices[0]) = (8, step);
            RandomTexture.Scatter(((WaveletTexture)picture.Texture!).Planes[0], picture.Support(0), level, () => true, _ =>
                dice.NonZero(amplitude, amplitude));
        }
    };

    private static T Search<T>(Func<T?> draw, Func<T, bool> wanted)
        where T : class =>
        Enumerable.Range(0, 100_000).Select(_ => draw()).OfType<T>().First(wanted);
}
