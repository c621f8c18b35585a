using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>A hidden folder that several commands write in, and whose files then move to their real folder together.</summary>
internal sealed class StagedTree : IOutput
{
    private readonly string root;
    private readonly bool overwrite;

    public StagedTree(string root, bool overwrite)
    {
        (this.root, this.overwrite, Folder) = (root, overwrite, Staging.Reserve(Path.GetFullPath(root)));
        Staging.Change(root, () => Directory.CreateDirectory(Folder));
    }

    public string Folder { get; }

    /// <summary>Spells the paths in a text as they will be, since the hidden name means nothing to the user.</summary>
    public string Published(string text) =>
        text.Replace(Folder, Path.TrimEndingDirectorySeparator(root), StringComparison.Ordinal);

    public void Finish(Publication publication)
    {
        foreach (string staged in Directory.GetFiles(Folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
        {
            string target = Path.Join(root, Path.GetRelativePath(Folder, staged));
            Staging.CheckReplaceable(target, overwrite);
            publication.Add(target, staged, target, overwrite);
        }
    }

    public void Dispose() => Staging.Release(Folder);
}
