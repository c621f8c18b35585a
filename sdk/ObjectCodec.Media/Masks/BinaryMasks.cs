namespace ObjectCodec.Media;

/// <summary>
/// Images that each show one object: one folder of them for every object, or a single sequence with a threshold.
/// </summary>
internal sealed class BinaryMasks : ObjectMaskSource
{
    private readonly SortedDictionary<int, MaskImage?[]> objects = [];
    private readonly int? threshold;
    private LabelMap? levels;
    private Picture? rgba;

    private BinaryMasks(IReadOnlyList<(int Id, string? Name, ImageSequence Images)> sequences, int? threshold)
    {
        this.threshold = threshold;

        // Tools write no file where an object is absent, so files are matched by number, or else by name.
        bool numbered = sequences.All(sequence => sequence.Images.Numbers is not null);
        string Key(ImageSequence images, int index) =>
            numbered ? $"{images.Numbers![index]}" : Path.GetFileNameWithoutExtension(images.Files[index]);
        var keys = sequences.SelectMany(sequence => sequence.Images.Files.Select((_, index) => Key(sequence.Images, index)))
            .Distinct().Order(NaturalOrder.Comparer).Index().ToDictionary(key => key.Item, key => key.Index);
        var first = new MaskImage(sequences[0].Images.Files[0]);
        foreach (var (id, _, images) in sequences)
        {
            objects[id] = new MaskImage?[keys.Count];
            foreach (var (index, file) in images.Files.Index())
            {
                var image = objects[id][keys[Key(images, index)]] = new MaskImage(file);
                image.CheckSameSize(first);
            }
        }

        (Width, Height, FrameCount) = (first.Width, first.Height, keys.Count);
        Numbers = numbered ? [.. sequences.SelectMany(sequence => sequence.Images.Numbers!).Distinct().Order()] : null;
        Metadata = new SceneMetadata
        {
            ObjectNames =
                sequences.Where(sequence => sequence.Name is not null).ToDictionary(item => item.Id, item => item.Name!),
        };
    }

    public static BinaryMasks FromSequence(ImageSequence images, int threshold) => new([(1, null, images)], threshold);

    /// <summary>
    /// Folders called "3" or "3-rider" give their ids. Unless all do, objects are numbered in order and named after them.
    /// </summary>
    public static BinaryMasks FromFolders(List<string> folders, MaskReaderOptions options)
    {
        if (folders.Count > ushort.MaxValue)
        {
            throw new UnsupportedException(
                $"{Path.GetDirectoryName(folders[0])} has more folders than the limit of {ushort.MaxValue} objects.");
        }

        var parts = folders.ConvertAll(folder => Path.GetFileName(folder).Split(['-', '_', ' '], 2));
        var ids = parts.ConvertAll(part => ushort.TryParse(part[0], out ushort id) ? id : 0);
        bool giveIds = !ids.Contains(0) && ids.Distinct().Count() == ids.Count;
        if (!giveIds && parts.Exists(part => ushort.TryParse(part[0], out _)))
        {
            options.OnWarning?.Invoke(
                $"{Path.GetDirectoryName(folders[0])}: the folders' numbers cannot all be ids, which must differ " +
                "and start from 1, so objects are numbered from 1 in the folders' order.");
        }

        string? NameOf(int index) => giveIds ? parts[index].ElementAtOrDefault(1)
            : Path.GetFileName(folders[index]) is var name && name.All(char.IsAsciiDigit) ? null : name;
        return new BinaryMasks(
            [.. folders.Select((folder, index) => (giveIds ? ids[index] : index + 1, NameOf(index), ImageSequence.Find(folder)))],
            options.Threshold);
    }

    public override IEnumerable<int> ObjectsIn(int frame) =>
        objects.Where(item => item.Value[frame] is not null).Select(item => item.Key);

    public override void Read(int frame, int id, Span<byte> mask)
    {
        var image = objects[id][frame]!;
        int max = image.ReadLevels(levels ??= new LabelMap(Width, Height), ref rgba);
        var values = levels.Ids;
        if (threshold is null)
        {
            image.CheckLossless();
            if (values.IndexOfAnyExcept((ushort)0) is >= 0 and int inside && values.ContainsAnyExcept((ushort)0, values[inside]))
            {
                throw new InvalidInputException(
                    $"{image.Path} has more than two values, but each folder inside --masks is taken as one object. If it is " +
                    "anti-aliased, add --mask-threshold 128; if it holds labels, give its own folder to --masks.");
            }
        }

        int least = threshold is int level ? ((level * max) + byte.MaxValue - 1) / byte.MaxValue : 1;
        for (int at = 0; at < values.Length; at++)
        {
            mask[at] = values[at] >= least ? (byte)1 : (byte)0;
        }
    }
}
