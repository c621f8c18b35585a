using System.Text.Encodings.Web;
using System.Text.Json;

namespace ObjectCodec.Media;

/// <summary>
/// Writes COCO or YouTube-VIS JSON. Run lengths are held until the end, since YouTube-VIS lists them object by object.
/// </summary>
internal sealed class RleSink(string path, int width, int height, MaskWriterOptions options) : IObjectMaskSink
{
    private const string Unnamed = "object";

    private readonly OutputStream file = new(path, options.Overwrite);
    private readonly List<Entry> entries = [];
    private readonly SortedDictionary<int, string> names = [];
    private readonly bool isCoco = options.Kind == MaskFileKind.Coco;
    private int frames;

    public void Write(int id, string? name, ReadOnlySpan<byte> mask)
    {
        var counts = RunLengths.Measure(mask, width);
        var (area, box) = RunLengths.Extent(counts, height);
        if (area > 0)
        {
            names[id] = name ?? Unnamed;
            entries.Add(new Entry(frames, id, RunLengths.Format(counts), area, box));
        }
    }

    public void EndPicture() => frames++;

    public void Finish(Publication publication)
    {
        var categories = names.Values.Distinct().Index().ToDictionary(name => name.Item, name => name.Index + 1);
        using (var json = new Utf8JsonWriter(
            file, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            WriteObjects(json, "categories", categories, category =>
            {
                json.WriteNumber("id", category.Value);
                json.WriteString("name", category.Key);
            });
            if (isCoco)
            {
                WriteCoco(json, categories);
            }
            else
            {
                WriteYouTubeVis(json, categories);
            }

            json.WriteEndObject();
        }

        file.Write("\n"u8);
        ((IOutput)file).Finish(publication);
    }

    public void Dispose() => file.Dispose();

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }

    private static void WriteObjects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers) =>
        WriteList(json, name, items, item =>
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        });

    private static void WriteNumbers(Utf8JsonWriter json, params int[] numbers)
    {
        json.WriteStartArray();
        Array.ForEach(numbers, json.WriteNumberValue);
        json.WriteEndArray();
    }

    private string FileName(int frame) => $"{options.FirstNumber + frame:D5}.png";

    private void WriteCoco(Utf8JsonWriter json, Dictionary<string, int> categories)
    {
        WriteObjects(json, "images", Enumerable.Range(0, frames), frame =>
        {
            WriteIdAndSize(json, frame + 1);
            json.WriteString("file_name", FileName(frame));
        });
        WriteObjects(json, "annotations", entries.Index(), item =>
        {
            var (index, entry) = item;
            json.WriteNumber("id", index + 1);
            json.WriteNumber("image_id", entry.Frame + 1);
            json.WriteNumber("track_id", entry.Id);
            json.WriteNumber("category_id", categories[names[entry.Id]]);
            json.WriteNumber("iscrowd", 0);
            json.WriteNumber("area", entry.Area);
            WriteList(json, "bbox", entry.Box, json.WriteNumberValue);
            json.WritePropertyName("segmentation");
            WriteMask(json, entry);
        });
    }

    private void WriteYouTubeVis(Utf8JsonWriter json, Dictionary<string, int> categories)
    {
        WriteObjects(json, "videos", [1], id =>
        {
            WriteIdAndSize(json, id);
            json.WriteNumber("length", frames);
            WriteList(json, "file_names", Enumerable.Range(0, frames).Select(FileName), json.WriteStringValue);
        });
        WriteObjects(json, "annotations", entries.GroupBy(entry => entry.Id).OrderBy(track => track.Key), track =>
        {
            var byFrame = track.ToDictionary(entry => entry.Frame);
            void PerPicture(string name, Action<Entry> write) => WriteList(json, name, Enumerable.Range(0, frames), frame =>
            {
                if (byFrame.TryGetValue(frame, out var entry))
                {
                    write(entry);
                }
                else
                {
                    json.WriteNullValue();
                }
            });
            WriteIdAndSize(json, track.Key);
            json.WriteNumber("video_id", 1);
            json.WriteNumber("category_id", categories[names[track.Key]]);
            json.WriteNumber("iscrowd", 0);
            PerPicture("segmentations", entry => WriteMask(json, entry));
            PerPicture("areas", entry => json.WriteNumberValue(entry.Area));
            PerPicture("bboxes", entry => WriteNumbers(json, entry.Box));
        });
    }

    private void WriteIdAndSize(Utf8JsonWriter json, int id)
    {
        json.WriteNumber("id", id);
        json.WriteNumber("width", width);
        json.WriteNumber("height", height);
    }

    private void WriteMask(Utf8JsonWriter json, Entry entry)
    {
        json.WriteStartObject();
        WriteList(json, "size", [height, width], json.WriteNumberValue);
        json.WriteString("counts", entry.Counts);
        json.WriteEndObject();
    }

    private sealed record Entry(int Frame, int Id, string Counts, int Area, int[] Box);
}
