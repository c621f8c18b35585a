namespace ObjectCodec.Bitstream;

/// <summary>Joins streams in time, into what a single run of the encoder would have written.</summary>
internal static class Concatenator
{
    private const string Verb = "join";

    public static void Run(List<EditInput> inputs, Stream output, JoinOptions options)
    {
        var header = inputs[0].Header;
        foreach (var input in inputs)
        {
            var agreement = new Agreement(Verb, inputs[0], input);
            agreement.RequireFormat();
            agreement.Require("the highest spatial layer left", other => other.KeptTop.Spatial, ExtractWith("--spatial"));
            agreement.Require("the highest temporal layer left", other => other.KeptTop.Temporal, ExtractWith("--temporal"));
            header = header.Including(input.Header);
        }

        var writer = new ContainerWriter(output, header) { Progress = options.Progress };
        var metadata = new JoinedMetadata(options.OnWarning);
        WriteLeadingMetadata(inputs, metadata, writer);
        var leading = new HashSet<string>();
        long picture = 0;
        foreach (var input in inputs)
        {
            // Streams of one origin start with the same parts, which the result needs once.
            input.Parts.RemoveAll(part => leading.Contains(Identity(part)));
            leading.UnionWith(input.Parts.Select(Identity));
            CopyParts(input, metadata, writer);
            while (input.Next is not null)
            {
                var packet = input.Read();
                writer.Write(packet with { FirstPicture = picture });
                picture += packet.PictureCount;
                CopyParts(input, metadata, writer);
            }
        }

        writer.Finish();
    }

    private static string ExtractWith(string option) => $"Extract them with the same {option}.";

    private static string Identity(OptionalPart part) => $"{part.Type}:{Convert.ToBase64String(part.Body)}";

    /// <summary>What each encoder knew when it started is what a single run would have known.</summary>
    private static void WriteLeadingMetadata(List<EditInput> inputs, JoinedMetadata metadata, ContainerWriter writer)
    {
        var said = new List<SceneMetadata>();
        OptionalPart? first = null;
        foreach (var input in inputs)
        {
            if (input.Parts is [{ Type: Framing.Metadata } part, ..])
            {
                said.Add(metadata.Add(input, part)!);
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

    private static void CopyParts(EditInput input, JoinedMetadata metadata, ContainerWriter writer)
    {
        foreach (var part in input.Parts)
        {
            if (metadata.Add(input, part) is { } said)
            {
                writer.AddMetadata(said, part);
            }
            else
            {
                writer.Write(part);
            }
        }
    }
}
