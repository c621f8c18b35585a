using ObjectCodec.Bitstream;
using static ObjectCodec.Bitstream.OptionChecks;

namespace ObjectCodec;

/// <summary>
/// What a stream says about its scene that no pixel depends on. It copies the dictionaries that it is given, and compares
/// them by content.
/// </summary>
public sealed record SceneMetadata
{
    private const int White = 0xFFFFFF;

    /// <summary>No metadata, which takes no room in a stream.</summary>
    public static SceneMetadata Empty { get; } = new();

    /// <summary>Names by object id. Objects may share a name.</summary>
    public IReadOnlyDictionary<int, string> ObjectNames { get; init => field = ById(value, name => NotNull(name)); } =
        ValueDictionary<int, string>.Empty;

    /// <summary>The label images' colours by object id, as 0xRRGGBB.</summary>
    public IReadOnlyDictionary<int, int> LabelColors
    {
        get;
        init => field = ById(value, color => InRange(color, 0, White, "A label's colour"));
    } = ValueDictionary<int, int>.Empty;

    /// <summary>How the source's label images were stored.</summary>
    public LabelStorage LabelStorage { get; init => field = Defined(value); }

    /// <summary>The user's own keys and values.</summary>
    public IReadOnlyDictionary<string, string> Tags
    {
        get;
        init => field =
            new ValueDictionary<string, string>(NotNull(value).ToDictionary(tag => tag.Key, tag => NotNull(tag.Value)));
    } = ValueDictionary<string, string>.Empty;

    internal int EntryCount => ObjectNames.Count + LabelColors.Count + Tags.Count + (LabelStorage == default ? 0 : 1);

    /// <summary>Joins metadata. What is said first stands.</summary>
    internal static SceneMetadata Union(IReadOnlyCollection<SceneMetadata> parts) => new()
    {
        ObjectNames = parts.SelectMany(part => part.ObjectNames).DistinctBy(pair => pair.Key).ToDictionary(),
        LabelColors = parts.SelectMany(part => part.LabelColors).DistinctBy(pair => pair.Key).ToDictionary(),
        Tags = parts.SelectMany(part => part.Tags).DistinctBy(pair => pair.Key).ToDictionary(),
        LabelStorage = parts.Select(part => part.LabelStorage).FirstOrDefault(storage => storage != LabelStorage.Unspecified),
    };
}
