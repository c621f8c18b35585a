namespace ObjectCodec.Bitstream;

/// <summary>
/// The ids, depths and metadata of a composed scene, settled from its inputs' tables before anything is written.
/// </summary>
internal sealed class ScenePlan
{
    private readonly SceneLayout _layout;
    private readonly List<StreamInfo> _infos;
    private readonly Dictionary<(int Input, int Depth, int Id), int> _ranks = [];

    public ScenePlan(IReadOnlyList<ComposeInput> placements, List<StreamInfo> infos, SceneLayout layout)
    {
        (_layout, _infos) = (layout, infos);
        var inUse = infos.SelectMany(info => info.Objects).Select(item => item.Id).ToHashSet();
        var given = new HashSet<int>();

        // Id 0 means background in a label image, so no object is renamed to it.
        int spare = 1;
        NewIds =
            infos.ConvertAll(info => info.Objects.ToDictionary(item => item.Id, item => given.Add(item.Id) ? item.Id : Spare()));

        // Ids break ties of depth, so every object gets a depth of its own, which renaming cannot disturb.
        var order =
            from input in Enumerable.Range(0, infos.Count)
            from item in infos[input].Objects
            from depth in item.Headers.Select(header => header.Depth).Distinct()
            orderby placements[input].Depth, input, depth, item.Id
            select (input, depth, item.Id);
        foreach (var key in order)
        {
            _ranks.Add(key, _ranks.Count);
        }

        int Spare()
        {
            while (!inUse.Add(spare))
            {
                spare++;
            }

            return spare <= StreamHeader.MaxObjectId ? spare : throw new UnsupportedException("All object ids are in use.");
        }
    }

    /// <summary>For each input, the new id of each of its objects.</summary>
    public List<Dictionary<int, int>> NewIds { get; }

    public ObjectHeader Place(int input, ObjectHeader header) => header with
    {
        Id = NewIds[input][header.Id],
        Depth = _ranks[(input, header.Depth, header.Id)],
        X = header.X + (int)_layout.Origin(input).X,
        Y = header.Y + (int)_layout.Origin(input).Y,
    };

    public SceneMetadata Metadata()
    {
        var first = _infos[0].Metadata;
        var renamed = _infos.Select((info, input) => new SceneMetadata
        {
            ObjectNames = Renamed(info.Metadata.ObjectNames, input),
            LabelColors = Renamed(info.Metadata.LabelColors, input),
            Tags = info.Metadata.Tags,
        });
        int highestId = NewIds.SelectMany(ids => ids.Values).DefaultIfEmpty().Max();
        bool storageFits = first.LabelStorage switch
        {
            LabelStorage.Palette or LabelStorage.Gray8 => highestId <= byte.MaxValue,
            LabelStorage.Gray16 => true,

            // One bit holds one object, and colours of different streams may not tell their objects apart.
            _ => _infos.Count == 1,
        };
        var palette =
            new SceneMetadata { LabelColors = first.LabelColors, LabelStorage = storageFits ? first.LabelStorage : default };
        return SceneMetadata.Union([palette, .. renamed]);
    }

    /// <summary>The lowest level from the given one up that holds whatever the inputs' own levels allow them.</summary>
    public int LevelFrom(int number)
    {
        long boxArea = _infos.Sum(info => Math.Min(
            Level.Numbered(info.Level).MaxBoxArea,
            info.Objects.Sum(item => item.Headers.Max(header => (long)header.Width * header.Height))));
        int objects = NewIds.Sum(ids => ids.Count);
        while (number < Level.Highest
            && (Level.Numbered(number).MaxBoxArea < boxArea || Level.Numbered(number).MaxObjects < objects))
        {
            number++;
        }

        return number;
    }

    private Dictionary<int, T> Renamed<T>(IReadOnlyDictionary<int, T> values, int input) =>
        NewIds[input].Where(ids => values.ContainsKey(ids.Key)).ToDictionary(ids => ids.Value, ids => values[ids.Key]);
}
