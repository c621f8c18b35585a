using System.Globalization;
using System.Text.RegularExpressions;
using ObjectCodec.Bitstream;

namespace ObjectCodec.Media;

/// <summary>
/// What ffmpeg finds in a file, taken from its report on the first decoded picture. That needs no ffprobe, and describes the
/// pictures as they will come, after any rotation.
/// </summary>
/// <param name="Format">The format that holds the pictures.</param>
/// <param name="Arguments">The arguments that write them all to standard output.</param>
/// <param name="IsTooDeep">Whether ffmpeg will round planar samples to 12 bits.</param>
internal sealed partial record FfmpegProbe(VideoFormat Format, string[] Arguments, bool IsTooDeep)
{
    public static FfmpegProbe Run(string executable, string path)
    {
        // A playlist under a video's name must not make ffmpeg reach the network.
        string[] input = ["-protocol_whitelist", "file", "-i", FfmpegProcess.FileArgument(path), "-map", "0:V:0"];
        string log = Report(executable, input, path);
        if (VpxDecoder().Match(log) is { Success: true } vpx && AlphaMode().IsMatch(log))
        {
            // The built-in VP8 and VP9 decoders drop alpha without a word.
            input = ["-c:v", vpx.Groups[1].Value == "8" ? "libvpx" : "libvpx-vp9", .. input];
            log = Report(executable, input, path);
        }

        var picture = FirstPicture().Match(log).Groups;
        string stored = picture["format"].Value;
        InputLimits.CheckSize(path, Number(picture["width"]), Number(picture["height"]));
        var (layout, depth) = Sampling(stored);
        var rate = FrameRate().Match(log).Groups;
        var format = new VideoFormat(Number(picture["width"]), Number(picture["height"]))
        {
            Layout = layout,
            BitDepth = depth <= 8 ? 8 : depth <= 10 ? 10 : 12,
            HasAlpha = WithAlpha().IsMatch(stored),
            FrameRate = Ratio(rate[1], rate[2]) ?? new Rational(25, 1),
            PixelAspect = Ratio(picture["across"], picture["down"]) ?? default,
            FieldOrder = picture["scan"].Value switch { "T" => FieldOrder.TopFirst, "B" => FieldOrder.BottomFirst, _ => default },
            Color = ColorOf(log, stored, layout),
        };

        // Asking for yuv in place of yuvj would squeeze the range.
        string wanted = FfmpegNames.PixelFormat(format);
        wanted = stored.StartsWith("yuvj", StringComparison.Ordinal) ? wanted.Insert(3, "j") : wanted;

        // Widely spaced timestamps that pass through untouched: no picture is repeated or dropped, whatever the file's own
        // timing.
        string timing = Number(LibraryVersion().Match(log).Groups[1]) is > 0 and < 60 ? "-vsync" : "-fps_mode";
        string[] output = ["-vf", "setpts=N*60/TB", timing, "passthrough", "-pix_fmt", wanted, "-f", "rawvideo", "pipe:1"];
        return new FfmpegProbe(format, ["-v", "error", .. input, .. output], depth > 12 && !FfmpegNames.IsPacked(format));
    }

    private static string Report(string executable, string[] input, string path)
    {
        using var ffmpeg = new FfmpegProcess(
            executable, ["-v", "level+verbose", .. input, "-frames:v", "1", "-vf", "showinfo", "-f", "null", "-"]);
        string log = ffmpeg.Finish().Log;
        return FirstPicture().IsMatch(log) ? log : throw new InvalidInputException(
            $"{path}: ffmpeg finds no video that it can decode. " +
            FfmpegProcess.Cause(string.Join('\n', Complaint().Matches(log).Select(line => line.Groups[1].Value))));
    }

