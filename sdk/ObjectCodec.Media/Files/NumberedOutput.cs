namespace ObjectCodec.Media;

/// <summary>Writes the files of a pattern such as out/%05d.png one after another, or a single file, all or nothing.</summary>
internal sealed class NumberedOutput : IOutput
{
    private readonly string path;
    private readonly NamePattern? pattern;
    private readonly OutputFolder folder;
    private readonly Action<string>? warn;
    private readonly MemoryStream content = new();
    private readonly long first;
    private long next;

    public NumberedOutput(string path, long first, bool overwrite, Action<string>? warn, bool isLiteral = false)
    {
        (this.path, this.first, next, this.warn) = (path, first, first, warn);
        pattern = isLiteral ? null : NamePattern.Parse(Path.GetFileName(path));
        Staging.CheckReplaceable(NextPath, overwrite);
        folder = new OutputFolder(Path.GetDirectoryName(path) ?? "", overwrite);
    }

    /// <inheritdoc cref="OutputFolder.IsAsStaged"/>
    public bool IsAsStaged => folder.IsAsStaged;

    private string NextPath => pattern is null ? path : Path.Join(Path.GetDirectoryName(path), pattern.Format(next));

    /// <summary>A folder stands for the PNG files in it.</summary>
    public static string Expand(string path) =>
        Path.EndsInDirectorySeparator(path) || Directory.Exists(path) ? Path.Join(path, "%05d.png") : path;

    public static InvalidInputException NoPictures(string path) => new($"There are no pictures to write to {path}.");

    /// <summary>Refuses a pattern for a kind of file that takes a whole video.</summary>
    public static void RefusePattern(string path)
    {
        if (NamePattern.IsClearlyIn(path))
        {
            throw new InvalidInputException(
                $"{path} is a pattern, but this kind of file is not written picture by picture. " +
                "Give one name, or a pattern of images such as %05d.png.");
        }
    }

    public void Write(Action<Stream> encode)
    {
        string name = TakeName();
        content.SetLength(0);
        encode(content);
        folder.Write(name, content);
    }

    /// <summary>Returns where another program is to write the next file.</summary>
    public string Stage() => folder.Stage(TakeName());

    public void Finish(Publication publication)
    {
        if (next == first)
        {
            throw NoPictures(path);
        }

        folder.Finish(publication);
        if (pattern is not null && File.Exists(NextPath))
        {
            publication.Warn(warn, $"{NextPath} and any files after it were there before, and are not part of this output.");
        }
    }

    public void Dispose()
    {
        folder.Dispose();
        content.Dispose();
    }

    private string TakeName()
    {
        if (pattern is null && next > first)
        {
            throw new InvalidInputException(
                $"{path} can hold one picture, but there are more. Give a pattern such as %05d{Path.GetExtension(path)}, " +
                "or choose one picture with --frames.");
        }

        string name = Path.GetFileName(NextPath);
        next++;
        return name;
    }
}
