using System.Collections.ObjectModel;
using ObjectCodec.Bitstream;

namespace ObjectCodec;

/// <summary>How label images are stored.</summary>
public enum LabelStorage
{
    /// <summary>Not known, or the source had no label images.</summary>
    Unspecified,

    /// <summary>Palette indices are the ids.</summary>
    Palette,

    /// <summary>One bit per pixel.</summary>
    OneBit,

    /// <summary>Grey values of 8 bits are the ids.</summary>
    Gray8,

    /// <summary>Grey values of 16 bits are the ids.</summary>
    Gray16,

    /// <summary>Each id has its own RGB colour.</summary>
    Rgb,
}

/// <summary>What a stream says about its scene that no pixel depends on. It copies the dictionaries that it is given.</summary>
public sealed record SceneMetadata
{
    /// <summary>No metadata, which takes no room in a stream.</summary>
    public static SceneMetadata Empty { get; } = new();

    /// <summary>Names by object id. Objects may share a name.</summary>
    public IReadOnlyDictionary<int, string> ObjectNames { get; init => field = CopyById(value, name => name is not null); } =
        ReadOnlyDictionary<int, string>.Empty;

    /// <summary>The label images' colours by object id, as 0xRRGGBB.</summary>
    public IReadOnlyDictionary<int, int> LabelColors { get; init => field = CopyById(value, color => color >> 24 == 0); } =
        ReadOnlyDictionary<int, int>.Empty;

    /// <summary>How the source's label images were stored.</summary>
    public LabelStorage LabelStorage { get; init; }

    /// <summary>The user's own keys and values.</summary>
    public IReadOnlyDictionary<string, string> Tags { get; init => field = value.ToDictionary().AsReadOnly(); } =
        ReadOnlyDictionary<string, string>.Empty;

    internal int EntryCount => ObjectNames.Count + LabelColors.Count + Tags.Count + (LabelStorage == default ? 0 : 1);

    /// <summary>Joins metadata. What is said first stands.</summary>
    internal static SceneMetadata Union(IReadOnlyCollection<SceneMetadata> parts) => new()
    {
        ObjectNames = parts.SelectMany(part => part.ObjectNames).DistinctBy(pair => pair.Key).ToDictionary(),
        LabelColors = parts.SelectMany(part => part.LabelColors).DistinctBy(pair => pair.Key).ToDictionary(),
        Tags = parts.SelectMany(part => part.Tags).DistinctBy(pair => pair.Key).ToDictionary(),
        LabelStorage = parts.Select(part => part.LabelStorage).FirstOrDefault(storage => storage != LabelStorage.Unspecified),
    };

    private static ReadOnlyDictionary<int, T> CopyById<T>(IReadOnlyDictionary<int, T> value, Func<T, bool> isValid)
    {
        foreach (var (id, item) in value)
        {
            if (id is < 0 or > StreamHeader.MaxObjectId || !isValid(item))
            {
                throw new ArgumentException(
                    $"The entry for id {id} is not valid: ids are 0 to 65535, colours are 0xRRGGBB, and names are not null.",
                    nameof(value));
            }
        }

        return new Dictionary<int, T>(value).AsReadOnly();
    }
}
