namespace ObjectCodec.Conformance.Generator;

/// <summary>The syntax elements that the decoder reads from one stream, and the features that follow from them.</summary>
internal sealed class ElementLog
{
    private static readonly string[] Layouts = ["yuv420", "yuv422", "yuv444", "rgb", "gray", "masks-alone"];
    private static readonly string[] MotionToolNames = ["blocks", "parametric", "grid-mesh", "content-mesh", "motion-field"];

    public Dictionary<string, (long Least, long Most)> Ranges { get; } = [];

    public SortedSet<string> Features { get; } = new(StringComparer.Ordinal);

    public Profile Profile => Ranges.GetValueOrDefault("profile").Most == 1 ? Profile.Extended : Profile.Core;

    public DecoderOptions Options => new() { OnSyntaxElement = Hear };

    private static IEnumerable<string> FeaturesOf(string name, long value) => (name, value) switch
    {
        ("pixel_layout", _) => Layouts.Skip((int)value).Take(1),
        ("stream_tools", _) => Wording.Tools((CodingTools)value),
        ("motion_tool", _) => [MotionToolNames[value]],
        (_, 0) => [],
        ("bit_depth_minus_8", 2 or 4) => [$"{value + 8}-bit"],
        ("spatial_layers_minus_1", _) => ["spatial-layers"],
        ("temporal_layers_minus_1", _) => ["temporal-layers"],
        ("quality_layers_minus_1", _) => ["quality-layers"],
        ("partial_flag", _) => ["extracted"],
        ("first_picture", _) => ["segments"],
        ("part_type", <= Framing.Continuation) => ["packets"],
        ("canvas_flag", _) => ["canvas"],
        ("slope_delta", _) => ["affine"],
        ("block_flat", _) => ["flat-blocks"],
        ("keeps_hidden", _) => ["keeps-hidden"],
        ("has_region_steps", _) => ["region-steps"],
        ("has_correction", _) => ["corrections"],
        ("filter_strength", _) => ["loop-filter"],
        ("shape_from_nodes", _) => ["tracked-mesh"],
        _ => [],
    };

    private void Hear(SyntaxElement element)
    {
        var (name, value) = (element.Name, element.Value);
        Ranges[name] = Ranges.TryGetValue(name, out var range) ? (Math.Min(range.Least, value), Math.Max(range.Most, value))
            : (value, value);
        Features.UnionWith(FeaturesOf(name, value));
    }
}
