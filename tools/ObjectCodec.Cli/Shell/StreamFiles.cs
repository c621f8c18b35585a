namespace ObjectCodec.Cli;

/// <summary>Opens the streams that a command reads, and puts the file's name into errors, since the SDK knows none.</summary>
internal static class StreamFiles
{
    public static string NameOf(string path) => path == "-" ? "standard input" : path;

    public static void Read(string path, Action<Stream> read) => Read([path], streams => read(streams[0]));

    public static void Read(string[] paths, Action<IReadOnlyList<Stream>> read)
    {
        List<Stream> streams = [];
        try
        {
            foreach (string path in paths)
            {
                streams.Add(Open(path));
            }

            Attribute(paths, () => read(streams));
        }
        finally
        {
            streams.ForEach(stream => stream.Dispose());
        }
    }

    public static Stream Open(string path) => path == "-" ? Console.OpenStandardInput()
        : File.Exists(path) ? File.OpenRead(path)
        : throw new InvalidInputException(
            Directory.Exists(path) ? $"{path} is a folder, not a stream." : $"{path}: there is no such file.");

    public static void Attribute(string[] paths, Action read)
    {
        try
        {
            read();
        }
        catch (InvalidStreamException error)
        {
            string? culprit = paths.Length == 1 ? paths[0] : Array.Find(paths, IsDamaged);
            throw new InvalidStreamException($"{(culprit is null ? "An input" : NameOf(culprit))}: {error.Message}", error);
        }
        catch (UnsupportedException error) when (paths.Length == 1)
        {
            throw new UnsupportedException($"{NameOf(paths[0])}: {error.Message}");
        }
    }

    private static bool IsDamaged(string path)
    {
        // A pipe has been used up, and shows no length.
        if (path == "-" || new FileInfo(path).Length == 0)
        {
            return false;
        }

        try
        {
            using var stream = File.OpenRead(path);
            StreamInfo.Verify(stream);
            return false;
        }
        catch (InvalidStreamException)
        {
            return true;
        }
    }
}
