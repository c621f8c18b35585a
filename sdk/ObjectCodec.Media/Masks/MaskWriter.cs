namespace ObjectCodec.Media;

/// <summary>
/// Writes label images, a folder of masks for each object, or COCO and YouTube-VIS JSON. Files appear on <see cref="Commit"/>;
/// disposing the writer before that leaves the disk as it was.
/// </summary>
public sealed class MaskWriter : IDisposable, IOutput
{
    private readonly int width;
    private readonly int height;
    private readonly NumberedOutput? images;
    private readonly IObjectMaskSink? sink;
    private readonly LabelImageEncoder encoder = new();
    private readonly ObjectMasks masks;
    private LabelMap? painted;

    private MaskWriter(int width, int height, SceneMetadata metadata, NumberedOutput? images, IObjectMaskSink? sink)
    {
        (this.width, this.height, this.images, this.sink) = (width, height, images, sink);
        (Metadata, masks) = (metadata, new ObjectMasks(width, height));
    }

    /// <summary>The names, colours and storage for the pictures still to come. A stream may add to them as it is read.</summary>
    public SceneMetadata Metadata { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <summary>Whether the form stores objects apart, and so keeps the parts that other objects cover.</summary>
    public bool KeepsOverlaps => sink is not null;

    /// <summary>Starts an output.</summary>
    /// <param name="path">A .json file, a folder, a pattern such as masks/%05d.png, or one .png file.</param>
    /// <param name="width">Width in pixels.</param>
    /// <param name="height">Height in pixels.</param>
    /// <param name="metadata">The objects' names and colours, and how to store label images.</param>
    /// <param name="options">How to write them.</param>
    /// <exception cref="IOException">The output exists or cannot be written.</exception>
    /// <exception cref="InvalidInputException">The name is that of a kind of file that cannot hold exact labels.</exception>
    public static MaskWriter Create(
        string path, int width, int height, SceneMetadata? metadata = null, MaskWriterOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Dimensions.Check(width, height);
        (metadata, options) = (metadata ?? SceneMetadata.Empty, options ?? new MaskWriterOptions());
        string extension = ExtensionOf(path);
        if (IsJson(path, options.Kind))
        {
            NumberedOutput.RefusePattern(path);
            return new MaskWriter(width, height, metadata, null, new RleSink(path, width, height, options));
        }

        if (extension is not ("" or ".PNG") || path == "-")
        {
            throw new InvalidInputException(
                $"{path}: masks are written as PNG or JSON. Give a name such as masks/%05d.png or masks.json.");
        }

        return options.Kind == MaskFileKind.Folders
            ? new MaskWriter(width, height, metadata, null, new ObjectFolderSink(path, width, height, options))
            : new MaskWriter(width, height, metadata, new NumberedOutput(
                PlaceOf(path, options.Kind), options.FirstNumber, options.Overwrite, options.OnWarning), null);
    }

    /// <summary>Writes the next picture's labels. Forms that store objects apart leave out the background.</summary>
    public void Write(LabelMap labels)
    {
        PictureChecks.Require(labels, width, height);
        images?.Write(stream => encoder.Encode(labels, Metadata, stream));
        if (sink is not null)
        {
            masks.IdsIn(labels).FindAll(id => id != 0).ForEach(id => sink.Write(id, NameOf(id), masks.Extract(labels, id, 0)));
            sink.EndPicture();
        }
    }

    /// <summary>Writes the next picture's objects, given from back to front.</summary>
    public void Write(IReadOnlyList<ObjectPicture> objects)
    {
        ArgumentNullException.ThrowIfNull(objects);
        if (objects.Any(item => !item.Mask.IsEmpty && item.Mask.Length != width * height))
        {
            throw new ArgumentException($"Each mask must have {width}x{height} bytes, or none.", nameof(objects));
        }

        if (sink is null)
        {
            (painted ??= new LabelMap(width, height)).Ids.Clear();
            foreach (var item in objects)
            {
                ObjectMasks.Paint(item.Mask.Span, item.Id, painted);
            }

            Write(painted);
            return;
        }

        foreach (var item in objects.Where(item => item.Id != 0))
        {
            if (item.Mask.IsEmpty)
            {
                masks.Buffer(0).AsSpan().Fill(1);
            }

            sink.Write(item.Id, NameOf(item.Id), item.Mask.IsEmpty ? masks.Buffer(0) : item.Mask.Span);
        }

        sink.EndPicture();
    }

    /// <summary>Finishes the output and gives its files their names.</summary>
    /// <exception cref="InvalidInputException">The form is images, but there is no picture or no object.</exception>
    public void Commit() => Publication.Commit(this);

    void IOutput.Finish(Publication publication)
    {
        images?.Finish(publication);
        sink?.Finish(publication);
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        images?.Dispose();
        sink?.Dispose();
    }

    /// <summary>The file or the pattern that a path stands for.</summary>
    internal static string PlaceOf(string path, MaskFileKind kind) => IsJson(path, kind) ? path
        : kind == MaskFileKind.Folders ? ObjectFolderSink.PlaceOf(path)
        : ExtensionOf(path) == "" ? Path.Join(path, "%05d.png") : path;

    private static string ExtensionOf(string path) => Directory.Exists(path) ? "" : Path.GetExtension(path).ToUpperInvariant();

    private static bool IsJson(string path, MaskFileKind kind) =>
        kind is MaskFileKind.Coco or MaskFileKind.YouTubeVis || (kind == MaskFileKind.Auto && ExtensionOf(path) == ".JSON");

    private string? NameOf(int id) => Metadata.ObjectNames.GetValueOrDefault(id);
}
