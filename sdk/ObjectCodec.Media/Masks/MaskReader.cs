namespace ObjectCodec.Media;

/// <summary>
/// Reads label images, a folder of masks for each object, or COCO and YouTube-VIS JSON, one picture at a time.
/// </summary>
public sealed class MaskReader : IDisposable
{
    private readonly MaskSource source;
    private readonly IReadOnlyCollection<int> ignored;
    private readonly ObjectMasks masks;
    private LabelMap? painted;
    private int next;
    private bool disposed;

    private MaskReader(MaskSource source, string name, MaskReaderOptions options)
    {
        (this.source, Name, ignored) = (source, name, options.IgnoredLabels);
        masks = new ObjectMasks(source.Width, source.Height);
        ImageSequence.ReportGaps(name, source.Numbers, options.OnWarning);
    }

    /// <summary>What to call the masks in messages.</summary>
    public string Name { get; }

    /// <summary>Width in pixels.</summary>
    public int Width => source.Width;

    /// <summary>Height in pixels.</summary>
    public int Height => source.Height;

    /// <summary>The number of pictures.</summary>
    public long FrameCount => source.FrameCount;

    /// <summary>Names, colours and kind of storage, for a stream to keep so that the masks can come back as they were.</summary>
    public SceneMetadata Metadata => source.Metadata;

    /// <summary>Whether objects are stored apart, so that only <see cref="ReadObjects"/> is sure to keep all of each.</summary>
    public bool MayOverlap => source is ObjectMaskSource;

    /// <summary>Opens an image, a folder or pattern of images, a folder of such folders, or a .json file.</summary>
    /// <exception cref="InvalidInputException">The masks are missing, damaged or ambiguous.</exception>
    /// <exception cref="UnsupportedException">The masks pass a limit, or are polygons.</exception>
    public static MaskReader Open(string path, MaskReaderOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        options ??= new MaskReaderOptions();
        return new MaskReader(OpenSource(path, options), path, options);
    }

    /// <summary>Checks that these masks belong to a video, as far as can be told before reading it.</summary>
    /// <exception cref="InvalidInputException">The sizes, the counts or the gaps in the numbering differ.</exception>
    public void CheckMatches(VideoReader video)
    {
        ArgumentNullException.ThrowIfNull(video);
        if (video.Format.Width != Width || video.Format.Height != Height)
        {
            throw new InvalidInputException(
                $"The masks in {Name} are {Width}x{Height}, but {video.Name} is {video.Format.Width}x{video.Format.Height}.");
        }

        CheckCount(video.Name, video.FrameCount ?? FrameCount);
        if (video.Sequence?.Numbers is { } theirs && source.Numbers is { } ours && !(IsEven(theirs) && IsEven(ours)))
        {
            int at = Enumerable.Range(0, ours.Count).FirstOrDefault(index => ours[index] - ours[0] != theirs[index] - theirs[0]);
            if (at > 0)
            {
                throw new InvalidInputException(
                    $"{Name} and {video.Name} have gaps in different places: " +
                    $"mask {ours[at]} would go with picture {theirs[at]}.");
            }
        }
    }

    /// <summary>Checks the count of a video whose length showed only at its end.</summary>
    /// <exception cref="InvalidInputException">The counts differ.</exception>
    internal void CheckCount(string videoName, long frameCount)
    {
        if (frameCount != FrameCount)
        {
            throw new InvalidInputException($"{Name} has masks for {FrameCount} pictures, but {videoName} has {frameCount}.");
        }
    }

    /// <summary>Reads the next picture's labels. Where objects overlap, the highest id shows. Returns false at the end.</summary>
    public bool Read(LabelMap labels)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        PictureChecks.Require(labels, Width, Height);
        if (next == FrameCount)
        {
            return false;
        }

        if (source is ObjectMaskSource objects)
        {
            objects.Paint(next++, labels, ignored);
            return true;
        }

        source.Read(next++, labels);
        foreach (int label in ignored)
        {
            labels.Ids.Replace((ushort)label, (ushort)0);
        }

        return true;
    }

    /// <summary>
    /// Reads the next picture's objects by rising id, each whole; object 0 is what no other covers. Returns null at the end.
    /// The masks are valid until the next call.
    /// </summary>
    /// <param name="picture">The texture that all the objects share, if any.</param>
    public IReadOnlyList<ObjectPicture>? ReadObjects(Picture? picture = null)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        painted ??= new LabelMap(Width, Height);
        if (source is not ObjectMaskSource apart || next == FrameCount)
        {
            ObjectPicture Cut(int id, int index) => new(id, picture, masks.Extract(painted, id, index));
            return Read(painted) ? [.. masks.IdsIn(painted).Select(Cut)] : null;
        }

        List<ObjectPicture> objects = [];
        painted.Ids.Clear();
        foreach (int id in apart.ObjectsIn(next).Except(ignored))
        {
            byte[] mask = masks.Buffer(objects.Count);
            apart.Read(next, id, mask);
            if (mask.Contains((byte)1))
            {
                ObjectMasks.Paint(mask, id, painted);
                objects.Add(new ObjectPicture(id, picture, mask));
            }
        }

        if (painted.Ids.Contains((ushort)0))
        {
            objects.Insert(0, new ObjectPicture(0, picture, masks.Extract(painted, 0, objects.Count)));
        }

        next++;
        return objects;
    }

    /// <summary>Passes over pictures. Returns how many there were.</summary>
    public long Skip(long count)
    {
        int skipped = (int)Math.Clamp(count, 0, FrameCount - next);
        next += skipped;
        return skipped;
    }

    /// <summary>Ends the reading.</summary>
    public void Dispose() => disposed = true;

    /// <summary>Whether numbers rise in equal steps, as when every fifth picture was kept.</summary>
    private static bool IsEven(IReadOnlyList<long> numbers) =>
        numbers.Zip(numbers.Skip(1), (a, b) => b - a).Distinct().Count() <= 1;

    private static MaskSource OpenSource(string path, MaskReaderOptions options)
    {
        if (File.Exists(path) && path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            return new RleMasks(AnnotationReader.Read(path, options));
        }

        if (Directory.Exists(path) && ImageSequence.ListImages(path).Count == 0
            && ImageSequence.ListFolders(path).FindAll(folder => ImageSequence.ListImages(folder).Count > 0) is [_, ..] folders)
        {
            return BinaryMasks.FromFolders(folders, options);
        }

        var sequence = ImageSequence.Find(path);
        if (options.Threshold is int threshold)
        {
            return BinaryMasks.FromSequence(sequence, threshold);
        }

        MaskImage[] images = [.. sequence.Files.Select(file => new MaskImage(file))];
        foreach (var image in images)
        {
            image.CheckSameSize(images[0]);
            image.CheckLossless();
        }

        bool isTrusted = options.Meaning != LabelMeaning.Auto;
        return options.Meaning == LabelMeaning.Colors || images.Any(image => image.MaxValue == 0)
            ? new ColorLabels(images, sequence.Numbers, isTrusted) : new ValueLabels(images, sequence.Numbers, isTrusted);
    }
}
