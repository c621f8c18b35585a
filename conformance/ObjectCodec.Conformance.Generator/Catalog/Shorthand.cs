namespace ObjectCodec.Conformance.Generator;

/// <summary>Short ways to state the streams of the catalog.</summary>
internal static class Shorthand
{
    public static VideoFormat Format(int width, int height, PixelLayout layout = PixelLayout.Yuv420, int depth = 8,
        bool alpha = false) =>
        new(width, height) { Layout = layout, BitDepth = depth, HasAlpha = alpha };

    public static VideoFormat Gray(int width, int height) => Format(width, height, PixelLayout.Gray);

    public static VideoFormat MasksAlone(int width, int height) => Format(width, height, PixelLayout.None);

    public static StreamHeader Header(VideoFormat format, CodingTools tools = 0, int spatial = 1, int temporal = 1,
        int quality = 1) =>
        new(format, spatial, temporal, quality) { Tools = tools };

    /// <summary>One segment, with these numbers of pictures in its packets.</summary>
    public static RandomStream Drawn(StreamHeader header, Freedoms freedoms, params int[] packets) =>
        new(header, freedoms) { Segments = [packets] };

    public static RandomStream WithObjects(this RandomStream stream, params IEnumerable<int> ids) =>
        stream with { Objects = [.. ids.Select(id => RandomStream.ObjectOf(stream.Header, id))] };

    public static RandomStream WithEach(this RandomStream stream, Func<ObjectHeader, ObjectHeader> change) =>
        stream with { Objects = [.. stream.Objects.Select(change)] };

    /// <summary>Writes these values for the container's elements, wherever they occur, and lets the writer break rules.</summary>
    public static RandomStream Forcing(this RandomStream stream, params (string Name, long Value)[] values) => stream with
    {
        Override = (name, own) => values.Where(pair => pair.Name == name).Select(pair => pair.Value).DefaultIfEmpty(own).First(),
    };

    public static byte[] Edited(Action<Stream> edit)
    {
        using var output = new MemoryStream();
        edit(output);
        return output.ToArray();
    }

    public static byte[] Extracted(byte[] stream, string selection) =>
        Edited(output => StreamEditor.Extract(new MemoryStream(stream), output, SelectionText.Parse(selection)));

    /// <summary>Replaces the header (part 0) or the first table (part 1) of a small stream, with a correct check.</summary>
    public static byte[] Reframed(byte[] stream, int part, Func<byte[], byte[]> change)
    {
        const int CheckSize = 2;
        int headerEnd = Framing.Signature.Length + 1 + stream[Framing.Signature.Length], table = headerEnd + CheckSize;
        var (start, end) = part == 0 ? (0, headerEnd) : (table, table + 3 + stream[table + 2]);
        byte[] covered = change(stream[start..end]);
        return [.. stream[..start], .. covered, .. Edited(check => Checksum.Store(check, Checksum.Of(covered), covered.Length)),
            .. stream[(end + CheckSize)..]];
    }
}
