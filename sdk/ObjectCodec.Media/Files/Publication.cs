namespace ObjectCodec.Media;

/// <summary>Gives the files of one or more outputs their names, all of them or none.</summary>
internal sealed class Publication
{
    private readonly List<Entry> entries = [];
    private readonly List<Action> warnings = [];
    private readonly Stack<Action> undoing = [];
    private readonly List<string> replaced = [];

    /// <summary>No file is moved until every output is whole, and an interrupt comes before all moves or after them.</summary>
    public static void Commit(params ReadOnlySpan<IOutput?> outputs)
    {
        var publication = new Publication();
        foreach (var output in outputs)
        {
            output?.Finish(publication);
        }

        publication.CheckDistinct();
        Staging.Uninterrupted(publication.MoveAll);
        publication.warnings.ForEach(warn => warn());
    }

    /// <summary>Lists a finished file. Messages call it <paramref name="name"/>.</summary>
    public void Add(string name, string staged, string target, bool overwrite) =>
        entries.Add(new Entry(name, staged, Path.GetFullPath(target), overwrite));

    /// <summary>Holds back a warning that is true only once the files are in place.</summary>
    public void Warn(Action<string>? warn, string text) => warnings.Add(() => warn?.Invoke(text));

    private void CheckDistinct()
    {
        var places = entries.GroupBy(entry => Path.GetDirectoryName(entry.Target)!)
            .Select(group => (Folder: OutputPlaces.Resolve(group.Key), Entries: group));
        HashSet<(string, string)> taken = [];
        foreach (var (folder, inFolder) in places)
        {
            if (inFolder.FirstOrDefault(entry => !taken.Add((folder, Path.GetFileName(entry.Target)))) is { } twice)
            {
                throw new IOException($"Two outputs name the same place, {twice.Name}.");
            }
        }
    }

    private void MoveAll()
    {
        try
        {
            foreach (var entry in entries)
            {
                Staging.Change(entry.Name, () => Move(entry, isLast: ReferenceEquals(entry, entries[^1])));
            }
        }
        catch (IOException)
        {
            while (undoing.TryPop(out var undo))
            {
                Staging.Tidy(undo);
            }

            throw;
        }

        replaced.ForEach(path => Staging.Tidy(() => File.Delete(path)));
    }

    private void Move(Entry entry, bool isLast)
    {
        string target = entry.Target, folder = Path.GetDirectoryName(target)!;
        CreateFolder(folder);
        if (entry.Overwrite && File.Exists(target))
        {
            if (!OperatingSystem.IsWindows() && new FileInfo(target).LinkTarget is null)
            {
                File.SetUnixFileMode(entry.Staged, File.GetUnixFileMode(target));
            }

            // Nothing can fail after the last move, so that one replaces its file in a single step.
            if (!isLast)
            {
                string aside = Staging.HiddenName(folder);
                File.Move(target, aside);
                replaced.Add(aside);
                undoing.Push(() => File.Move(aside, target));
            }
        }

        File.Move(entry.Staged, target, entry.Overwrite);
        undoing.Push(() => File.Delete(target));
    }

    private void CreateFolder(string folder)
    {
        if (!Directory.Exists(folder) && Path.GetDirectoryName(folder) is { } parent)
        {
            CreateFolder(parent);
            Directory.CreateDirectory(folder);
            undoing.Push(() => Directory.Delete(folder));
        }
    }

    private sealed record Entry(string Name, string Staged, string Target, bool Overwrite);
}
