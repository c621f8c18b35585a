using static ObjectCodec.Bitstream.CodingTools;
using static ObjectCodec.Conformance.Generator.Shorthand;

namespace ObjectCodec.Conformance.Generator;

/// <summary>
/// Streams whose container breaks one constraint, or holds one reserved value. Checks are correct unless they are the fault.
/// </summary>
internal static class RefusedStreams
{
    private static readonly RandomStream Small = Drawn(Header(Format(16, 16)), Freedoms.Moving, 2);
    private static readonly RandomStream Layered = Drawn(Header(Format(16, 16), temporal: 3, quality: 2), Freedoms.Moving, 2);
    private static readonly RandomStream Empty = Small.WithObjects().Forcing();

    public static IEnumerable<StreamPlan> Invalid => [.. Framed, .. Headers, .. Tables, .. Ends];

    public static IEnumerable<StreamPlan> Reserved =>
    [
        Later("format-version", dice => Reframed(Small.Write(dice), 0, header => [.. header[..3], 2, .. header[4..]])),
        Later("profile", Small.Forcing(("profile", 2)).Write),
        Later("level", Small.Forcing(("level", 7)).Write),
        Later("level", Small.Forcing(("level", 0)).Write) with { Name = "reserved-level-0" },
        Later("feature-flag", Small.Forcing(("feature_flags", 4)).Write),
        Later("tool", Small.Forcing(("stream_tools", 256)).Write),
        Later("pixel-layout", Small.Forcing(("pixel_layout", 6)).Write),
        Later("bit-depth", Small.Forcing(("bit_depth_minus_8", 1)).Write),
        Later("color-range", Small.Forcing(("color_range", 3)).Write),
        Later("chroma-siting", Small.Forcing(("chroma_siting", 3)).Write),
        Later("required-part", (Small with { Parts = [new(0x83, [1, 2])] }).Forcing().Write),
    ];

    private static IEnumerable<StreamPlan> Framed =>
    [
        Breaks("magic", "The magic is OVD", dice => Reframed(Small.Write(dice), 0, header => [.. "OVD"u8, .. header[3..]])),
        Breaks("segment-sync", "The sync byte is wrong", dice =>
            Reframed(Small.Write(dice), 1, table => [table[0], 0x5B, .. table[2..]])),
        Breaks("part-size", "A size takes five bytes", dice => Reframed(
            Small.Write(dice), 1, table => [.. table[..2], (byte)(table[2] | 0x80), 0x80, 0x80, 0x80, 0, .. table[3..]])),
        Breaks("part-size", "A size is 2^24 + 1, so the part is also cut short", dice =>
            Reframed(Small.Write(dice), 1, table => [.. table[..2], 0x81, 0x80, 0x80, 0x08, .. table[3..]]), "large"),
        Breaks("part-fields", "A table has a byte to spare", dice =>
            Reframed(Small.Write(dice), 1, table => [.. table[..2], (byte)(table[2] + 1), .. table[3..], 0])),
        Breaks("part-fields", "The header lacks its last byte", dice =>
            Reframed(Small.Write(dice), 0, header => [.. header[..4], (byte)(header[4] - 1), .. header[5..^1]]), "short"),
        Breaks("part-crc", "A bit of the header's frame rate is flipped", dice => Flipped(Small.Write(dice), 11, 1)),
        Breaks("part-crc", "An unknown optional part is damaged", dice =>
            Flipped((Small with { Parts = [new(0xF0, new byte[40])] }).Write(dice), 30, 1), "optional"),
        Breaks("part-crc", "A table is damaged", dice => Flipped(Small.Write(dice), 20, 1), "table"),
        Breaks("part-crc", "The end part's check is damaged", dice => Flipped(Small.Write(dice), ^1, 1), "end"),
        Breaks("part-crc", "The metadata is damaged", dice =>
            Flipped((Small with { Parts = [new(Framing.Metadata, new byte[40])] }).Forcing().Write(dice), 30, 1), "metadata"),
        Breaks("part-crc", "The seek index is damaged", dice =>
            Flipped((Small with { Segments = [[1], [1]] }).Write(dice), ^10, 1), "index"),
        Breaks("chunk-crc", "The last byte of a motion chunk is damaged", dice =>
            Flipped(Drawn(Header(Gray(16, 16)), 0, 1).Write(dice), ^8, 1), "motion"),
        Breaks("chunk-crc", "The last byte of a texture chunk is damaged", dice => Flipped(Small.Write(dice), ^8, 1)),
        Breaks("chunk-crc", "The last byte of a shape chunk is damaged", dice =>
            Flipped(Drawn(Header(MasksAlone(16, 16), Shape), 0, 3).Write(dice), ^8, 1), "shape"),
        Breaks("golomb-length", "A number starts with 41 zeros",
            Small.Forcing(("extracted_flag", 1), ("source_picture", 1L << 41)).Write),
        Breaks("zero-bits", "Padding has a 1", Small.Forcing(("zero_bits", 1)).Write),
        Breaks("message-syntax", "Metadata is not a Protobuf message",
            (Small with { Parts = [new(Framing.Metadata, [0, 0x0A, 0x7F])] }).Forcing().Write)
            with { Outcome = Outcome.DecodeOrRefuse, Intact = Small.Write },
    ];