    private static (PixelLayout Layout, int Depth) Sampling(string stored)
    {
        bool Has(params string[] parts) => parts.Any(part => stored.Contains(part, StringComparison.Ordinal));
        var layout = Has("rgb", "bgr", "gbr", "pal", "bayer", "xyz") ? PixelLayout.Rgb
            : Has("gray", "mono", "ya8", "ya16") ? PixelLayout.Gray
            : Has("420", "nv12", "nv21", "p01") ? PixelLayout.Yuv420
            : Has("422", "nv16", "nv20", "p21", "y21") ? PixelLayout.Yuv422 : PixelLayout.Yuv444;
        int depth = Has("48", "64", "f32", "f16") ? 16 : Math.Max(8, Number(Depth().Match(stored).Groups[1]));
        return (layout, depth);
    }

    private static ColorDescription ColorOf(string log, string stored, PixelLayout layout)
    {
        string Tag(string key) =>
            ColorTag().Matches(log).FirstOrDefault(tag => tag.Groups[1].Value == key)?.Groups[2].Value ?? "";
        bool isFull = Tag("range") == "pc" || layout == PixelLayout.Rgb || stored.StartsWith("yuvj", StringComparison.Ordinal)
            || (layout == PixelLayout.Gray && Tag("range") != "tv");
        byte matrix = FfmpegNames.CodeOf(FfmpegNames.Matrices, Tag("space"));
        return new ColorDescription
        {
            Range = isFull ? ColorRange.Full : Tag("range") == "tv" ? ColorRange.Limited : ColorRange.Unspecified,
            Matrix = layout == PixelLayout.Rgb ? ColorCodes.Identity
                : matrix == ColorCodes.Identity ? ColorCodes.Unspecified : matrix,
            Primaries = FfmpegNames.CodeOf(FfmpegNames.Primaries, Tag("primaries")),
            Transfer = FfmpegNames.CodeOf(FfmpegNames.Transfers, Tag("trc")),
            Siting = Siting().Match(log).Groups[1].Value switch
            {
                "left" => ChromaSiting.Left,
                "topleft" => ChromaSiting.TopLeft,
                _ => ChromaSiting.Center,
            },
        };
    }

    private static int Number(Group digits) =>
        int.TryParse(digits.ValueSpan, CultureInfo.InvariantCulture, out int value) ? value : 0;

    private static Rational? Ratio(Group above, Group below) =>
        Number(above) > 0 && Number(below) > 0 ? new Rational(Number(above), Number(below)) : null;

    [GeneratedRegex(
        @"^\[Parsed_showinfo.* fmt:(?<format>\w+) .*sar:(?<across>\d+)/(?<down>\d+) s:(?<width>\d+)x(?<height>\d+) i:(?<scan>\w)",
        RegexOptions.Multiline)]
    private static partial Regex FirstPicture();

    [GeneratedRegex(@"config in time_base: \S+ frame_rate: (\d+)/(\d+)")]
    private static partial Regex FrameRate();

    [GeneratedRegex(@"\bcolor_(range|space|primaries|trc):([\w-]+)")]
    private static partial Regex ColorTag();

    [GeneratedRegex(@"Stream #0:.*Video: .*[( ](left|center|topleft)\)")]
    private static partial Regex Siting();

    [GeneratedRegex(@"Stream #0:\d+ -> #0:0 \(vp([89]) ")]
    private static partial Regex VpxDecoder();

    [GeneratedRegex(@"alpha_mode\s*: 1", RegexOptions.IgnoreCase)]
    private static partial Regex AlphaMode();

    [GeneratedRegex("^(yuva|ayuv|vuya|ya|rgba|bgra|argb|abgr|gbrap|pal8)")]
    private static partial Regex WithAlpha();

    [GeneratedRegex("(9|10|12|14|16)[lb]e$")]
    private static partial Regex Depth();

    [GeneratedRegex(@"libavformat\s+(\d+)\.")]
    private static partial Regex LibraryVersion();

    [GeneratedRegex(@"\[(?:error|fatal)\] (.*)")]
    private static partial Regex Complaint();
}
