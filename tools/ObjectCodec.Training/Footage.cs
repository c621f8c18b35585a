using ObjectCodec.Core;
using ObjectCodec.Media;

namespace ObjectCodec.Training;

/// <summary>Runs the encoder over footage and keeps its decisions. One thread each keeps their order repeatable.</summary>
internal sealed class Footage(int pictures, MaskReaderOptions maskOptions)
{
    /// <summary>The ways to flip and transpose a picture.</summary>
    public const int Orientations = 8;

    public IEnumerable<DecisionLog> EncodeClip(string clip, EncoderOptions options, Func<ContextModel, bool> wanted)
    {
        string[] paths = Path.Exists(clip) ? [clip] : clip.Split('=', 2);
        if (paths.Contains(""))
        {
            throw new InvalidInputException($"The clip '{clip}' must be VIDEO or VIDEO=MASKS.");
        }

        using var video = VideoReader.Open(paths[0]);
        using var masks = paths.Length > 1 ? MaskReader.Open(paths[1], maskOptions) : null;
        masks?.CheckMatches(video);
        var picture = new Picture(video.Format);
        var labels = masks is null ? null : new LabelMap(masks.Width, masks.Height);
        var recorder = new DecisionRecorder(wanted);
        using var encoder = new VideoEncoder(Stream.Null, video.Format, options with { Threads = 1, Observer = recorder });
        for (int i = 0; i < pictures && video.Read(picture) && (masks?.Read(labels!) ?? true); i++)
        {
            encoder.Write(picture, labels);
        }

        encoder.Finish();
        return recorder.Logs;
    }

    public List<LabelMap> ReadMasks(string path)
    {
        using var reader = MaskReader.Open(path, maskOptions);
        var labels = new LabelMap(reader.Width, reader.Height);
        var maps = new List<LabelMap>();
        while (maps.Count < pictures && reader.Read(labels))
        {
            maps.Add(labels.Clone());
        }

        return maps;
    }

    /// <summary>
    /// Encodes masks in several orientations, the first of them with the background, for the shape model alone.
    /// </summary>
    public static List<DecisionLog> EncodeMasks(List<LabelMap> maps, int orientations)
    {
        var logs = new List<DecisionLog>();
        for (int orientation = 0; orientation < orientations; orientation++)
        {
            bool transpose = (orientation & 1) != 0;
            var turned = transpose ? new LabelMap(maps[0].Height, maps[0].Width) : new LabelMap(maps[0].Width, maps[0].Height);
            var format = new VideoFormat(turned.Width, turned.Height) { Layout = PixelLayout.None };
            var recorder = new DecisionRecorder(model => model == ShapeContexts.Model);
            var options = new EncoderOptions { Threads = 1, Observer = recorder, DropBackground = orientation > 0 };
            using var encoder = new VideoEncoder(Stream.Null, format, options);
            foreach (var map in maps)
            {
                Orient(map, turned, transpose, flipX: (orientation & 2) != 0, flipY: (orientation & 4) != 0);
                encoder.Write(turned);
            }

            encoder.Finish();
            logs.AddRange(recorder.Logs);
        }

        return logs;
    }

    private static void Orient(LabelMap source, LabelMap target, bool transpose, bool flipX, bool flipY)
    {
        ReadOnlySpan<ushort> labels = source.Ids;
        for (int y = 0; y < target.Height; y++)
        {
            var row = target.Row(flipY ? target.Height - 1 - y : y);
            for (int x = 0; x < row.Length; x++)
            {
                row[flipX ? row.Length - 1 - x : x] = labels[transpose ? (x * source.Width) + y : (y * source.Width) + x];
            }
        }
    }
}
