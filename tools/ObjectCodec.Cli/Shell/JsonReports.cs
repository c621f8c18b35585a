using System.Text.Json;
using System.Text.Json.Nodes;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>What the commands print for --json. Scripts rely on these names.</summary>
internal static class JsonReports
{
    public static void Print(Terminal terminal, StreamInfo info) => Print(terminal, Describe(info));

    public static JsonObject Describe(StreamInfo info)
    {
        var format = info.Format;
        return new JsonObject
        {
            ["width"] = format.Width,
            ["height"] = format.Height,
            ["frames"] = info.FrameCount,
            ["bytes"] = info.Bytes,
            ["layout"] = Words.Name(format.Layout),
            ["bitDepth"] = format.BitDepth,
            ["alpha"] = format.HasAlpha,
            ["frameRate"] = $"{format.FrameRate}",
            ["pixelAspect"] = $"{format.PixelAspect}",
            ["fieldOrder"] = Words.Name(format.FieldOrder),
            ["color"] = new JsonObject
            {
                ["range"] = Words.Name(format.Color.Range),
                ["matrix"] = format.Color.Matrix,
                ["primaries"] = format.Color.Primaries,
                ["transfer"] = format.Color.Transfer,
                ["siting"] = Words.Name(format.Color.Siting),
            },
            ["profile"] = Words.Name(info.Profile),
            ["level"] = info.Level,
            ["tools"] = List(info.Tools, tool => tool),
            ["enhancement"] = info.IsEnhancement,
            ["topLayer"] = Describe(info.TopLayer),
            ["codedTopLayer"] = Describe(info.CodedTopLayer),
            ["tags"] = new JsonObject(info.Metadata.Tags.Select(tag => KeyValuePair.Create(tag.Key, (JsonNode?)tag.Value))),
            ["segments"] = List(info.Segments, segment => new JsonObject
            {
                ["firstFrame"] = segment.FirstFrame,
                ["frames"] = segment.FrameCount,
                ["offset"] = segment.Offset,
                ["bytes"] = segment.Bytes,
            }),
            ["objects"] = List(info.Objects, item => new JsonObject
            {
                ["id"] = item.Id,
                ["name"] = item.Name,
                ["bytes"] = item.Bytes,
                ["shapeBytes"] = item.ShapeBytes,
                ["motionBytes"] = item.MotionBytes,
                ["textureBytes"] = item.TextureBytes,
                ["topLayer"] = Describe(item.TopLayer),
                ["layers"] = List(item.LayerBytes, layer => With(Describe(layer.Key), "bytes", layer.Value)),
            }),
        };
    }

    public static void Print(Terminal terminal, QualityMeter meter, long frames) => Print(terminal, new JsonObject
    {
        ["frames"] = frames,
        ["whole"] = Describe(meter.Whole),
        ["objects"] = List(meter.Objects, item => With(Describe(item.Value), "id", item.Key)),
    });

    private static void Print(Terminal terminal, JsonObject report) =>
        terminal.Output.WriteLine(report.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => new([.. items.Select(describe)]);

    private static JsonObject With(JsonObject members, string name, long value)
    {
        members.Insert(0, name, value);
        return members;
    }

    private static JsonObject Describe(Layer layer) =>
        new() { ["spatial"] = layer.Spatial, ["temporal"] = layer.Temporal, ["quality"] = layer.Quality };

    private static JsonObject Describe(QualityScore score) => new()
    {
        ["pixels"] = score.Pixels,
        ["psnr"] = Figure(score.Psnr),
        ["planePsnr"] = List(score.PlanePsnr, Figure),
        ["ssim"] = Figure(score.Ssim),
    };

    /// <summary>JSON has no infinity, which is the PSNR of an exact copy.</summary>
    private static JsonNode? Figure(double value) =>
        double.IsNaN(value) ? null : double.IsInfinity(value) ? "inf" : Math.Round(value, 6);
}
