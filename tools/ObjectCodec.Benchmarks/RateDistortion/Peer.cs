namespace ObjectCodec.Benchmarks;

/// <summary>Another codec, as FFmpeg runs it.</summary>
/// <param name="Name">Its name in tables.</param>
/// <param name="Settings">FFmpeg's options, of which the last takes the quality level.</param>
/// <param name="Container">The leanest file format that holds it.</param>
/// <param name="Levels">The quality levels of its curve.</param>
internal sealed record Peer(string Name, string Settings, string Container, int[] Levels)
{
    private const string Vp9Settings = "-c:v libvpx-vp9 -cpu-used 2 -b:v 0 -crf";
    private static readonly int[] Vp9Levels = [8, 20, 34, 48, 60];

    // The encoders' notes of their own settings are left out, since they would weigh on a short clip.
    public static Peer[] Rectangular { get; } =
    [
        new("MPEG-4 part 2", "-c:v mpeg4 -g 300 -bf 2 -flags +mv4+aic -mbd rd -cmp 2 -subcmp 2 -trellis 1 -q:v", "m4v",
            [2, 3, 6, 12, 24]),
        new("x264", "-c:v libx264 -bsf:v filter_units=remove_types=6 -preset medium -tune psnr -crf", "h264",
            [14, 20, 26, 32, 38, 44]),
        new("x265", "-c:v libx265 -x265-params info=0:log-level=none -preset medium -tune psnr -crf", "hevc",
            [13, 19, 25, 31, 37, 43]),
        new("VP9", Vp9Settings, "ivf", Vp9Levels),
        new("SVT-AV1", "-c:v libsvtav1 -preset 6 -crf", "obu", [8, 20, 34, 48, 62]),
    ];

    /// <summary>VP9 with the mask as a second, lossy stream in the same WebM file.</summary>
    public static Peer Vp9Alpha { get; } = new("VP9 alpha", Vp9Settings, "webm", Vp9Levels);

    /// <summary>Encodes at one level and decodes the colours again. Returns the stream's size.</summary>
    public long RoundTrip(string[] input, int level, string stream, string decoded)
    {
        ExternalProgram.Ffmpeg.Run([.. input, "-threads", "1", .. Settings.Split(' '), $"{level}", "-f", Container, stream]);
        ExternalProgram.Ffmpeg.Run(["-f", Container, "-i", stream, "-fps_mode", "passthrough", "-pix_fmt", "yuv420p", decoded]);
        return new FileInfo(stream).Length;
    }
}