    private static IEnumerable<StreamPlan> Headers =>
    [
        Breaks("ratio-range", "The frame rate is 0", Small.Forcing(("frame_rate_code", 15), ("rate_numerator", 0)).Write),
        Breaks("temporal-layers", "There are 7 temporal layers", Empty.Forcing(("temporal_layers_minus_1", 6)).Write),
        Breaks("kept-layers", "A layer is kept that was not coded",
            Empty.Forcing(("extracted_flag", 1), ("kept_spatial", 1)).Write),
        Breaks("profile-tools", "The Core profile has a mesh tool", Small.Forcing(("stream_tools", (int)GridMesh)).Write),
        Breaks("profile-tools", "The Extended profile has only Core tools", Small.Forcing(("profile", 1)).Write, "extended"),
        Breaks("masks-alpha", "A stream of masks alone has an alpha plane", Blank(16, 16).Forcing(("alpha_flag", 1)).Write),
        Breaks("masks-alpha", "A stream of masks alone has the tool Alpha",
            Blank(16, 16).Forcing(("stream_tools", (int)Alpha)).Write, "tool"),
        Breaks("level-area", "The scene is too large for level 1",
            (Empty with { Header = Header(Gray(512, 257)) }).Forcing(("level", 1)).Write),
        Breaks("level-canvas", "A canvas is too large for level 1",
            Blank(16, 16).WithEach(item => item with { Width = 512, Height = 257 }).Write),
        Breaks("level-objects", "There are 4097 objects at level 1", Blank(1, 1).WithObjects(Enumerable.Range(0, 4097)).Write),
        Breaks("level-box-area", "257 boxes of 2^17 pixels at level 1",
            Blank(512, 256).WithObjects(Enumerable.Range(0, 257)).Write),
    ];

    private static IEnumerable<StreamPlan> Tables =>
    [
        Breaks("segment-first", "The first packet is a continuation", dice =>
            Reframed((Empty with { Segments = [[1]] }).Write(dice), 1, _ => [1, 0b1010_0000])),
        Breaks("picture-order", "The first segment starts at picture 3", Small.Forcing(("first_picture", 3)).Write),
        Breaks("picture-order", "The second segment starts at picture 0", (Small with { Segments = [[1], [1]] })
            .Forcing(("first_picture", 0)).Write, "back"),
        Breaks("segment-length", "A segment has 1025 pictures", (Empty with { Segments = [[1000, 25]] }).Write),
        Breaks("source-objects", "A packet lists more objects than its source", Small.Forcing(("partial_flag", 1)).Write),
        Breaks("object-id", "An id is 65536", Small.WithObjects(65536).Forcing().Write),
        Breaks("object-once", "An object is introduced twice", (Small with { Segments = [[1, 1]] })
            .Forcing(("object_present_flag", 0), ("new_object_count", 1)).Write),
        Breaks("canvas-position", "A canvas lies at 32770", Object(item => item with { X = 32770 })),
        Breaks("canvas-alignment", "A canvas starts between chroma rows", Object(item => item with { Y = 1 })),
        Breaks("object-tools", "An object is lossless, which the stream does not declare",
            Object(item => item with { Tools = Lossless })),
        Breaks("mesh-layers", "A content mesh has two quality layers",
            Drawn(Header(Gray(16, 16), CodingTools.ContentMesh, quality: 2), 0, 1).Forcing().Write),
        Breaks("mesh-layers", "A mesh DCT has two spatial layers",
            Drawn(Header(Gray(16, 16), MeshDct, spatial: 2), 0, 1).Forcing().Write, "dct"),
        Breaks("lossless-dct", "A lossless object has the mesh DCT",
            Drawn(Header(Gray(16, 16), MeshDct | Lossless), 0, 1).Forcing().Write),
        Breaks("object-depth", "A depth is 2^30 + 1", Object(item => item with { Depth = (1 << 30) + 1 })),
        Breaks("group-size", "Groups are of 64 pictures", Object(item => item with { GroupSizeLog2 = 6 })),
        Breaks("group-size", "Groups are too small for the temporal layers", Layered.Forcing(("group_size_log2", 1)).Write,
            "small"),
        Breaks("held-layers", "An object holds no layer", Small
            .Forcing(("partial_flag", 1), ("source_object_count", 1), ("all_kept_flag", 0), ("layer_held_flag", 0)).Write),
        Breaks("whole-packet", "The header drops a layer that a whole packet has",
            Layered.Forcing(("extracted_flag", 1), ("kept_quality", 0)).Write),
        Breaks("chunk-size", "A chunk claims over 2^30 bytes, so it is also cut short",
            Small.Forcing(("chunk_size_minus_1", 1 << 30)).Write),
        Breaks("base-layers", "An enhancement without its base", dice => Edited(output => StreamEditor.Extract(
            new MemoryStream(Layered.Write(dice)), output, Selection.All.WithLayers(quality: 0), new() { Enhancement = true }))),
        Breaks("base-layers", "An object holds its second quality layer alone", dice =>
            WithoutBase(Layered.Header).Write(dice), "held"),
    ];

