namespace ObjectCodec.Media;

/// <summary>Files that appear together or not at all. Until then they are 0.png, 1.png and so on in a temporary folder.</summary>
internal sealed class OutputFolder : IOutput
{
    private readonly string folder;
    private readonly string temporary;
    private readonly bool overwrite;
    private readonly List<string> names = [];

    public OutputFolder(string folder, bool overwrite)
    {
        (this.folder, this.overwrite) = (folder, overwrite);
        temporary = Staging.Reserve(Path.GetFullPath(folder.Length == 0 ? "." : folder));
    }

    /// <summary>Whether the temporary folder has as many files as were staged: another program may write more.</summary>
    public bool IsAsStaged => Directory.EnumerateFileSystemEntries(temporary).Count() == names.Count;

    /// <summary>Returns where to write the file that will have this name in the folder.</summary>
    public string Stage(string name)
    {
        Staging.CheckReplaceable(Path.Join(folder, name), overwrite);
        Guard(name, () => Directory.CreateDirectory(temporary));
        names.Add(name);
        return StagedPath(names.Count - 1);
    }

    public void Write(string name, MemoryStream content)
    {
        string path = Stage(name);
        Guard(name, () => File.WriteAllBytes(path, content.GetBuffer().AsSpan(0, (int)content.Length)));
    }

    public void Finish(Publication publication)
    {
        foreach (var (index, path) in names.Select(name => Path.Join(folder, name)).Index())
        {
            publication.Add(path, StagedPath(index), path, overwrite);
        }
    }

    public void Dispose() => Staging.Release(temporary);

    private string StagedPath(int index) => Path.Join(temporary, $"{index}{Path.GetExtension(names[index])}");

    private void Guard(string name, Action change) => Staging.Change(Path.Join(folder, name), change);
}
