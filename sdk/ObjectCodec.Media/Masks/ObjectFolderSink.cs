namespace ObjectCodec.Media;

/// <summary>Writes FOLDER/ID-NAME/00000.png and so on, with a black image wherever an object is absent.</summary>
internal sealed class ObjectFolderSink : IObjectMaskSink
{
    private const int MaxNameLength = 60;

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
        var given = NamePattern.Parse(Path.GetFileName(path));
        (pattern, values) = (given ?? new NamePattern("", 5, ".png"), new LabelMap(width, height));
        first = number = options.FirstNumber;
        folder = new OutputFolder(given is null ? path : Path.GetDirectoryName(path)!, options.Overwrite);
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

    public void Commit()
    {
        nextOfObject.Keys.ToList().ForEach(FillAbsence);
        folder.Commit();
    }

    public void Dispose()
    {
        folder.Dispose();
        content.Dispose();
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
