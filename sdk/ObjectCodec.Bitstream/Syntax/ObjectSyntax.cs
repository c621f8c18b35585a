namespace ObjectCodec.Bitstream;

/// <summary>The fields that introduce an object to a segment.</summary>
internal static class ObjectSyntax
{
    public const int MaxPosition = 1 << 15;
    private const int MaxDepth = 1 << 30;
    private const int MaxGroupSizeLog2 = 5;

    public static ObjectHeader CodeHeader(FieldCoder coder, StreamHeader stream, int id, ObjectHeader? given)
    {
        var format = stream.Format;
        var header = new ObjectHeader(id, format.Width, format.Height, stream.Tools);
        given ??= header;
        if (coder.Flag("canvas_flag", given.Width != format.Width || given.Height != format.Height || (given.X | given.Y) != 0))
        {
            header = CodeCanvas(coder, stream, given);
        }

        long tools = coder.Flag("object_tools_flag", given.Tools != stream.Tools)
            ? coder.Unsigned("object_tools", (long)given.Tools, 3)
            : (long)stream.Tools;
        coder.Require((tools & ~(long)stream.Tools) == 0, "object-tools", "An object uses a tool that the header does not list");
        coder.Require(
            ((CodingTools)tools & (CodingTools.ContentMesh | CodingTools.MeshDct)) == 0
                || stream is { SpatialLayers: 1, QualityLayers: 1 },
            "mesh-layers",
            "A content mesh needs one spatial and one quality layer");
        coder.Require(
            !((CodingTools)tools).HasFlag(CodingTools.Lossless | CodingTools.MeshDct),
            "lossless-dct",
            "The mesh DCT is never lossless");
        long depth = coder.Signed("object_depth", given.Depth);
        coder.Require(Math.Abs(depth) <= MaxDepth, "object-depth", "An object's depth is out of range");
        int group = coder.Bits("group_size_log2", 3, given.GroupSizeLog2);
        coder.Require(
            group >= stream.TemporalLayers - 1 && group <= MaxGroupSizeLog2, "group-size", "The group size is out of range");
        return header with { Tools = (CodingTools)tools, Depth = (int)depth, GroupSizeLog2 = group };
    }

    public static LayerSet CodeHeld(FieldCoder coder, StreamHeader stream, LayerSet given)
    {
        var top = stream.KeptTop;
        if (coder.Flag("all_kept_flag", given == LayerSet.UpTo(top)))
        {
            return LayerSet.UpTo(top);
        }

        LayerSet held = default;
        for (int temporal = 0; temporal <= top.Temporal; temporal++)
        {
            for (int spatial = 0; spatial <= top.Spatial; spatial++)
            {
                for (int quality = 0; quality <= top.Quality; quality++)
                {
                    var layer = new Layer(spatial, temporal, quality);
                    held = coder.Flag("layer_held_flag", given.Contains(layer)) ? held.Union(LayerSet.Of(layer)) : held;
                }
            }
        }

        coder.Require(!held.IsEmpty, "held-layers", "An object holds no layer");
        return held;
    }

    private static ObjectHeader CodeCanvas(FieldCoder coder, StreamHeader stream, ObjectHeader given)
    {
        int width = coder.Bits("canvas_width_minus_1", 14, given.Width - 1) + 1;
        int height = coder.Bits("canvas_height_minus_1", 14, given.Height - 1) + 1;
        coder.Require((long)width * height <= stream.Level.MaxArea, "level-canvas", "A canvas is larger than its level allows");
        long x = coder.Signed("canvas_x", given.X);
        long y = coder.Signed("canvas_y", given.Y);
        coder.Require(Math.Max(Math.Abs(x), Math.Abs(y)) <= MaxPosition, "canvas-position", "A canvas lies too far out");
        coder.Require(
            ((x & stream.Format.ShiftX(1)) | (y & stream.Format.ShiftY(1))) == 0,
            "canvas-alignment",
            "A canvas starts between chroma samples");
        return given with { Width = width, Height = height, X = (int)x, Y = (int)y };
    }
}
