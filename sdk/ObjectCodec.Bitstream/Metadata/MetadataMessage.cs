using Google.Protobuf;
using ObjectCodec.Bitstream.Messages;

namespace ObjectCodec.Bitstream;

/// <summary>Converts metadata to and from its part. Equal metadata gives equal bytes.</summary>
internal static class MetadataMessage
{
    private const int PaletteSize = 256;

    /// <summary>A shorter run of standard colours costs more than listing them.</summary>
    private const int MinStandardRun = 3;

    public static byte[] Pack(SceneMetadata metadata)
    {
        var message = new Metadata { LabelStorage = (Messages.LabelStorage)metadata.LabelStorage };
        foreach (int id in metadata.ObjectNames.Keys.Order())
        {
            message.Names.Add(new ObjectName { Id = (uint)id, Name = metadata.ObjectNames[id] });
        }

        foreach (string key in metadata.Tags.Keys.Order(StringComparer.Ordinal))
        {
            message.Tags.Add(new Tag { Key = key, Value = metadata.Tags[key] });
        }

        int next = 0;
        foreach (int id in metadata.LabelColors.Keys.Order())
        {
            if (id >= next)
            {
                var run = RunAt(metadata.LabelColors, id);
                run.Skip = (uint)(id - next);
                message.Colors.Add(run);
                next = id + (int)Length(run);
            }
        }

        return MessageBlock.Pack(message);
    }

    public static SceneMetadata Unpack(OptionalPart part, DecoderLimits limits, ref long spent)
    {
        var message = MessageBlock.Unpack(part, Metadata.Parser, limits, ref spent);
        var names = new Dictionary<int, string>();
        foreach (var name in message.Names)
        {
            names.TryAdd(name.Id <= StreamHeader.MaxObjectId ? (int)name.Id : throw MessageBlock.Malformed(part), name.Name);
        }

        var tags = new Dictionary<string, string>();
        foreach (var tag in message.Tags)
        {
            tags.TryAdd(tag.Key, tag.Value);
        }

        var colors = UnpackColors(message, part);

        // A run stands for many colours, so they count as if listed.
        spent += 3 * colors.Count;
        var storage = (ObjectCodec.LabelStorage)message.LabelStorage;
        return new SceneMetadata
        {
            ObjectNames = names,
            LabelColors = colors,
            Tags = tags,
            LabelStorage = storage is >= 0 and <= ObjectCodec.LabelStorage.Rgb ? storage : default,
        };
    }

    private static Dictionary<int, int> UnpackColors(Metadata message, OptionalPart part)
    {
        var colors = new Dictionary<int, int>();
        long next = 0;
        foreach (var run in message.Colors)
        {
            long first = next + run.Skip;
            next = first + Length(run);
            if (next > (run.HasRgb ? StreamHeader.MaxObjectId + 1 : PaletteSize) || run.Rgb.Length % 3 != 0)
            {
                throw MessageBlock.Malformed(part);
            }

            for (int id = (int)first, at = 0; id < next; id++, at += 3)
            {
                colors[id] = run.HasRgb ? (run.Rgb[at] << 16) | (run.Rgb[at + 1] << 8) | run.Rgb[at + 2]
                    : run.HasVocCount ? LabelPalette.ColorOf(id) : LabelPalette.GrayOf(id);
            }
        }

        return colors;
    }

    private static long Length(ColorRun run) => (long)run.VocCount + run.GrayCount + (run.Rgb.Length / 3);

    private static ColorRun RunAt(IReadOnlyDictionary<int, int> colors, int first)
    {
        if (StandardRunAt(colors, first) is { } standard)
        {
            return standard;
        }

        var rgb = new List<byte>();
        for (int id = first; colors.TryGetValue(id, out int color) && StandardRunAt(colors, id) is null; id++)
        {
            rgb.AddRange([(byte)(color >> 16), (byte)(color >> 8), (byte)color]);
        }

        return new ColorRun { Rgb = ByteString.CopyFrom([.. rgb]) };
    }

    private static ColorRun? StandardRunAt(IReadOnlyDictionary<int, int> colors, int first)
    {
        return Count(LabelPalette.ColorOf) is >= MinStandardRun and var voc ? new ColorRun { VocCount = voc }
            : Count(LabelPalette.GrayOf) is >= MinStandardRun and var gray ? new ColorRun { GrayCount = gray }
            : null;

        uint Count(Func<int, int> standard)
        {
            int id = first;
            while (id < PaletteSize && colors.TryGetValue(id, out int color) && color == standard(id))
            {
                id++;
            }

            return (uint)(id - first);
        }
    }
}
