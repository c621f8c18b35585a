using System.Globalization;
using System.Text;

namespace ObjectCodec.Benchmarks;

/// <summary>Brings any footage to 8-bit 4:2:0 through FFmpeg, so that every codec and experiment sees the same samples.</summary>
internal static class Footage
{
    private const string FrameMarker = "FRAME\n";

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
        return [.. Read(video)];
    }

    /// <summary>Writes the pictures that <see cref="Load"/> would read as a Y4M file.</summary>
    public static void Convert(string path, int frames, string? filter, string y4m) =>
        ExternalProgram.Ffmpeg.Run(Conversion(path, frames, filter, y4m));

    /// <summary>Reads an 8-bit 4:2:0 Y4M file, one picture at a time.</summary>
    public static IEnumerable<Picture> Read(string y4m)
    {
        using var file = File.OpenRead(y4m);
        foreach (var picture in Read(file))
        {
            yield return picture;
        }
    }

    private static IEnumerable<Picture> Read(Stream y4m)
    {
        var header = new StringBuilder();
        for (int next; (next = y4m.ReadByte()) is not ('\n' or -1);)
        {
            header.Append((char)next);
        }

        int Tag(char name) =>
            int.Parse(header.ToString().Split(' ').First(tag => tag[0] == name)[1..], CultureInfo.InvariantCulture);
        var format = new VideoFormat(Tag('W'), Tag('H'));
        var bytes =
            new byte[FrameMarker.Length + (format.Width * format.Height) + (2 * format.PlaneWidth(1) * format.PlaneHeight(1))];
        while (y4m.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length)
        {
            var picture = new Picture(format);
            for (int plane = 0, at = FrameMarker.Length; plane < 3; plane++)
            {
                foreach (ref ushort sample in picture.Plane(plane))
                {
                    sample = bytes[at++];
                }
            }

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
