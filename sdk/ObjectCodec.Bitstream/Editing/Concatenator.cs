namespace ObjectCodec.Bitstream;

/// <summary>Joins streams in time, into what a single run of the encoder would have written.</summary>
internal static class Concatenator
{
    private const string Verb = "join";

    public static void Run(List<EditInput> inputs, Stream output, IProgress<long>? progress)
    {
        var header = inputs[0].Header;
        foreach (var input in inputs)
        {
            input.RequireSameFormat(inputs[0], Verb);
            input.RequireSame(inputs[0], Verb, "their highest spatial layer", other => other.KeptTop.Spatial);
            input.RequireSame(inputs[0], Verb, "their highest temporal layer", other => other.KeptTop.Temporal);
            header = header.Including(input.Header);
        }

        var writer = new ContainerWriter(output, header) { Progress = progress };
        var collectors = inputs.ConvertAll(_ => new MetadataCollector(DecoderLimits.ForCopying));
        WriteLeadingMetadata(inputs, collectors, writer);
        var leading = new HashSet<string>();
        long picture = 0;
        foreach (var (input, collector) in inputs.Zip(collectors))
        {
            // Streams of one origin start with the same parts, which the result needs once.
            input.Parts.RemoveAll(part => leading.Contains(Identity(part)));
            leading.UnionWith(input.Parts.Select(Identity));
            CopyParts(input, collector, writer);
            while (input.Next is not null)
            {
                var packet = input.Read();
                writer.Write(packet with { FirstPicture = picture });
                picture += packet.PictureCount;
                CopyParts(input, collector, writer);
            }
        }

        writer.Finish();
    }

    private static string Identity(OptionalPart part) => $"{part.Type}:{Convert.ToBase64String(part.Body)}";

    /// <summary>What each encoder knew when it started is what a single run would have known.</summary>
    private static void WriteLeadingMetadata(List<EditInput> inputs, List<MetadataCollector> collectors, ContainerWriter writer)
    {
        var said = new List<SceneMetadata>();
        OptionalPart? first = null;
        foreach (var (input, collector) in inputs.Zip(collectors))
        {
            if (input.Parts is [{ Type: Framing.Metadata } part, ..])
            {
                said.Add(EditInput.Naming(input.Name, () => collector.Add(part)!));
                first ??= part;
                input.Parts.RemoveAt(0);
            }
        }

        if (said.Count > 0)
        {
            var union = SceneMetadata.Union(said);
            writer.AddMetadata(union, union.EntryCount == said[0].EntryCount ? first : null);
        }
    }

    private static void CopyParts(EditInput input, MetadataCollector collector, ContainerWriter writer)
    {
        foreach (var part in input.Parts)
        {
            if (EditInput.Naming(input.Name, () => collector.Add(part)) is { } metadata)
            {
                writer.AddMetadata(metadata, part);
            }
            else
            {
                writer.Write(part);
            }
        }
    }
}
