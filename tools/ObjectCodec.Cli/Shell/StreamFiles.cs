namespace ObjectCodec.Cli;

/// <summary>Opens the streams that a command reads, and puts the file's name into errors, since the SDK knows none.</summary>
internal static class StreamFiles
{
    public static string NameOf(string path) => path == "-" ? "standard input" : path;

    public static void Read(string path, Action<Stream> read)
    {
        using var stream = Open(path);
        Attribute(path, () => read(stream));
    }

    /// <summary>An edit of several streams names the faulty one itself.</summary>
    public static void Read(string[] paths, Action<IReadOnlyList<Stream>> read)
    {
        List<Stream> streams = [];
        try
        {
            foreach (string path in paths)
            {
                streams.Add(Open(path));
            }

            read(streams);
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

    public static void Attribute(string path, Action read)
    {
        try
        {
            read();
        }
        catch (InvalidStreamException error)
        {
            throw new InvalidStreamException($"{NameOf(path)}: {error.Message}", error);
        }
        catch (UnsupportedException error)
        {
            throw new UnsupportedException($"{NameOf(path)}: {error.Message}", error) { Limit = error.Limit };
        }
    }
}
