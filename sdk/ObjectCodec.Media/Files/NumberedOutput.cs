namespace ObjectCodec.Media;

/// <summary>Writes the files of a pattern such as out/%05d.png one after another, or a single file, all or nothing.</summary>
internal sealed class NumberedOutput : IDisposable
{
    private readonly string path;
    private readonly NamePattern? pattern;
    private readonly OutputFolder folder;
    private readonly Action<string>? warn;
    private readonly MemoryStream content = new();
    private readonly long first;
    private long next;

    public NumberedOutput(string path, long first, bool overwrite, Action<string>? warn)
    {
        (this.path, this.first, next, this.warn) = (path, first, first, warn);
        pattern = NamePattern.Parse(Path.GetFileName(path));
        Staging.CheckReplaceable(NextPath, overwrite);
        folder = new OutputFolder(Path.GetDirectoryName(path) ?? "", overwrite);
    }

    private string NextPath => pattern is null ? path : Path.Join(Path.GetDirectoryName(path), pattern.Format(next));

    /// <summary>A folder stands for the PNG files in it.</summary>
    public static string Expand(string path) =>
        Path.EndsInDirectorySeparator(path) || Directory.Exists(path) ? Path.Join(path, "%05d.png") : path;

    public void Write(Action<Stream> encode)
    {
        if (pattern is null && next > first)
        {
            throw new InvalidInputException(
                $"{path} can hold one picture, but there are more. Give a pattern such as %05d{Path.GetExtension(path)}, " +
                "or choose one picture with --frames.");
        }

        content.SetLength(0);
        encode(content);
        folder.Write(Path.GetFileName(NextPath), content);
        next++;
    }

    public void Commit()
    {
        folder.Commit();
        if (pattern is not null && File.Exists(NextPath))
        {
            warn?.Invoke($"{NextPath} and any files after it were there before, and are not part of this output.");
        }
    }

    public void Dispose()
    {
        folder.Dispose();
        content.Dispose();
    }
}
