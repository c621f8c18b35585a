using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>
/// Feeds an encoder from a video with or without masks, from masks alone, or from several videos that are one object each.
/// </summary>
internal sealed class SceneInput : IDisposable
{
    private readonly List<Track> tracks = [];
    private readonly MaskReader? masks;
    private readonly bool videosAreObjects;
    private readonly bool dropsBackground;
    private readonly bool isSegmented;
    private LabelMap? labels;

    public SceneInput(string[] paths, VideoReaderOptions reading, MaskReader? masks, EncoderOptions coding)
    {
        (this.masks, dropsBackground, isSegmented) = (masks, coding.DropBackground, coding.Segmentation != SegmentationMode.None);
        try
        {
            foreach (string path in paths)
            {
                tracks.Add(new Track(VideoReader.Open(path, reading)));
                masks?.CheckMatches(tracks[^1].Reader);
            }

            Format = tracks.Count > 0 ? CommonFormat(reading.OnWarning) : new VideoFormat(masks!.Width, masks.Height)
            {
                Layout = PixelLayout.None,
                FrameRate = reading.FrameRate ?? new Rational(25, 1),
            };
        }
        catch
        {
            Dispose();
            throw;
        }

        videosAreObjects = masks is null && !isSegmented && (Format.HasAlpha || tracks.Count > 1);
        Metadata = masks?.Metadata ?? (tracks.Count == 1 ? SceneMetadata.Empty : new SceneMetadata
        {
            ObjectNames = paths.Index().ToDictionary(path => IdOf(path.Index), path => NameOf(path.Item)),
        });
    }

    public VideoFormat Format { get; }

    public SceneMetadata Metadata { get; }

    public string Name => tracks.Count > 0 ? tracks[0].Reader.Name : masks!.Name;

    public long? FrameCount => masks?.FrameCount ?? (tracks.Count == 1 ? tracks[0].Reader.FrameCount
        : tracks.Exists(track => track.Reader.FrameCount is null) ? null : tracks.Max(track => track.Reader.FrameCount));

    /// <summary>How many pictures have been passed or given to the encoder.</summary>
    public long Position { get; private set; }

    /// <summary>Ids to look out for. Each is removed once such an object has been given to the encoder.</summary>
    public HashSet<int> AwaitedIds { get; } = [];

    public void Skip(long count)
    {
        long skipped = masks?.Skip(count) ?? 0;
        Position = tracks.Count == 0 ? skipped : 0;
        tracks.ForEach(track => Position = Math.Max(Position, track.Reader.Skip(count)));
        if (masks is not null && Position != skipped)
        {
            CheckBothEnded(Position);
        }
    }

    /// <summary>Gives the encoder the next picture. Returns false at the end.</summary>
    public bool WriteNext(VideoEncoder encoder)
    {
        bool written =
            videosAreObjects ? WriteTracks(encoder) : masks is null ? WriteWhole(encoder) : WriteMasked(encoder, masks);
        Position += written ? 1 : 0;
        return written;
    }

    public void Dispose() => tracks.ForEach(track => track.Reader.Dispose());

    private static string NameOf(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return File.Exists(full) ? Path.GetFileNameWithoutExtension(full)
            : Path.GetFileName(Directory.Exists(full) ? full : Path.GetDirectoryName(full)!);
    }

    /// <summary>
    /// Only an opaque first input is the background. A transparent one as object 0 would vanish from label images.
    /// </summary>
    private int IdOf(int track) => track + (tracks[0].Reader.Format.HasAlpha ? 1 : 0);

    private VideoFormat CommonFormat(Action<string>? warn)
    {
        var common = (tracks.Find(track => track.Reader.Format.Layout != PixelLayout.Gray) ?? tracks[0]).Reader.Format;
        foreach (var track in tracks)
        {
            var (name, format) = (track.Reader.Name, track.Reader.Format);
            if (format.Width != common.Width || format.Height != common.Height)
            {
                throw new InvalidInputException(
                    $"{name} is {format.Width}x{format.Height}, but the scene is {common.Width}x{common.Height}. " +
                    "Encode inputs of different sizes apart, and place them with compose.");
            }

            if (format.FrameRate.Value != common.FrameRate.Value)
            {
                warn?.Invoke(
                    $"{name} has {format.FrameRate.Value:0.###} fps, " +
                    $"and will play at the scene's {common.FrameRate.Value:0.###}.");
            }

            common = common with
            {
                HasAlpha = common.HasAlpha || format.HasAlpha,
                BitDepth = Math.Max(common.BitDepth, format.BitDepth),
            };
        }

        return common;
    }

    private bool WriteWhole(VideoEncoder encoder)
    {
        if (tracks[0].Read(Format) is not { } picture)
        {
            return false;
        }

        AwaitedIds.RemoveWhere(id => id == 0 && !isSegmented);
        encoder.Write(picture);
        return true;
    }

    private bool WriteTracks(VideoEncoder encoder)
    {
        var objects = tracks.Select((track, index) => new ObjectPicture(IdOf(index), track.Read(Format)))
            .Where(item => item.Picture is not null).ToList();
        if (objects.Count > 0)
        {
            WriteObjects(encoder, objects);
        }

        return objects.Count > 0;
    }

    private bool WriteMasked(VideoEncoder encoder, MaskReader from)
    {
        var picture = tracks.Count > 0 ? tracks[0].Read(Format) : null;
        if (Position == from.FrameCount || (tracks.Count > 0 && picture is null))
        {
            CheckBothEnded(Position + (picture is null ? 0 : 1));
            return false;
        }

        if (from.MayOverlap)
        {
            WriteObjects(encoder, from.ReadObjects(picture)!);
            return true;
        }

        from.Read(labels ??= new LabelMap(Format.Width, Format.Height));
        AwaitedIds.RemoveWhere(id => IsKept(id) && labels.Ids.Contains((ushort)id));
        if (picture is null)
        {
            encoder.Write(labels);
        }
        else
        {
            encoder.Write(picture, labels);
        }

        return true;
    }

    private void WriteObjects(VideoEncoder encoder, IReadOnlyList<ObjectPicture> objects)
    {
        var kept = objects.Where(item => IsKept(item.Id)).ToList();
        AwaitedIds.RemoveWhere(id =>
            kept.Exists(item => item.Id == id && (item.Mask.IsEmpty || item.Mask.Span.ContainsAnyExcept((byte)0))));
        encoder.Write(kept);
    }

    private bool IsKept(int id) => id != 0 || !dropsBackground;

    private void CheckBothEnded(long picturesRead)
    {
        if (tracks is [{ Reader: var video }])
        {
            masks!.CheckCount(video.Name, picturesRead + video.Skip(long.MaxValue));
        }
    }

    /// <summary>One video, with the buffers that bring it to the scene's format.</summary>
    private sealed class Track(VideoReader reader)
    {
        private Picture? stored;
        private Picture? converted;
        private PictureConverter? converter;

        public VideoReader Reader => reader;

        public Picture? Read(VideoFormat scene)
        {
            if (!reader.Read(stored ??= new Picture(reader.Format)))
            {
                return null;
            }

            if (reader.Format != scene)
            {
                (converter ??= new PictureConverter(reader.Format, scene)).Convert(stored, converted ??= new Picture(scene));
            }

            return converted ?? stored;
        }
    }
}