    private static IEnumerable<StreamPlan> Ends =>
    [
        Breaks("end-marker", "The end part is missing", dice => Small.Write(dice)[..^7]),
        Breaks("end-marker", "The file is empty", _ => [], "empty"),
        Breaks("end-marker", "A chunk is cut short", dice => Small.Write(dice)[..^9], "chunk"),
        Breaks("end-marker", "The stream ends before a part's size", dice => Small.Write(dice)[..^6], "size"),
        Breaks("end-last", "A byte follows the end part", dice => [.. Small.Write(dice), 0]),
        Breaks("total-pictures", "The end part counts a picture too many", Small.Forcing(("total_pictures", 3)).Write),
        Breaks("index-size", "The end part claims an index", Small.Forcing(("index_size", 9)).Write),
        Breaks("end-size", "The end part misstates its size", Small.Forcing(("end_size", 4)).Write),
        Breaks("index-entries", "The index misplaces a segment", dice =>
            WithFalseIndex((Small with { Segments = [[1], [1]] }).Write(dice)))
            with { Outcome = Outcome.DecodeOrRefuse },
    ];

    public static StreamPlan Breaks(string constraint, string description, Func<Dice, byte[]> write, string? variant = null) =>
        new(variant is null ? $"invalid-{constraint}" : $"invalid-{constraint}-{variant}", description, write)
        {
            Outcome = Outcome.RefuseAsInvalid,
            Constraint = constraint,
        };

    private static StreamPlan Later(string what, Func<Dice, byte[]> write) =>
        new($"reserved-{what}", $"A {what.Replace('-', ' ')} of a later version", write)
        { Outcome = Outcome.RefuseAsUnsupported };

    private static Func<Dice, byte[]> Object(Func<ObjectHeader, ObjectHeader> change) => Small.WithEach(change).Forcing().Write;

    /// <summary>Objects that fill their canvases and have no planes, so their chunks are empty.</summary>
    private static RandomStream Blank(int width, int height) => Drawn(Header(MasksAlone(width, height)), 0, 1).Forcing();

    private static byte[] Flipped(byte[] stream, Index at, byte bits)
    {
        stream[at] ^= bits;
        return stream;
    }

    private static RandomStream WithoutBase(StreamHeader header)
    {
        int flags = 0;
        var partial =
            Drawn(header, Freedoms.Texture, 1).Forcing(("partial_flag", 1), ("source_object_count", 1), ("all_kept_flag", 0));
        return partial with { Override = (name, own) => name == "layer_held_flag" ? flags++ % 2 : partial.Override!(name, own) };
    }

    private static byte[] WithFalseIndex(byte[] stream)
    {
        var segments = StreamInfo.VerifyChecksums(new MemoryStream(stream)).Segments;
        var index = new SegmentIndex();
        index.AddSegment(segments[0].FirstFrame, segments[0].Offset);
        index.AddSegment(segments[1].FirstFrame, segments[1].Offset - 1);
        using var part = new MemoryStream();
        Framing.Write(part, Framing.Index, index.Pack());
        part.ToArray().CopyTo(stream, segments[1].Offset + segments[1].Bytes);
        return stream;
    }
}
