namespace ObjectCodec.Bitstream;

/// <summary>A selection applied to one stream's header and names.</summary>
internal sealed class ResolvedSelection
{
    private const int MaxListed = 40;
    private readonly SceneMetadata _metadata;
    private readonly HashSet<int>? _chosen;
    private readonly Dictionary<int, LayerCeiling>? _ceilings;
    private readonly Layer _common;

    /// <summary>Each key that the selection mentions, with the ids that it stands for.</summary>
    private List<(string Key, List<int> Ids)>? _mentioned;

    public ResolvedSelection(Selection selection, StreamHeader header, SceneMetadata metadata)
    {
        _metadata = metadata;
        _common = CheckCeiling(selection.Layers, header).Over(header.KeptTop);
        if (selection.HasObjectLayers)
        {
            _ceilings = [];

            // A ceiling given by id is more exact than one given by name, so it is applied last.
            foreach (var (key, ceiling) in selection.ObjectLayers.OrderBy(pair => pair.Key.Name is null))
            {
                Resolve(key).ForEach(id => _ceilings[id] = CheckCeiling(ceiling, header).Over(_ceilings.GetValueOrDefault(id)));
            }
        }

        if (selection.Objects is { } objects)
        {
            _chosen = [.. objects.SelectMany(Resolve)];
        }

        OutputTop = _chosen is { Count: > 0 } ? default : _common;
        foreach (int id in (IEnumerable<int>?)_chosen ?? (IEnumerable<int>?)_ceilings?.Keys ?? [])
        {
            OutputTop = OutputTop.Max(CeilingOf(id).GetValueOrDefault());
        }
    }

    /// <summary>Decides the output's size and frame rate. It depends on no packet, so it is known from the start.</summary>
    public Layer OutputTop { get; }

    public bool MentionsObjects => _mentioned is not null;

    /// <summary>Null if the object is left out.</summary>
    public Layer? CeilingOf(int id) =>
        _chosen?.Contains(id) == false ? null : _ceilings?.GetValueOrDefault(id).Over(_common) ?? _common;

    public bool IsFoundIn(HashSet<int> ids) => _mentioned?.TrueForAll(key => key.Ids.Exists(ids.Contains)) ?? true;

    /// <summary>Refuses the selection if it mentions an object that is not among all those of the stream.</summary>
    public void RequireFoundIn(HashSet<int> ids)
    {
        if (!IsFoundIn(ids))
        {
            throw NoSuchObject(_mentioned!.Find(key => !key.Ids.Exists(ids.Contains)).Key, ids);
        }
    }

    /// <summary>Refuses a name that the metadata lacks, for input that cannot be searched in full, and says why not.</summary>
    public void RequireNames(string reason)
    {
        if (_mentioned?.Find(key => key.Ids.Count == 0).Key is { } missing)
        {
            throw new InvalidInputException(
                $"There is no object {missing} among those known: {List([.. _metadata.ObjectNames.Keys])}. {reason}");
        }
    }

    private static LayerCeiling CheckCeiling(LayerCeiling ceiling, StreamHeader header)
    {
        Check("spatial", ceiling.Spatial, header.KeptTop.Spatial);
        Check("temporal", ceiling.Temporal, header.KeptTop.Temporal);
        Check("quality", ceiling.Quality, header.KeptTop.Quality);
        return ceiling;

        static void Check(string kind, int? asked, int top)
        {
            if (asked > top)
            {
                string layers = string.Join(", ", Enumerable.Range(0, top + 1));
                throw new InvalidInputException($"There is no {kind} layer {asked}. The stream's {kind} layers are: {layers}.");
            }
        }
    }

    private List<int> Resolve(ObjectKey key)
    {
        List<int> ids = key.Id is { } id
            ? [id]
            : [.. _metadata.ObjectNames.Where(pair => pair.Value == key.Name).Select(pair => pair.Key)];
        (_mentioned ??= []).Add((key.Name is null ? key.ToString() : $"named \"{key.Name}\"", ids));
        return ids;
    }

    private InvalidInputException NoSuchObject(string key, HashSet<int> ids) =>
        new($"There is no object {key}. The stream's objects are: {List(ids)}.");

    private string List(HashSet<int> ids)
    {
        var listed = ids.Order().Take(MaxListed).Select(id =>
            _metadata.ObjectNames.TryGetValue(id, out string? name) ? $"{id} ({Wording.Printable(name)})" : $"{id}");
        string more = ids.Count > MaxListed ? $" and {ids.Count - MaxListed} more" : "";
        return ids.Count == 0 ? "none" : string.Join(", ", listed) + more;
    }
}
