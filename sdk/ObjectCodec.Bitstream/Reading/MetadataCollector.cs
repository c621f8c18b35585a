namespace ObjectCodec.Bitstream;

/// <summary>Adds up a stream's metadata parts.</summary>
internal sealed class MetadataCollector(DecoderLimits limits)
{
    /// <summary>What a part costs beyond its bytes, so that a flood of empty ones meets the limit too.</summary>
    private const int PartCost = 64;
    private readonly List<SceneMetadata> _parts = [];
    private long _spent;

    public SceneMetadata Metadata
    {
        get
        {
            if (_parts.Count > 1)
            {
                var union = SceneMetadata.Union(_parts);
                _parts.Clear();
                _parts.Add(union);
            }

            return _parts.Count == 0 ? SceneMetadata.Empty : _parts[0];
        }
    }

    /// <summary>Takes in a part, and returns what it says; null if it is not metadata.</summary>
    public SceneMetadata? Add(OptionalPart part)
    {
        if (part.Type != Framing.Metadata)
        {
            return null;
        }

        _spent += PartCost;
        _parts.Add(MetadataMessage.Unpack(part, limits, ref _spent));
        return _parts[^1];
    }
}
