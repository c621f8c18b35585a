namespace ObjectCodec.Cli;

/// <summary>The one file that a viewer shows.</summary>
internal sealed class ViewedFile
{
    private readonly string path;
    private readonly (long, DateTime) stamp;
    private readonly DecoderOptions options;

    private ViewedFile(string path, FileStream stream, DecoderOptions options) =>
        (this.path, this.options, stamp, Info) = (path, options, StampOf(stream), StreamInfo.Read(stream));

    public string Name => Path.GetFileName(path);

    public StreamInfo Info { get; }

    /// <summary>Refuses at once a file of which the page could show nothing.</summary>
    public static ViewedFile Load(string path, DecoderOptions options)
    {
        ViewedFile? file = null;
        StreamFiles.Read(path, stream =>
        {
            file = stream is FileStream { CanSeek: true } seekable ? new ViewedFile(path, seekable, options)
                : throw new UsageException(
                    $"The viewer must seek, so it cannot read {StreamFiles.NameOf(path)}. Give it a file.");
            if (file.Info.IsEnhancement || file.Info.FrameCount == 0)
            {
                throw new InvalidInputException(file.Info.IsEnhancement
                    ? $"{path} is an enhancement: merge it with its base first." : $"{path} has no pictures.");
            }

            stream.Position = 0;
            file.Decode(stream, Selection.All).Dispose();
        });
        return file!;
    }

    /// <summary>Opens the file for one reader, provided that <see cref="Info"/> still describes it.</summary>
    public FileStream Open()
    {
        var stream = File.OpenRead(path);
        if (StampOf(stream) != stamp)
        {
            stream.Dispose();
            throw new InvalidInputException($"{Name} has changed. Start the viewer again.");
        }

        return stream;
    }

    public VideoDecoder Decode(Stream stream, Selection selection) => new(stream, options with { Selection = selection });

    public void Extract(Selection selection, Stream output)
    {
        using var stream = Open();
        StreamEditor.Extract(stream, output, selection);
    }

    /// <summary>The size of the extracted stream, with its headers and tables.</summary>
    public long Measure(Selection selection)
    {
        using var counter = new ByteCounter();
        Extract(selection, counter);
        return counter.Length;
    }

    private static (long, DateTime) StampOf(FileStream stream) =>
        (stream.Length, File.GetLastWriteTimeUtc(stream.SafeFileHandle));
}
