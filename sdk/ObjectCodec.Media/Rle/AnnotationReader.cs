using System.Globalization;
using System.Text.Json;

namespace ObjectCodec.Media;

/// <summary>Reads COCO and YouTube-VIS files, both whole data sets and bare lists of results.</summary>
internal sealed class AnnotationReader
{
    public const int MaxFrames = 1 << 20;
    private const int MaxListed = 10;

    private readonly JsonPlace root;
    private readonly MaskReaderOptions options;
    private readonly List<(int Frame, string Track, int[] Counts)> masks = [];
    private readonly Dictionary<string, string?> categoryOfTrack = [];
    private (int Width, int Height)? size;

    private AnnotationReader(JsonPlace root, MaskReaderOptions options) => (this.root, this.options) = (root, options);

    public static Annotations Read(string path, MaskReaderOptions options)
    {
        using var document = JsonPlace.Parse(path);
        return new AnnotationReader(new JsonPlace(document.RootElement, path, ""), options).Read();
    }

    private Annotations Read()
    {
        if (!root.IsList && !root["annotations"].IsList)
        {
            throw new InvalidInputException($"{root.File} is neither COCO nor YouTube-VIS JSON: it has no list of annotations.");
        }

        var annotations = (root.IsList ? root : root["annotations"]).Items;
        var images = root["image"].Exists ? [root["image"]] : root["images"].Items;
        string? video = ChooseVideo(annotations, images);
        bool hasTracks =
            annotations.Exists(item => item["segmentations"].Exists) || (annotations.Count == 0 && images.Count == 0);
        int frameCount = hasTracks ? ReadTracks(annotations, video) : ReadImages(annotations, images, video);
        if (size is not var (width, height) || frameCount == 0)
        {
            throw new InvalidInputException($"{root.File} describes no pictures, or does not give their size.");
        }

        var ids = AssignIds();
        var categories = new Dictionary<string, string>();
        foreach (var category in root["categories"].Items.Where(category => category["id"].Exists && category["name"].Exists))
        {
            categories[category["id"].Key!] = category["name"].IsText ? category["name"].Text.Trim() : category["name"].Key!;
        }

        var names = categoryOfTrack.Where(track => categories.GetValueOrDefault(track.Value ?? "") is { Length: > 0 })
            .ToDictionary(track => ids[track.Key], track => categories[track.Value!]);
        return new Annotations(width, height, frameCount,
            masks.ConvertAll(mask => new AnnotatedMask(mask.Frame, ids[mask.Track], mask.Counts)), names);
    }

    private string? ChooseVideo(List<JsonPlace> annotations, List<JsonPlace> images)
    {
        var videos = root["videos"].Items.Select(video => video["id"].Key)
            .Concat(annotations.Concat(images).Select(item => item["video_id"].Key)).OfType<string>().Distinct().ToList();
        if (options.VideoId is null ? videos.Count <= 1 : videos.Contains(options.VideoId))
        {
            return videos.Count > 1 ? options.VideoId : null;
        }

        throw new InvalidInputException(
            $"{root.File} describes {videos.Count} videos " +
            $"({string.Join(", ", videos.Take(MaxListed))}{(videos.Count > MaxListed ? ", ..." : "")}). " +
            "Choose one of them with --video-id.");
    }

    /// <summary>YouTube-VIS: each annotation is one object, with a mask or null for every picture.</summary>
    private int ReadTracks(List<JsonPlace> annotations, string? videoId)
    {
        long? length = null;
        foreach (var video in root["videos"].Items.Where(video => videoId is null || video["id"].Key == videoId))
        {
            NoteSize(video, video["width"], video["height"]);
            length = video["length"].Exists ? video["length"].Whole
                : video["file_names"].Exists ? video["file_names"].Items.Count : null;
        }

        foreach (var annotation in annotations.Where(item => videoId is null || item["video_id"].Key == videoId))
        {
            var segmentations = annotation["segmentations"].Items;
            if (segmentations.Count != (length ??= segmentations.Count))
            {
                throw annotation["segmentations"].Wrong(
                    $"has {segmentations.Count} entries, but the video has {length} pictures");
            }

            string track = annotation["id"].Key ?? $"{categoryOfTrack.Count + 1}";
            if (!categoryOfTrack.TryAdd(track, annotation["category_id"].Key))
            {
                throw annotation["id"].Wrong($"repeats the id {track}");
            }

            foreach (var (frame, segmentation) in segmentations.Index().Where(entry => entry.Item.Exists))
            {
                masks.Add((frame, track, ReadCounts(segmentation)));
            }
        }

        return length is null or (>= 0 and <= MaxFrames) ? (int)(length ?? 0)
            : throw new UnsupportedException(
                $"{root.File}: a length of {length} pictures is outside the limits of 1 to {MaxFrames}.");
    }

