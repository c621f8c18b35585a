using ObjectCodec.Bitstream;

namespace ObjectCodec;

/// <summary>Which objects, layers and frames to decode or extract. It is immutable, and compares by content.</summary>
/// <example><c>Selection.All.WithObjects(1, "rider").WithLayers(spatial: 1).WithObjectLayers(1, temporal: 0)</c></example>
public sealed class Selection : IEquatable<Selection>
{
    private readonly ValueDictionary<ObjectKey, LayerCeiling>? _objectLayers;

    private Selection(
        IReadOnlyList<ObjectKey>? objects,
        LayerCeiling layers,
        ValueDictionary<ObjectKey, LayerCeiling>? objectLayers,
        FrameRange? frames) =>
        (Objects, Layers, _objectLayers, Frames) = (objects, layers, objectLayers, frames);

    /// <summary>Everything that a stream holds.</summary>
    public static Selection All { get; } = new(null, default, null, null);

    /// <summary>The chosen objects, or null for all.</summary>
    public IReadOnlyList<ObjectKey>? Objects { get; }

    /// <summary>The ceilings for objects that have none of their own.</summary>
    public LayerCeiling Layers { get; }

    /// <summary>Ceilings that replace <see cref="Layers"/> for single objects.</summary>
    public IReadOnlyDictionary<ObjectKey, LayerCeiling> ObjectLayers =>
        _objectLayers ?? ValueDictionary<ObjectKey, LayerCeiling>.Empty;

    /// <summary>The chosen frames, or null for all.</summary>
    public FrameRange? Frames { get; }

    internal bool HasObjectLayers => _objectLayers is not null;

    internal bool HasNames =>
        Objects?.Any(key => key.Name is not null) == true || _objectLayers?.Keys.Any(key => key.Name is not null) == true;

    /// <summary>Whether two selections say the same.</summary>
    public static bool operator ==(Selection? left, Selection? right) => Equals(left, right);

    /// <summary>Whether two selections differ.</summary>
    public static bool operator !=(Selection? left, Selection? right) => !Equals(left, right);

    /// <summary>Chooses these objects only, by id or name.</summary>
    /// <remarks>On input that cannot seek, a name stands for the objects that have it when the selection is applied.</remarks>
    public Selection WithObjects(params IEnumerable<ObjectKey> objects)
    {
        ArgumentNullException.ThrowIfNull(objects);
        return new Selection(new ValueSet<ObjectKey>(objects), Layers, _objectLayers, Frames);
    }

    /// <summary>Chooses the objects with these ids only.</summary>
    public Selection WithObjects(IEnumerable<int> ids) => WithObjects(ids.Select(id => new ObjectKey(id)));

    /// <summary>Chooses the objects with these names only.</summary>
    public Selection WithObjects(IEnumerable<string> names) => WithObjects(names.Select(name => new ObjectKey(name)));

    /// <summary>Keeps layers 0 to the given ones. A ceiling that is not given stays as it was.</summary>
    public Selection WithLayers(int? spatial = null, int? temporal = null, int? quality = null) =>
        new(Objects, Ceiling(spatial, temporal, quality).Over(Layers), _objectLayers, Frames);

    /// <summary>
    /// Gives an object ceilings of its own, lower or higher than the others'. The output has the size and the frame rate of the
    /// highest ceiling of any chosen object; unless <see cref="Objects"/> are chosen, the common ceiling counts too.
    /// </summary>
    public Selection WithObjectLayers(ObjectKey key, int? spatial = null, int? temporal = null, int? quality = null)
    {
        var ceilings = new Dictionary<ObjectKey, LayerCeiling>(ObjectLayers);
        ceilings[key] = Ceiling(spatial, temporal, quality).Over(ceilings.GetValueOrDefault(key));
        return new Selection(Objects, Layers, new(ceilings), Frames);
    }

    /// <summary>Chooses the frames from <paramref name="start"/> up to, but not including, <paramref name="end"/>.</summary>
    public Selection WithFrames(long start, long end = long.MaxValue)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(end, start);
        return new Selection(Objects, Layers, _objectLayers, new FrameRange(start, end));
    }

    /// <summary>Whether another selection says the same. The order of the objects does not count.</summary>
    public bool Equals(Selection? other) => other is not null && Layers == other.Layers && Frames == other.Frames
        && Equals(Objects, other.Objects) && Equals(_objectLayers, other._objectLayers);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Selection);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Objects, Layers, _objectLayers, Frames);

    /// <summary>Describes it for people, such as <c>objects 1, rider; spatial 0-1; frames 10:30</c>.</summary>
    public override string ToString()
    {
        string?[] parts =
        [
            Objects is null ? "all objects" : Objects.Count == 0 ? "no objects" : $"objects {string.Join(", ", Objects)}",
            Layers == default ? null : Describe(Layers),
            .. ObjectLayers.Where(pair => pair.Value != default).Select(pair => $"object {pair.Key}: {Describe(pair.Value)}"),
            Frames is var (start, end) ? $"frames {start}:{(end == long.MaxValue ? "" : end)}" : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    private static string Describe(LayerCeiling ceiling)
    {
        (string Kind, int? Top)[] tops =
            [("spatial", ceiling.Spatial), ("temporal", ceiling.Temporal), ("quality", ceiling.Quality)];
        return string.Join(
            ", ", tops.Where(item => item.Top is not null).Select(item => $"{item.Kind} {(item.Top > 0 ? "0-" : "")}{item.Top}"));
    }

    private static LayerCeiling Ceiling(int? spatial, int? temporal, int? quality)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(spatial ?? 0, nameof(spatial));
        ArgumentOutOfRangeException.ThrowIfNegative(temporal ?? 0, nameof(temporal));
        ArgumentOutOfRangeException.ThrowIfNegative(quality ?? 0, nameof(quality));
        return new LayerCeiling(spatial, temporal, quality);
    }
}
