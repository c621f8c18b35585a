using static ObjectCodec.Bitstream.CodingTools;
using static ObjectCodec.Conformance.Generator.Freedoms;
using static ObjectCodec.Conformance.Generator.Shorthand;
using static ObjectCodec.PixelLayout;

namespace ObjectCodec.Conformance.Generator;

/// <summary>Streams that each add one feature to those before them, in the order in which a decoder is best written.</summary>
internal static class GradedStreams
{
    private const Freedoms Far = Moving | Slopes | Extremes | Relentless;

    private static readonly EncoderOptions Unlayered = new() { SpatialLayers = 1, TemporalLayers = 1, QualityLayers = 1 };

    public static IEnumerable<StreamPlan> All =>
        [.. Intra, .. Motion, .. Shapes, .. Formats, .. Layers, .. Sizes, .. Container, .. Editing, .. Extended];

    private static IEnumerable<StreamPlan> Intra =>
    [
        new("empty-scene", "Two pictures without objects", Drawn(Header(Format(16, 16)), 0, 2).WithObjects()),
        new("intra-flat", "One picture with a level for each plane and no texture", Drawn(Header(Format(16, 16)), 0, 1)),
        new("intra-lossless-8x8", "SPIHT and the 5/3 wavelet on one small plane",
            Drawn(Header(Gray(8, 8), Lossless), Texture, 1)),
        new("intra-lossless", "The 5/3 wavelet with four levels", Drawn(Header(Format(64, 48), Lossless), Texture, 1)),
        new("intra-lossy-8x8", "Dequantisation and the 9/7 wavelet on one small plane", Drawn(Header(Gray(8, 8)), Texture, 1)),
        new("intra-lossy", "The 9/7 wavelet at an odd size", Drawn(Header(Format(67, 45)), Texture, 1)),
        new("intra-sequence", "Weights, models and quantisers carry on between pictures",
            Drawn(Header(Gray(32, 24)), Texture, 5)),
        new("region-steps", "A quantiser for each region", Drawn(Header(Format(100, 70)), Texture | RegionSteps, 3)),
        new("loop-filter", "The loop filter", Drawn(Header(Format(48, 40)), Texture | LoopFilters, 3)),
        new("intra-scene", "The encoder's intra picture", new Scene(Format(64, 48), 1) { Options = Unlayered }),
    ];

    private static IEnumerable<StreamPlan> Motion =>
    [
        new("motion-still", "References are used where they lie", Drawn(Header(Gray(32, 24)), Texture | Parametric, 5)),
        new("motion-translation", "Interpolation under a translation",
            Drawn(Header(Format(48, 32)), Texture | Parametric | Translations, 9)),
        new("motion-affine", "Affine models", Drawn(Header(Format(48, 32)), Texture | Parametric | Translations | Slopes, 9)),
        new("motion-blocks", "Overlapped blocks, all overlaps and vector shifts", Drawn(Header(Format(80, 72)), Moving, 13)),
        new("motion-flat-blocks", "Flat blocks", Drawn(Header(Format(64, 48)), Moving | FlatBlocks, 5)),
        new("motion-low-delay", "A packet per picture, so references lie in the past",
            Drawn(Header(Format(48, 32)), Moving, 1, 1, 1, 1, 1, 1, 1)),
        new("motion-scene", "The encoder's blocks", new Scene(Format(96, 72), 9) { Options = Unlayered }),
        new("motion-scene-parametric", "The encoder's affine models", new Scene(Format(64, 48))
        {
            Options = Unlayered with { Motion = MotionMode.Parametric },
        }),
    ];

