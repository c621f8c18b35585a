using ObjectCodec.Media;

namespace ObjectCodec.Benchmarks;

/// <summary>Brings any footage to 8-bit 4:2:0 through FFmpeg, so that every codec and experiment sees the same samples.</summary>
internal static class Footage
{
    /// <summary>A short name for a video file or a folder of images.</summary>
    public static string Name(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        string name = Path.GetFileNameWithoutExtension(path);
        return name is "frames" or "video" ? Path.GetFileName(Path.GetDirectoryName(path)!) : name;
    }

    /// <summary>Reads up to <paramref name="frames"/> pictures, after an FFmpeg filter if there is one.</summary>
    public static List<Picture> Load(string path, int frames, string? filter = null)
    {
        using var video = new MemoryStream();
        ExternalProgram.Ffmpeg.Run(Conversion(path, frames, filter, "-"), video);
        video.Position = 0;
        return [.. Read(video, path)];
    }

    /// <summary>Writes the pictures that <see cref="Load"/> would read as a Y4M file.</summary>
    public static void Convert(string path, int frames, string? filter, string y4m) =>
        ExternalProgram.Ffmpeg.Run(Conversion(path, frames, filter, y4m));

    /// <summary>Reads an 8-bit 4:2:0 Y4M file, one picture at a time.</summary>
    public static IEnumerable<Picture> Read(string y4m)
    {
        using var file = File.OpenRead(y4m);
        foreach (var picture in Read(file, y4m))
        {
            yield return picture;
        }
    }

    /// <summary>The pictures get no tags, since each codec's decoder writes its own.</summary>
    private static IEnumerable<Picture> Read(Stream y4m, string name)
    {
        using var reader = VideoReader.Open(y4m, name);
        var format = new VideoFormat(reader.Format.Width, reader.Format.Height);
        for (Picture picture; reader.Read(picture = new Picture(format));)
        {
            yield return picture;
        }
    }

    private static string[] Conversion(string path, int frames, string? filter, string output) =>
    [
        "-flags", "+bitexact", "-idct", "simple", .. Input(Path.GetFullPath(path)), "-frames:v", $"{frames}",
        "-fps_mode", "passthrough",
        "-vf", $"{filter ?? "null"},scale=out_range=tv:flags=bicubic+accurate_rnd+bitexact,setsar=1",
        "-pix_fmt", "yuv420p", "-f", "yuv4mpegpipe", output,
    ];

    private static string[] Input(string path)
    {
        if (File.Exists(path))
        {
            return ["-i", path];
        }

        string first =
            (Directory.Exists(path) ? Directory.EnumerateFiles(path).Order(StringComparer.Ordinal).FirstOrDefault() : null)
            ?? throw new InvalidInputException($"{path} is neither a video nor a folder of images.");
        return ["-pattern_type", "glob", "-r", "25", "-i", Path.Combine(path, "*" + Path.GetExtension(first))];
    }
}
