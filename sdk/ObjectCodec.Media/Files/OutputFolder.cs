namespace ObjectCodec.Media;

/// <summary>Files that appear together or not at all: they gather in a temporary folder until <see cref="Commit"/>.</summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly string folder;
    private readonly string temporary;
    private readonly bool overwrite;

    public OutputFolder(string folder, bool overwrite)
    {
        (this.folder, this.overwrite) = (folder, overwrite);
        temporary = Staging.Reserve(Path.GetFullPath(folder.Length == 0 ? "." : folder));
    }

    /// <summary>Returns where to write the file that will have this name in the folder.</summary>
    public string Stage(string name)
    {
        Staging.CheckReplaceable(Path.Join(folder, name), overwrite);
        string path = Path.Join(temporary, name);
        Guard(name, () => Directory.CreateDirectory(Path.GetDirectoryName(path)!));
        return path;
    }

    public void Write(string name, MemoryStream content)
    {
        string path = Stage(name);
        Guard(name, () => File.WriteAllBytes(path, content.GetBuffer().AsSpan(0, (int)content.Length)));
    }

    public void Commit()
    {
        string[] staged = Directory.Exists(temporary) ? Directory.GetFiles(temporary, "*", SearchOption.AllDirectories) : [];
        Guard("", () =>
        {
            foreach (string path in staged)
            {
                string target = Path.GetFullPath(Path.Join(folder, Path.GetRelativePath(temporary, path)));
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                File.Move(path, target, overwrite);
            }
        });
    }

    public void Dispose() => Staging.Release(temporary);

    private void Guard(string name, Action change) => Staging.Change(Path.Join(folder, name), change);
}