    private static IEnumerable<StreamPlan> Shapes =>
    [
        new("shape-one", "Contours without a reference; the output is labels",
            Drawn(Header(MasksAlone(40, 32), Shape), 0, 1).WithObjects(1, 2, 3)),
        new("shape-predicted", "Copies, anchors and guides",
            Drawn(Header(MasksAlone(48, 40), Shape), Translations | Slopes, 17).WithObjects(1, 700)),
        new StreamPlan("shape-scene", "The encoder's stream of masks alone", new Scene(MasksAlone(96, 72), 9))
            .Also("--spatial 1 --objects 1,5"),
        new("shape-intra", "The shape-adaptive wavelet", Drawn(Header(Format(64, 48), Shape), Texture, 3)),
        new("shape-region-steps", "Regions that a shape does not touch",
            Drawn(Header(Gray(140, 130), Shape), Texture | RegionSteps | LoopFilters, 6)),
        new("shape-motion", "References are filled outside their shapes", Drawn(Header(Format(64, 48), Shape), Moving, 5)),
        new("shape-keeps-hidden", "References keep their prediction outside their shapes",
            Drawn(Header(Format(80, 48), Shape), Moving | KeepHidden, 9)),
        new("shape-absence", "Objects miss pictures and packets",
            Drawn(Header(Format(32, 32), Shape), Moving | Absence, 5, 4, 4).WithObjects(0, 1, 2)),
        new StreamPlan("objects-scene", "Four objects that tile the scene",
            new Scene(Format(96, 72), 7) { HasObjects = true, Options = Unlayered })
            .Also("--objects 1", "--objects 0,5"),
        new("objects-depth", "Objects that overlap are painted by depth, then id",
            Drawn(Header(Format(48, 32), Shape), Texture, 2)
            .WithObjects(1, 2, 3, 65535)
            .WithEach(item => item with { Depth = item.Id switch { 1 => 1 << 30, 65535 => -1 << 30, _ => 0 } })),
        new("objects-canvas", "Canvases of other sizes, partly and wholly outside the scene",
            Drawn(Header(Format(48, 32), Shape), Moving, 3)
            .WithObjects(0, 1, 2, 3, 4).WithEach(item => item with
            {
                Width = 21 + (7 * item.Id),
                Height = 19,
                X = item.Id < 3 ? (18 * item.Id) - 6 : item.Id == 3 ? 32768 : -32768,
                Y = (10 * item.Id) - 4,
                Tools = item.Id == 1 ? 0 : Shape,
            })),
        new("alpha-one", "Soft alpha and its opaque region",
            Drawn(Header(Format(48, 32, Yuv444, alpha: true), Shape | Alpha), Moving, 5)),
        new("alpha-over", "Soft objects over each other",
            Drawn(Header(Format(47, 33, alpha: true), Shape | Alpha), Moving, 3).WithObjects(0, 1, 2)),
        new("alpha-scene", "The encoder's soft alpha", new Scene(Format(64, 48, alpha: true)) { Options = Unlayered }),
    ];

    private static IEnumerable<StreamPlan> Formats =>
    [
        .. from layout in (PixelLayout[])[Yuv420, Yuv422, Yuv444, Rgb, PixelLayout.Gray]
           from depth in (int[])[8, 10, 12]
           select new StreamPlan($"format-{layout}-{depth}".ToLowerInvariant(), $"{layout} at {depth} bits",
               new Scene(Format(45, 35, layout, depth), 3)
           {
               HasObjects = true,
               Options = Unlayered with { DropBackground = depth == 10 },
           }),
        new("format-full-range", "Full range makes the empty scene's luma 0", Drawn(
            Header(Format(32, 24) with { Color = new() { Range = ColorRange.Full } }, Shape), Texture, 3)),
        new("lossless-scene", "Lossless motion and shapes",
            new Scene(Format(45, 35), 3) { HasObjects = true, Options = Unlayered with { Lossless = true } }),
        new("lossless-rgba-12", "The reversible colour transform, with alpha", new Scene(Format(33, 27, Rgb, 12, alpha: true), 3)
        {
            Options = Unlayered with { Lossless = true },
        }),
    ];

