namespace ObjectCodec.Bitstream;

/// <summary>Reads the metadata of streams that are joined in time, and warns of each name that is displaced.</summary>
internal sealed class JoinedMetadata(Action<string>? warn)
{
    private readonly Dictionary<EditInput, MetadataCollector> _collectors = [];
    private readonly Dictionary<int, (string Name, EditInput Input)> _names = [];

    /// <summary>Takes in parts in the order of the output. Returns what one says; null if it is not metadata.</summary>
    public SceneMetadata? Add(EditInput input, OptionalPart part)
    {
        _collectors.TryAdd(input, new MetadataCollector(DecoderLimits.ForCopying));
        var said = EditInput.Naming(input.Name, () => _collectors[input].Add(part));
        foreach (var (id, name) in (said ?? SceneMetadata.Empty).ObjectNames)
        {
            if (!_names.TryAdd(id, (name, input)) && _names[id] is var kept && kept.Name != name)
            {
                warn?.Invoke(
                    $"Object {id} keeps the name \"{Wording.Printable(kept.Name)}\" from {kept.Input.Name}; "
                    + $"its name \"{Wording.Printable(name)}\" in {input.Name} is dropped.");
            }
        }

        return said;
    }
}
