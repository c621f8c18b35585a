using System.Globalization;
using ObjectCodec.Bitstream;

namespace ObjectCodec.Media;

/// <summary>The first line of a YUV4MPEG2 file.</summary>
internal static class Y4mHeader
{
    public const string Magic = "YUV4MPEG2";

    // Y4M has no tags for these, and readers skip X tags that they do not know.
    private const string CodePointsTag = "XCICP=";
    private const string SitingTag = "XLOC=";

    /// <summary>FFmpeg 5 refuses a longer line.</summary>
    private const int PortableLength = 95;

    public static VideoFormat Parse(string line, string name)
    {
        string[] tags = line[Magic.Length..].Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries);
        string? Tag(string key) => Array.FindLast(tags, tag => tag.StartsWith(key, StringComparison.Ordinal))?[key.Length..];
        InvalidInputException Bad(string key) => new($"{name}: the Y4M header has {(Tag(key) is { } value
            ? $"a tag that is not valid: {key}{value}" : $"no {key} tag")}.");
        long Side(string key) => long.TryParse(Tag(key), CultureInfo.InvariantCulture, out long side) ? side : throw Bad(key);
        Rational? Ratio(string key) => Tag(key)?.Split(':') switch
        {
            null => null,
            [var a, var b] when TryCount(a, out int above) && TryCount(b, out int below) =>
                above == 0 || below == 0 ? null : new Rational(above, below),
            _ => throw Bad(key),
        };

        long width = Side("W"), height = Side("H");
        InputLimits.CheckSize(name, width, height);
        var format = WithSampling(new VideoFormat((int)width, (int)height), Tag("C") ?? Tag("XYSCSS=") ?? "420jpeg", name);
        var color = format.Color with
        {
            Range = Tag("XCOLORRANGE=") switch { "FULL" => ColorRange.Full, "LIMITED" => ColorRange.Limited, _ => default },
            Siting = TryCount(Tag(SitingTag), out int siting) && siting <= (int)ChromaSiting.TopLeft
                ? (ChromaSiting)siting : format.Color.Siting,
        };
        if (Tag(CodePointsTag)?.Split('/') is [var p, var t, var m]
            && byte.TryParse(p, out byte primaries) && byte.TryParse(t, out byte transfer) && byte.TryParse(m, out byte matrix))
        {
            color = color with { Primaries = primaries, Transfer = transfer, Matrix = matrix };
        }

        return format with
        {
            FrameRate = Ratio("F") ?? format.FrameRate,
            PixelAspect = Ratio("A") ?? default,
            Color = color,
            FieldOrder = Tag("I") switch
            {
                null or "p" => FieldOrder.Progressive,
                "t" => FieldOrder.TopFirst,
                "b" => FieldOrder.BottomFirst,
                "m" or "?" => FieldOrder.Unknown,
                _ => throw Bad("I"),
            },
        };
    }

    public static string Format(VideoFormat format)
    {
        var color = format.Color;
        string sampling = SamplingTag(format);
        string line = $"{Magic} W{format.Width} H{format.Height} F{format.FrameRate} I{"ptb?"[(int)format.FieldOrder]} " +
            $"A{format.PixelAspect} C{sampling}" +
            color.Range switch { ColorRange.Full => " XCOLORRANGE=FULL", ColorRange.Limited => " XCOLORRANGE=LIMITED", _ => "" };
        void AddIfRoom(string tag) => line += line.Length + 1 + tag.Length <= PortableLength ? $" {tag}" : "";
        if (color is not { Primaries: ColorCodes.Unspecified, Transfer: ColorCodes.Unspecified, Matrix: ColorCodes.Unspecified })
        {
            AddIfRoom($"{CodePointsTag}{color.Primaries}/{color.Transfer}/{color.Matrix}");
        }

        if (format.Layout is PixelLayout.Yuv420 or PixelLayout.Yuv422
            && color.Siting != WithSampling(format, sampling, "").Color.Siting)
        {
            AddIfRoom($"{SitingTag}{(int)color.Siting}");
        }

        return line + "\n";
    }

    private static bool TryCount(string? text, out int value) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value);

    private static string SamplingTag(VideoFormat format) => (format.Layout, format.BitDepth) switch
    {
        _ when format.HasAlpha => "444alpha",
        (PixelLayout.Gray, 8) => "mono",
        (PixelLayout.Gray, int depth) => $"mono{depth}",
        (PixelLayout.Yuv420, 8) =>
            format.Color.Siting switch { ChromaSiting.Left => "420mpeg2", ChromaSiting.TopLeft => "420paldv", _ => "420jpeg" },
        (var layout, int depth) => layout switch { PixelLayout.Yuv420 => "420", PixelLayout.Yuv422 => "422", _ => "444" }
            + (depth > 8 ? $"p{depth}" : ""),
    };

    private static VideoFormat WithSampling(VideoFormat format, string tag, string name)
    {
        string sampling = tag.ToLowerInvariant();
        var layout = sampling switch
        {
            "420" or "420jpeg" or "420mpeg2" or "420paldv" or "420p" or "420p8" or "420p10" or "420p12" => PixelLayout.Yuv420,
            "422" or "422p" or "422p8" or "422p10" or "422p12" => PixelLayout.Yuv422,
            "444" or "444alpha" or "444p" or "444p8" or "444p10" or "444p12" => PixelLayout.Yuv444,
            "mono" or "mono8" or "mono10" or "mono12" => PixelLayout.Gray,
            _ => throw new UnsupportedException(
                $"{name}: the Y4M sampling C{tag} is not supported. Convert it to mono, 420, 422 or 444 at 8, 10 or 12 bits."),
        };
        int depth = sampling[^2..] switch { "10" => 10, "12" => 12, _ => 8 };
        var siting = sampling == "420paldv" ? ChromaSiting.TopLeft
            : sampling == "420mpeg2" || layout == PixelLayout.Yuv422 || (layout == PixelLayout.Yuv420 && depth > 8)
                ? ChromaSiting.Left : ChromaSiting.Center;
        var color = new ColorDescription { Siting = siting };
        return format with { Layout = layout, BitDepth = depth, HasAlpha = sampling == "444alpha", Color = color };
    }
}