    private static IEnumerable<StreamPlan> Layers =>
    [
        new StreamPlan("layers-temporal", "Three temporal layers", Drawn(Header(Format(32, 24), temporal: 3), Moving, 10))
            .Also("--temporal 0"),
        new StreamPlan("layers-quality", "Three quality layers", Drawn(Header(Format(48, 32), quality: 3), Moving, 3))
            .Also("--quality 0"),
        new StreamPlan("layers-spatial", "Three spatial layers", Drawn(Header(Format(70, 50), spatial: 3), Moving, 5))
            .Also("--spatial 1", "--spatial 0"),
        new StreamPlan("layers-corrections", "Residuals that only smaller sizes add",
            Drawn(Header(Format(64, 48), spatial: 3), Moving | Corrections, 9))
            .Also("--spatial 1", "--spatial 0"),
        new StreamPlan("layers-drift-free", "A loop for each size",
            Drawn(Header(Format(70, 50), DriftFree, spatial: 3), Moving, 5)).Also("--spatial 1"),
        new StreamPlan("layers-lossless", "Layers of a lossless stream", new Scene(Format(48, 40), 3)
        {
            Options = new() { Lossless = true, SpatialLayers = 2 },
        }).Also("--spatial 0 --quality 0"),
        new StreamPlan("layers-default", "The encoder's defaults", new Scene(Format(96, 72), 20) { HasObjects = true }).Also(
            "--spatial 1 --temporal 2 --quality 1",
            "--spatial 0 --temporal 0 --quality 0",
            "--temporal 0=1,2=3",
            "--quality 0=0,1=1",
            "--spatial 0=0,2=1",
            "--objects 1,2 --spatial 1=1,2=0 --temporal 3"),
        new StreamPlan("layers-low-delay", "The encoder's low delay",
            new Scene(Format(72, 64), 10) { HasObjects = true, Options = new() { LowDelay = true } })
            .Also("--spatial 1 --temporal 3"),
    ];

    private static IEnumerable<StreamPlan> Sizes =>
    [
        new("size-1x1", "The smallest picture", new Scene(Format(1, 1), 3)),
        new("size-2x67", "A column", new Scene(Format(2, 67), 3)),
        new("size-3x5", "Fewer samples than spatial layers would need", Drawn(Header(Format(3, 5), Shape, spatial: 4), Usual, 5)),
        new("size-16384x1", "The widest picture", Drawn(Header(Gray(16384, 1)), Far, 3)),
        new("size-1x16384", "The tallest picture", Drawn(Header(Gray(1, 16384)), Far, 3)),
        new("size-level-2", "Level 2, and six wavelet levels", new Scene(Format(520, 264), 2) { Options = new() { Qp = 40 } }),
    ];

    private static IEnumerable<StreamPlan> Container =>
    [
        new StreamPlan("segments", "Segments and a seek index",
            new Scene(Format(48, 32), 14) { HasObjects = true, Options = new() { KeyInterval = 4 } })
            .Also("--frames 5:10"),
        new("segment-1024", "The end of the longest segment",
            Drawn(Header(Gray(8, 8), temporal: 6), Moving, 1024)) { Selections = ["--frames 1019:2000"] },
        new("no-pictures", "A header and an end", new RandomStream(Header(Format(16, 16)), 0) { Segments = [] }),
        new("header-explicit", "Every optional field of the header", Drawn(Header(Format(16, 16) with
        {
            FrameRate = new(int.MaxValue, 7),
            PixelAspect = new(0, 0),
            FieldOrder = (FieldOrder)3,
            Color = new() { Range = ColorRange.Limited, Siting = ChromaSiting.TopLeft, Matrix = 9, Primaries = 9, Transfer = 16 },
        }).WithLevel(Level.Highest), Texture, 1)),
        new("not-canonical", "Fields that repeat their defaults, and a padded part size", dice => Reframed(
            Drawn(Header(Format(16, 16)), Texture, 1).Forcing(
                ("frame_rate_code", 15), ("square_pixels_flag", 0), ("color_codes_flag", 1), ("extracted_flag", 1),
                ("canvas_flag", 1), ("object_tools_flag", 1))
                .Write(dice),
            1,
            table => [.. table[..2], (byte)(table[2] | 0x80), 0x80, 0x80, 0, .. table[3..]])),
        new("metadata", "Names and tags in an LZ4 block, which no pixel depends on", new Scene(Format(32, 24), 2)
        {
            HasObjects = true,
            Options = new()
            {
                Metadata = new()
                {
                    ObjectNames = new Dictionary<int, string> { [1] = "disc", [2] = "ring" },
                    LabelColors = new Dictionary<int, int> { [1] = 0x800000 },
                    LabelStorage = LabelStorage.Palette,
                    Tags = new Dictionary<string, string> { ["note"] = string.Concat(Enumerable.Repeat("conformance ", 20)) },
                },
            },
        }),
        new("optional-parts", "Unknown parts to skip, on either side of the size at which checks grow",
            Drawn(Header(Gray(16, 16)), Moving, 1, 2) with
        {
            Parts = [new(0xC2, []), new(0xEF, new byte[1020]), new(0xFF, new byte[1021])],
        }),
        new("many-objects", "Tables with long sizes and CRC-32",
            Drawn(Header(Gray(40, 30)), Texture, 1, 1).WithObjects(Enumerable.Range(0, 130))
            .WithEach(item => item with { Width = 3, Height = 3, X = item.Id % 13 * 3, Y = item.Id / 13 * 3 })),
    ];