    /// <summary>
    /// COCO: each annotation is one object in one image, and only an extension to the format says which object.
    /// </summary>
    private int ReadImages(List<JsonPlace> annotations, List<JsonPlace> images, string? videoId)
    {
        bool Chosen(JsonPlace item) => videoId is null || item["video_id"].Key == videoId;
        string ImageOf(JsonPlace annotation) => root["image"].Exists ? "" : annotation["image_id"].Key ?? (images.Count == 0 ? ""
            : throw annotation["image_id"].Wrong("is missing"));
        string IdOf(JsonPlace image) => root["image"].Exists ? "" : image["id"].Key ?? throw image["id"].Wrong("is missing");
        string order = Array.Find(["frame_id", "file_name"], key => images.TrueForAll(image => image[key].Exists)) ?? "id";
        var keys = images.Count == 0 ? annotations.Where(Chosen).Select(ImageOf).Distinct().Order(NaturalOrder.Comparer)
            : images.Where(Chosen).OrderBy(image => image[order].Key ?? "", NaturalOrder.Comparer).Select(IdOf);
        var frames = new Dictionary<string, int>();
        if (keys.FirstOrDefault(key => !frames.TryAdd(key, frames.Count)) is { } repeated)
        {
            throw root["images"].Wrong($"repeats the id {repeated}");
        }

        images.FindAll(Chosen).ForEach(image => NoteSize(image, image["width"], image["height"]));
        var known = images.Select(IdOf).ToHashSet();
        if (images.Count > 0 && annotations.FindIndex(item => !known.Contains(ImageOf(item))) is >= 0 and int stray)
        {
            throw annotations[stray]["image_id"].Wrong($"is {ImageOf(annotations[stray])}, which is not among the images");
        }

        annotations = annotations.FindAll(item => frames.ContainsKey(ImageOf(item)) && (images.Count > 0 || Chosen(item)));
        bool someAreTracked = annotations.Exists(item => TrackOf(item) is not null);
        foreach (var (index, annotation) in annotations.Index())
        {
            string? category = annotation["category_id"].Key;
            string track = TrackOf(annotation) ?? (someAreTracked ? $"category {category}"
                : frames.Count == 1 ? annotation["id"].Key ?? $"{index + 1}" : category ?? "1");
            categoryOfTrack.TryAdd(track, category);
            masks.Add((frames[ImageOf(annotation)], track, ReadCounts(annotation["segmentation"])));
        }

        if (masks.DistinctBy(mask => (mask.Frame, mask.Track)).Count() < masks.Count)
        {
            options.OnWarning?.Invoke(
                $"{root.File}: annotations in one image that share a track, or have no track_id and share a " +
                "category, are joined into one object.");
        }

        return frames.Count;
    }

    private static string? TrackOf(JsonPlace annotation) =>
        annotation["track_id"].Key ?? annotation["instance_id"].Key ?? annotation["attributes"]["track_id"].Key;

    private int[] ReadCounts(JsonPlace segmentation)
    {
        if (segmentation.IsList)
        {
            throw new UnsupportedException(
                $"{root.File}: {segmentation.Where} is a polygon, but only run-length masks are read. Export the " +
                "annotations as masks.");
        }

        var counts = segmentation["counts"];
        int ReadRun(JsonElement item) => JsonPlace.TryWhole(item, out long run) && run is >= 0 and <= int.MaxValue
            ? (int)run : throw counts.Wrong("must hold whole numbers from 0 up");
        int[] runs = counts.IsText ? RunLengths.Parse(counts.Text) ?? throw counts.Wrong("is not a run-length string")
            : !counts.IsList ? throw counts.Wrong("must be a string or a list")
            : [.. counts.Value.EnumerateArray().Select(ReadRun)];
        if (segmentation["size"].Items is not [var height, var width] || !width.Exists || !height.Exists)
        {
            throw segmentation["size"].Wrong("must be [height, width]");
        }

        NoteSize(segmentation["size"], width, height);
        long total = runs.Sum(run => (long)run), pixels = width.Whole * height.Whole;
        return total == pixels ? runs : throw counts.Wrong($"covers {total} pixels, but the picture has {pixels}");
    }

    private void NoteSize(JsonPlace place, JsonPlace width, JsonPlace height)
    {
        if (!width.Exists || !height.Exists)
        {
            return;
        }

        InputLimits.CheckSize(root.File, width.Whole, height.Whole);
        var (firstWidth, firstHeight) = size ??= ((int)width.Whole, (int)height.Whole);
        if (firstWidth != width.Whole || firstHeight != height.Whole)
        {
            throw place.Wrong(
                $"is {width.Whole} wide and {height.Whole} high, but the video is {firstWidth} wide and {firstHeight} high");
        }
    }

    /// <summary>The file's own ids where a stream can hold them all.</summary>
    private Dictionary<string, int> AssignIds()
    {
        var ids = categoryOfTrack.Keys.ToDictionary(
            track => track, track => ushort.TryParse(track, CultureInfo.InvariantCulture, out ushort id) ? id : 0);
        if (!ids.ContainsValue(0))
        {
            return ids;
        }

        if (ids.Count > ushort.MaxValue)
        {
            throw new UnsupportedException($"{root.File} has {ids.Count} objects, which passes the limit of {ushort.MaxValue}.");
        }

        options.OnWarning?.Invoke(
            $"{root.File}: not every id is from 1 to {ushort.MaxValue}, so objects are numbered from 1 in the ids' order.");
        return ids.Keys.Order(NaturalOrder.Comparer).Index().ToDictionary(key => key.Item, key => key.Index + 1);
    }
}
