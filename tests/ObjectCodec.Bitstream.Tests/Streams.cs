namespace ObjectCodec.Bitstream.Tests;

/// <summary>Makes streams of random payloads, and reads them back in a form that is easy to compare.</summary>
internal static class Streams
{
    public static StreamHeader Header { get; } = new(new VideoFormat(352, 288), 3, 5, 3) { Tools = CodingTools.Shape };

    public static SceneMetadata Names { get; } =
        new() { ObjectNames = new Dictionary<int, string> { [1] = "horse", [2] = "rider" } };

    public static IEnumerable<ChunkId> ChunkIds(StreamHeader header, int position, int count) =>
        from temporal in Enumerable.Range(position, count).Select(header.TemporalLayerAt).Distinct()
        from id in (from spatial in Enumerable.Range(0, header.SpatialLayers)
                    from quality in Enumerable.Range(0, header.QualityLayers)
                    select new ChunkId(ChunkKind.Texture, new Layer(spatial, temporal, quality)))
            .Append(new ChunkId(ChunkKind.Motion, new Layer(0, temporal, 0)))
            .Append(new ChunkId(ChunkKind.Shape, new Layer(0, temporal, 0)))
        select id;

    /// <summary>Object 7 enters late in the last segment; object 1 is absent from some packets.</summary>
    public static List<Packet> Packets(
        int seed, int packetSize = 16, int segments = 3, int maxChunk = 12, StreamHeader? header = null)
    {
        header ??= Header;
        var random = new Random(seed);
        var packets = new List<Packet>();
        for (int picture = 0; picture < 16 * segments; picture += packetSize)
        {
            int position = picture % 16;
            var objects = new List<ObjectChunks>();
            foreach (int id in new[] { 0, 1, 2, 7 })
            {
                if ((id == 7 && picture + packetSize < 16 * segments) || (id == 1 && packets.Count % 3 == 1))
                {
                    continue;
                }

                var chunks = ChunkIds(header, position, packetSize).Where(_ => random.Next(4) > 0)
                    .ToDictionary(chunk => chunk, _ => new Chunk(Bytes(random, random.Next(1, maxChunk))));
                var about = new ObjectHeader(id, header.Format.Width, header.Format.Height, header.Tools);
                objects.Add(
                    new ObjectChunks(id == 2 ? about with { Depth = -3, X = -4, Width = 77 } : about, header.CodedTop, chunks));
            }

            packets.Add(new Packet(picture, position, packetSize, objects));
        }

        return packets;
    }

    public static byte[] Bytes(Random random, int count)
    {
        var bytes = new byte[count];
        random.NextBytes(bytes);
        return bytes;
    }

    public static byte[] Write(IEnumerable<Packet> packets, StreamHeader? header = null, SceneMetadata? metadata = null,
        SyntaxOverride? replace = null) =>
        Output(output =>
        {
            var writer = new ContainerWriter(output, header ?? Header, metadata, replace);
            packets.ToList().ForEach(writer.Write);
            writer.Finish();
        });

    /// <summary>What an action writes to an output that cannot seek.</summary>
    public static byte[] Output(Action<Stream> write)
    {
        using var output = new ProbeStream([], seekable: false);
        write(output);
        return output.ToArray();
    }

    public static byte[] Extract(byte[] bytes, Selection selection, bool seekable = true) =>
        Output(output => StreamEditor.Extract(new ProbeStream(bytes, seekable), output, selection));

    public static byte[] Rest(byte[] bytes, Selection selection, bool seekable = true) =>
        Output(output => StreamEditor.Extract(new ProbeStream(bytes, seekable), output, selection, new() { Enhancement = true }));

    public static byte[] Merge(params byte[][] pieces) => Output(output => StreamEditor.Merge(pieces.Select(Pipe), output));

    public static byte[] Concat(params byte[][] parts) => Output(output => StreamEditor.Concat(parts.Select(Pipe), output));

    public static Stream Pipe(byte[] bytes) => new ProbeStream(bytes, seekable: false);

    public static StreamInfo Info(byte[] bytes) => StreamInfo.VerifyChecksums(new MemoryStream(bytes));

    public static ContainerReader Open(byte[] bytes, Selection? selection = null) =>
        ContainerReader.Open(new MemoryStream(bytes), new ReadOptions { Selection = selection ?? Selection.All });

    /// <summary>
    /// A stream with leading and later metadata, and parts of an unknown optional type at its start, inside and at its end.
    /// </summary>
    public static byte[] WriteWithParts(List<Packet> packets) => Output(output =>
    {
        var writer = new ContainerWriter(output, Header, Names);
        writer.Write(new OptionalPart(0xF0, [1, 2, 3]));
        foreach (var packet in packets)
        {
            if (packet.FirstPicture == 16)
            {
                writer.AddMetadata(new SceneMetadata { LabelColors = new Dictionary<int, int> { [7] = 0x123456 } });
            }

            writer.Write(packet);
            writer.Write(new OptionalPart(0xF1, [(byte)packet.FirstPicture]));
        }

        writer.Finish();
    });

    public static List<Packet> Read(byte[] bytes, ReadOptions? options = null, Input input = Input.Seekable)
    {
        using var stream = new ProbeStream(bytes, input == Input.Seekable);
        var reader = input == Input.Pushed ? ContainerReader.ForPush(options) : ContainerReader.Open(stream, options);
        var packets = new List<Packet>();
        int step = 3 + (bytes.Length / 2000);
        for (int at = 0; input == Input.Pushed && at < bytes.Length; at += step)
        {
            reader.Push(bytes.AsSpan(at, Math.Min(step, bytes.Length - at)));
            Drain(reader, packets);
        }

        reader.Complete();
        Drain(reader, packets);
        reader.Ended.Should().BeTrue();
        return packets;
    }

    public static string Describe(IEnumerable<Packet> packets) => string.Join('\n', packets.Select(Describe));

    public static string Describe(Packet packet) =>
        $"{packet.FirstPicture} {packet.Position} {packet.PictureCount} " + string.Join(' ', packet.Objects.Select(Describe));

    public static string Describe(ObjectChunks item) => $"{item.Header} {item.Top} " + string.Join(' ', item.Chunks
        .Select(pair => Describe(pair.Key) + Convert.ToHexString(pair.Value.Payload.Span))
        .Order(StringComparer.Ordinal));

    private static string Describe(ChunkId id) => $"{(int)id.Kind}:{id.Layer.Spatial}{id.Layer.Temporal}{id.Layer.Quality}=";

    private static void Drain(ContainerReader reader, List<Packet> packets)
    {
        while (reader.TryRead(out var packet))
        {
            packets.Add(packet);
        }
    }
}

public enum Input
{
    Seekable,
    Pipe,
    Pushed,
}
