using static ObjectCodec.Bitstream.CodingTools;
using static ObjectCodec.Conformance.Generator.Shorthand;
using static ObjectCodec.PixelLayout;

namespace ObjectCodec.Conformance.Generator;

/// <summary>Every legal decision at once, with values that no encoder would pick.</summary>
internal static class StressStreams
{
    private const CodingTools CoreTools = Shape | Lossless | DriftFree | Alpha;

    public static IEnumerable<StreamPlan> All => [.. Core, .. Extended];

    private static IEnumerable<StreamPlan> Core =>
    [
        Stress("whole", "A rectangle over several block roots", Header(Format(150, 70), 0, 3, 3, 3), 13)
            .Also("--spatial 0 --quality 1"),
        Stress("shapes", "Shaped objects at an odd size", Header(Format(75, 67), Shape, 3, 3, 2), 3, 9, 1, 4).Also("--spatial 1"),
        Stress("most-layers", "4 spatial, 6 temporal and 4 quality layers", Header(Format(41, 35), Shape, 4, 6, 4), 67).Also(
            "--spatial 0 --temporal 4 --quality 0",
            "--spatial 2 --temporal 2 --quality 2",
            "--spatial 0=0,9=1 --temporal 0=3 --frames 30:60"),
        Stress("packets", "Packets that end anywhere in a group",
            Header(Gray(24, 20), Shape, 2, 5, 2), 2, 5, 11, 1, 3, 17, 6, 1, 7).Also("--temporal 2"),
        Stress("drift-free", "Four loops", Header(Format(67, 53, Yuv422, 10), Shape | DriftFree, 4, 2, 2), 9)
            .Also("--spatial 1 --quality 0"),
        Stress("lossless", "Lossless coefficients that leave the sample range",
            Header(Format(45, 37, Rgb), Shape | Lossless | DriftFree, 3, 2, 4), 9)
            .Also("--spatial 1 --quality 1"),
        Stress("alpha", "Opaque regions that leave their shapes",
            Header(Format(53, 41, depth: 12, alpha: true), Shape | Alpha, 3, 2, 2), 9)
            .Also("--spatial 1", "--spatial 0=0"),
        Stress("alpha-whole", "Soft alpha without a shape",
            Header(Format(37, 29, Rgb, 10, alpha: true), Alpha | DriftFree, 2, 2, 1), 9),
        Stress("masks", "Shapes of every kind", Header(MasksAlone(90, 70), Shape, 2, 3), 20, 13).Also("--spatial 0"),
        Mixed("mixed-tools", Header(Format(49, 39, alpha: true), CoreTools, 3, 3, 2))
            .Also("--spatial 1", "--spatial 1=0,6=1,9=0,15=1 --temporal 3=0"),
        Mixed("mixed-tools-gray", Header(Format(40, 30, PixelLayout.Gray, 12, alpha: true), CoreTools, 2, 1, 3)),
        new("stress-groups", "Key pictures from 1 to 32 apart", Drawn(Header(Gray(24, 18), Shape), Freedoms.All, 36)
            .WithObjects(0, 1, 3, 5).WithEach(item => item with { GroupSizeLog2 = item.Id })),
        Relentless("extremes", Header(Format(40, 34), Shape, spatial: 3)).Also("--spatial 1"),
        new StreamPlan("stress-noise", "Texture chunks of random bytes",
            Drawn(Header(Format(40, 36), Shape, 2, 2, 2), Freedoms.Usual | Freedoms.Noise, 3, 3, 3)),
        new StreamPlan("stress-full-scale", "Every coefficient has 20 bit planes, at the coarsest step",
            Drawn(Header(Format(20, 18), DriftFree, 2), 0, 2)
            .WithObjects(0, 1).WithEach(item => item with { Tools = item.Id == 0 ? 0 : DriftFree, X = 10 * item.Id })
                with { Alter = FullScale }),
    ];

    private static IEnumerable<StreamPlan> Extended =>
    [
        Stress("grid-mesh", "Folded and tracked grids", Header(Format(59, 45), Shape | GridMesh | DriftFree, 2, 3, 1), 17, 4)
            .Also("--spatial 0"),
        Stress("content-mesh", "Meshes derived from noise",
            Header(Format(75, 61), Shape | CodingTools.ContentMesh, temporal: 2), 17),
        Stress("field", "Up to 32 regions", Header(Format(59, 45, Yuv422), Shape | MotionField, 2, 3, 1), 17, 4)
            .Also("--spatial 0"),
        Stress("mesh-dct", "Patches with levels of any size",
            Header(Format(43, 35, alpha: true), Shape | Alpha | GridMesh | MeshDct), 9),
        Stress("extended", "Every motion tool in one object",
            Header(Format(50, 34, Rgb, 12), GridMesh | CodingTools.ContentMesh | MotionField | MeshDct), 13),
        Relentless("field-extremes", Header(Gray(40, 30), Shape | MotionField)),
        Relentless("content-mesh-extremes", Header(Gray(56, 48), Shape | CodingTools.ContentMesh)),
        Relentless("grid-mesh-extremes", Header(Gray(48, 40), Shape | GridMesh)),
        Relentless("extended-extremes", Header(Gray(34, 26), Shape | GridMesh | CodingTools.ContentMesh | MotionField | MeshDct)),
    ];

    private static StreamPlan Stress(string name, string description, StreamHeader header, params int[] packets) =>
        new($"stress-{name}", description,
            Drawn(header, Freedoms.All, packets).WithObjects(header.Tools.HasFlag(Shape) ? [0, 9] : [0])
            .WithEach(item => item.Id == 0 ? item : item with { X = 6, Y = -2 }));

    /// <summary>Many small objects side by side, so that each limit is met and few pictures are hidden.</summary>
    private static StreamPlan Relentless(string name, StreamHeader header) => new(
        $"stress-{name}",
        "Values at their limits in every picture",
        Drawn(header with { Format = header.Format with { Width = 4 * header.Format.Width } },
            Freedoms.All | Freedoms.Relentless, 9)
            .WithObjects(0, 1, 2, 3)
            .WithEach(item =>
                item with { Width = header.Format.Width, X = item.Id * header.Format.Width, GroupSizeLog2 = item.Id }));

    /// <summary>An object's id is its tool flags.</summary>
    private static StreamPlan Mixed(string name, StreamHeader header) => new(
        $"stress-{name}",
        "Every combination of Core tools, on canvases at offsets, in two segments",
        new RandomStream(header, Freedoms.All) { Segments = [[3, 2], [2]] }.WithObjects(Enumerable.Range(0, 16))
            .WithEach(item => item with
            {
                Tools = (CodingTools)item.Id,
                Width = 13 + item.Id,
                Height = 22 - (item.Id / 2),
                X = (item.Id % 4 * 10) - 6,
                Y = (item.Id / 4 * 10) - 6,
                Depth = item.Id % 3,
            }));

    /// <summary>Signs that alternate, then signs that agree, drive the lifting steps as far as they go.</summary>
    private static void FullScale(PictureSyntax picture)
    {
        const int Most = RandomTexture.MaxCoefficient;
        Array.Fill(picture.StepIndices, Quantiser.MaxIndex);
        foreach (var (plane, coefficients) in ((WaveletTexture)picture.Texture!).Planes.Index())
        {
            var support = picture.Support(plane);
            for (int level = 1; level <= support.Layout.Levels + 1; level++)
            {
                RandomTexture.Scatter(coefficients, support, level, () => true, i =>
                    picture.Position == 0 && i is 1 or 2 ? -Most : Most);
            }
        }
    }
}
