using ObjectCodec.Media;

namespace ObjectCodec.Benchmarks;

/// <summary>A clip's true labels, a byte per pixel.</summary>
internal static class Masks
{
    private const int Void = 255;

    /// <summary>
    /// Reads grey values or palette indices. As in DAVIS, 255 beside other labels marks unsure pixels, which become background.
    /// </summary>
    public static List<byte[]> Load(string path, List<Picture> video)
    {
        using var reader = MaskReader.Open(path, new MaskReaderOptions { Meaning = LabelMeaning.Values });
        if ((reader.Width, reader.Height) != (video[0].Format.Width, video[0].Format.Height) || reader.FrameCount < video.Count)
        {
            throw new InvalidInputException($"The masks in {path} differ from their video in size or number.");
        }

        var labels = new LabelMap(reader.Width, reader.Height);
        List<byte[]> masks = [];
        while (masks.Count < video.Count && reader.Read(labels))
        {
            masks.Add(labels.Ids.ContainsAnyExceptInRange((ushort)0, byte.MaxValue)
                ? throw new InvalidInputException($"{path} has labels above 255, which the other codecs' masks cannot hold.")
                : Array.ConvertAll(labels.Ids.ToArray(), label => (byte)label));
        }

        if (masks.Exists(mask => mask.AsSpan().ContainsAnyExcept((byte)0, (byte)Void)))
        {
            masks.ForEach(mask => mask.AsSpan().Replace((byte)Void, (byte)0));
        }

        return masks;
    }

    /// <summary>Writes labels as grey PNG files in a new folder, and returns the pattern of their names.</summary>
    public static string Save(IEnumerable<byte[]> masks, VideoFormat format, string folder)
    {
        string raw = folder + ".gray", pattern = Path.Combine(Directory.CreateDirectory(folder).FullName, "%05d.png");
        using (var file = File.Create(raw))
        {
            foreach (byte[] mask in masks)
            {
                file.Write(mask);
            }
        }

        ExternalProgram.Ffmpeg.Run(
            ["-f", "rawvideo", "-pix_fmt", "gray", "-s", $"{format.Width}x{format.Height}", "-i", raw, pattern]);
        File.Delete(raw);
        return pattern;
    }
}
