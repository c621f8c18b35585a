using static ObjectCodec.Bitstream.CodingTools;
using static ObjectCodec.Conformance.Generator.Shorthand;

namespace ObjectCodec.Conformance.Generator;

/// <summary>Streams whose second and last picture breaks one constraint inside a chunk, as narrowly as it can.</summary>
internal static class InvalidPictures
{
    private const int Size = 32;

    private static readonly Box Canvas = new(0, 0, Size, Size);

    public static IEnumerable<StreamPlan> All => [.. Core, .. Shapes, .. Extended];

    private static IEnumerable<StreamPlan> Core =>
    [
        Breaks("model-range", "A translation is 32768", 0, picture =>
            picture.Models[0] = picture.Models[0] with { Translation = new(0, 32768) }),
        Breaks("model-range", "A slope is a half", 0, picture =>
            picture.Models[0] = picture.Models[0] with { Yy = -8192 }, "slope"),
        Breaks("motion-tool-flag", "A grid mesh in an object without that tool", 0, picture =>
            picture.Motion = new GridMeshMotion()),
        Breaks("step-index-range", "A quantiser index is 192", 0, picture => picture.StepIndices[0] = Quantiser.MaxIndex + 1),
        Breaks("step-index-range", "A quantiser index is -1", 0, picture => picture.StepIndices[0] = -1, "low"),
        Breaks("region-step-range", "A region's offset is 16", 0, picture =>
            (((WaveletTexture)picture.Texture!).Regions = new StepMap(Canvas)).Value.Offsets[0, 0] = StepMap.MaxOffset + 1),
        Breaks("flat-level-range", "A flat block's level is 32", 0, picture => OneBlock(picture, BlockMode.Flat([32]))),
        Breaks("flat-level-range", "A flat block's level is -33", 0, picture => OneBlock(picture, BlockMode.Flat([-33])), "low"),

        // In whole pixels, this rounds down to -32768.
        Breaks("vector-range", "A vector is -32768", 0, picture =>
            OneBlock(picture, BlockMode.Moved(Sources.First, new(-32767, 0), default))),
    ];

    private static IEnumerable<StreamPlan> Shapes =>
    [
        Breaks("shape-not-empty", "An inverted contour encloses the whole canvas", Shape, picture =>
            picture.Shape.Outline = RandomShapes.Contours(Size, Size, (_, _) => true, markInverted: true)),
        Breaks("shape-inside-canvas", "A copied square leaves the canvas by a pixel", Shape, picture =>
            picture.Shape.Outline = new Outline().CopyFrom(picture.References[0].Shape.Outline!, -9, 0)),
        Breaks("contour-start", "A contour starts where the one before it did", Shape, picture =>
            picture.Shape.Outline = Twice(picture.References[0].Shape.Outline!, 0)),

        // The writer is shown a reference with a contour more than the decoder's has, and anchors to it.
        Breaks("contour-anchor", "The second of one contour is the anchor", Shape, picture =>
            picture.References[0].Shape.Outline = Twice(picture.References[0].Shape.Outline!, 100)),
    ];

    private static IEnumerable<StreamPlan> Extended =>
    [
        Breaks("node-shift-range", "A node is shifted half way to the next", GridMesh, picture =>
        {
            var grid = new NodeGrid(Canvas, NodeGrid.FinestSpacingLog2);
            grid.Shifts[grid.Stride + 1] = new MeshPoint(4, 0);
            picture.Motion = new GridMeshMotion { Grid = grid };
        }),
        Breaks("node-shape-empty", "The foreground of a grid without edge nodes", Shape | GridMesh, picture =>
        {
            var grid = new NodeGrid(Canvas, NodeGrid.FinestSpacingLog2);
            picture.Shape.Nodes = new TrackedMesh(grid, IsForeground: true, grid.ToMesh().Nodes);
        }),
        Breaks("mesh-node-count", "A node more than the box can hold", CodingTools.ContentMesh, picture =>
            picture.Motion = new ContentMeshMotion { Vectors = new NodeVectors(ContentMeshMotion.MostNodes(Canvas) + 1, 1) }),
        Breaks("field-rectangle", "A rectangle is a cell too wide", MotionField, picture =>
        {
            var grid = new FieldGrid(picture.Shape);
            var whole = FieldRegion.Lay(grid, [], 1)[0];
            picture.Motion =
                new FieldMotion(grid, [whole, whole with { Outline = new RectangleOutline([new(0, 0, grid.Columns + 1, 1)]) }]);
        }),
        Breaks("field-count", "A coefficient more than the basis has", MotionField, picture =>
        {
            var grid = new FieldGrid(picture.Shape);
            var regions = FieldRegion.Lay(grid, [], 1);
            regions[0].Coefficients[0] = new FieldCoefficients(0, false, new int[2 * (regions[0].Basis.Count + 1)]);
            picture.Motion = new FieldMotion(grid, regions);
        }),
    ];

    /// <summary>Before it is spoilt, the picture is flat and intra. A shape is a square from (8, 8) to (24, 24).</summary>
    private static StreamPlan Breaks(string constraint, string description, CodingTools tools, Action<PictureSyntax> spoil,
        string? variant = null)
    {
        void Alter(PictureSyntax picture)
        {
            picture.Shape =
                RandomShapes.Draw(Size, Size, (x, y) => !tools.HasFlag(Shape) || (x is >= 8 and < 24 && y is >= 8 and < 24))!;
            picture.Motion = null;
            if (picture.Position == 1)
            {
                picture.Models[0] = ModelSyntax.Still(picture.References[0].Shape);
                spoil(picture);
            }
        }

        var stream = Drawn(Header(Gray(Size, Size), tools), 0, 2) with { Alter = Alter };
        return RefusedStreams.Breaks(constraint, description, stream.Write, variant);
    }

    private static void OneBlock(PictureSyntax picture, BlockMode mode)
    {
        var motion = new BlockMotion(picture.Geometry, picture.Setup.PlaneCount);
        motion.Field.VectorShift = BlockMotion.MaxVectorShift;
        motion.Field.Set(motion.Field.Root(0), mode, isMerged: false);
        picture.Motion = motion;
    }

    /// <summary>An outline's one contour, after a copy of it that lies some way to the right.</summary>
    private static Outline Twice(Outline outline, int dx)
    {
        var (only, twice) = (outline.Contours[0], new Outline().CopyFrom(outline, dx, 0));
        foreach (byte heading in outline.Headings)
        {
            twice.AddEdge(heading);
        }

        twice.Close(only.X, only.Y);
        return twice;
    }
}
