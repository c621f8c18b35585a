namespace ObjectCodec.Bitstream;

/// <summary>Remembers what a stream's metadata has settled so far.</summary>
internal sealed class MetadataLedger
{
    private readonly HashSet<int> _named = [];
    private readonly HashSet<int> _colored = [];
    private readonly HashSet<string> _tagged = [];
    private bool _hasStorage;

    /// <summary>Takes in metadata, and returns what it says on matters that were open.</summary>
    public SceneMetadata Record(SceneMetadata metadata)
    {
        var storage = _hasStorage ? LabelStorage.Unspecified : metadata.LabelStorage;
        _hasStorage |= storage != LabelStorage.Unspecified;
        return new SceneMetadata
        {
            ObjectNames = metadata.ObjectNames.Where(pair => _named.Add(pair.Key)).ToDictionary(),
            LabelColors = metadata.LabelColors.Where(pair => _colored.Add(pair.Key)).ToDictionary(),
            Tags = metadata.Tags.Where(pair => _tagged.Add(pair.Key)).ToDictionary(),
            LabelStorage = storage,
        };
    }
}