    private static IEnumerable<StreamPlan> Editing =>
    [
        new("extracted-layers", "An extracted base layer",
            _ => Extracted(Source(96, 72), "--spatial 1 --temporal 2 --quality 1")),
        new("extracted-objects", "Objects that hold different layers, cut from a later segment", _ =>
            Extracted(Source(96, 72), "--objects 0,1 --spatial 0=0 --temporal 1=1 --quality 1=0 --frames 8:12")),
        new("extracted-packets", "Continuation parts that extraction has cut", dice =>
            Extracted(Drawn(Header(Format(32, 24), temporal: 2, quality: 2), Moving, 2, 1, 3).Write(dice),
                "--temporal 0 --quality 0")),
        new("concatenated", "Segments that start off the grid of temporal layers", _ => Edited(output =>
            StreamEditor.Concat([new MemoryStream(Source(48, 32, 5)), new MemoryStream(Source(48, 32, 6))], output)))
        {
            Selections = ["", "--temporal 1"],
        },
        new StreamPlan("composed", "Objects of two streams at offsets", _ => Edited(output => StreamEditor.Compose(
            [new(new MemoryStream(Source(96, 72))),
                new(new MemoryStream(Extracted(Source(72, 64), "--objects 1,2"))) { X = -10, Y = 22 }], output)))
            .Also("--spatial 0"),
    ];

    private static IEnumerable<StreamPlan> Extended =>
    [
        new StreamPlan("grid-mesh", "The encoder's grid mesh", Tool(new() { Motion = MotionMode.GridMesh })).Also("--spatial 0"),
        new("grid-mesh-tracked", "Shapes and patches that follow from tracked nodes", new Scene(Format(64, 48))
        {
            Options = new() { Motion = MotionMode.GridMesh, Segmentation = SegmentationMode.Edge, Texture = TextureMode.MeshDct },
        }),
        new("content-mesh", "The encoder's content-based mesh", Tool(new() { Motion = MotionMode.ContentMesh })),
        new("content-mesh-large", "A box so large that the mesh is derived at half size",
            Drawn(Header(Gray(520, 510), CodingTools.ContentMesh), 0, 2) with
        {
            Alter = picture => RandomTexture.Scatter(
                ((WaveletTexture)picture.Texture!).Planes[0], picture.Support(0), 6, () => true, place => (300 * place) - 500),
        }),
        new StreamPlan("motion-field", "The encoder's motion field", Tool(new() { Motion = MotionMode.Field }))
            .Also("--spatial 0"),
        new("mesh-dct", "The encoder's DCT of mesh patches", Tool(new() { Texture = TextureMode.MeshDct })),
    ];

    private static Scene Tool(EncoderOptions options) => new(Format(80, 56)) { HasObjects = true, Options = options };

    private static byte[] Source(int width, int height, int frames = 12) =>
        new Scene(Format(width, height), frames) { HasObjects = true, Options = new() { KeyInterval = 8, Qp = 32 } }.Encode();
}
