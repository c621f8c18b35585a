namespace ObjectCodec.Media;

/// <summary>Writes FOLDER/ID-NAME/00000.png and so on, with a black image wherever an object is absent.</summary>
internal sealed class ObjectFolderSink : IObjectMaskSink
{
    private const int MaxNameLength = 60;

    private readonly string root;
    private readonly Action<string>? warn;
    private readonly OutputFolder folder;
    private readonly NamePattern pattern;
    private readonly Dictionary<int, string> folderOfObject = [];
    private readonly LabelMap values;
    private readonly MemoryStream content = new();
    private readonly Dictionary<int, long> nextOfObject = [];
    private readonly long first;
    private long number;

    public ObjectFolderSink(string path, int width, int height, MaskWriterOptions options)
    {
        (root, pattern) = Split(path);
        (values, warn) = (new LabelMap(width, height), options.OnWarning);
        first = number = options.FirstNumber;
        folder = new OutputFolder(root, options.Overwrite);
    }

    /// <summary>The files of objects without names, as a pattern. The others' folders are known only at the end.</summary>
    public static string PlaceOf(string path)
    {
        var (root, pattern) = Split(path);
        return Path.Join(root, "%d", pattern.ToString());
    }

    public void Write(int id, string? name, ReadOnlySpan<byte> mask)
    {
        // A name comes from the stream, so it must not be able to leave the folder.
        string safe = string.Concat((name ?? "").Take(MaxNameLength)
            .Select(character => char.IsLetterOrDigit(character) || character is ' ' or '-' ? character : '_')).Trim();
        folderOfObject.TryAdd(id, safe.Length > 0 ? $"{id}-{safe}" : $"{id}");
        FillAbsence(id);
        values.Ids.Clear();
        ObjectMasks.Paint(mask, byte.MaxValue, values);
        Save(id, number);
    }

    public void EndPicture() => number++;

    public void Finish(Publication publication)
    {
        if (folderOfObject.Count == 0)
        {
            throw number == first ? NumberedOutput.NoPictures(root) : new InvalidInputException(
                $"There is no object other than the background, so {root} would hold no folder. Write labels or JSON instead.");
        }

        nextOfObject.Keys.ToList().ForEach(FillAbsence);
        folder.Finish(publication);
        if (Leftovers() is [var leftover, .. var more])
        {
            string subject = more.Length == 0 ? $"{leftover} was" : $"{leftover} and {more.Length} more were";
            publication.Warn(warn, $"{subject} there before, and would be read as part of these masks.");
        }
    }

    public void Dispose()
    {
        folder.Dispose();
        content.Dispose();
    }

    private static (string Root, NamePattern Pattern) Split(string path) => NamePattern.Parse(Path.GetFileName(path)) is { } given
        ? (Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".", given) : (path, new NamePattern("", 5, ".png"));

    /// <summary>What an earlier export has left: other objects' folders, and pictures after the last of these.</summary>
    private string[] Leftovers()
    {
        HashSet<string> written = [.. folderOfObject.Values];
        string? LeftoverIn(string path) => written.Contains(Path.GetFileName(path))
            ? Path.Join(path, pattern.Format(number)) is var later && File.Exists(later) ? later : null
            : ushort.TryParse(Path.GetFileName(path).Split('-')[0], out _) ? path : null;
        return Directory.Exists(root) ? [.. ImageSequence.ListFolders(root).Select(LeftoverIn).OfType<string>()] : [];
    }

    private void FillAbsence(int id)
    {
        values.Ids.Clear();
        for (long absent = nextOfObject.GetValueOrDefault(id, first); absent < number; absent++)
        {
            Save(id, absent);
        }
    }

    private void Save(int id, long picture)
    {
        content.SetLength(0);
        IndexedPng.Encode(content, values, 8, []);
        folder.Write(Path.Join(folderOfObject[id], pattern.Format(picture)), content);
        nextOfObject[id] = picture + 1;
    }
}
