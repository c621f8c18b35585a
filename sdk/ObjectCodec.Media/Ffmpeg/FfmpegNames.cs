using ObjectCodec.Bitstream;

namespace ObjectCodec.Media;

/// <summary>What ffmpeg calls pixel formats and colour tags.</summary>
internal static class FfmpegNames
{
    // Each list is indexed by the code point of ITU-T H.273.
    public static readonly string?[] Matrices =
    [
        "gbr", "bt709", null, null, "fcc", "bt470bg", "smpte170m", "smpte240m", "ycgco", "bt2020nc", "bt2020c", "smpte2085",
        "chroma-derived-nc", "chroma-derived-c", "ictcp",
    ];

    public static readonly string?[] Primaries =
    [
        null, "bt709", null, null, "bt470m", "bt470bg", "smpte170m", "smpte240m", "film", "bt2020", "smpte428", "smpte431",
        "smpte432",
    ];

    public static readonly string?[] Transfers =
    [
        null, "bt709", null, null, "bt470m", "bt470bg", "smpte170m", "smpte240m", "linear", "log100", "log316", "iec61966-2-4",
        "bt1361e", "iec61966-2-1", "bt2020-10", "bt2020-12", "smpte2084", "smpte428", "arib-std-b67",
    ];

    public static byte CodeOf(string?[] names, string name) =>
        Array.IndexOf(names, name) is >= 0 and int code ? (byte)code : ColorCodes.Unspecified;

    /// <summary>RGB travels packed, since ffmpeg's way from packed to planar RGB is not always exact.</summary>
    public static bool IsPacked(VideoFormat format) =>
        format.Layout == PixelLayout.Rgb || format is { Layout: PixelLayout.Gray, HasAlpha: true };

    public static string PixelFormat(VideoFormat format)
    {
        bool isDeep = format.BitDepth > 8;
        string depth = isDeep ? $"{format.BitDepth}le" : "", family = format.HasAlpha ? "yuva" : "yuv";
        return (format.Layout, format.HasAlpha) switch
        {
            (PixelLayout.Rgb, true) => isDeep ? "rgba64le" : "rgba",
            (PixelLayout.Rgb, false) => isDeep ? "rgb48le" : "rgb24",
            (PixelLayout.Gray, true) => isDeep ? "ya16le" : "ya8",
            (PixelLayout.Gray, false) => $"gray{depth}",
            (PixelLayout.Yuv420, _) => $"{family}420p{depth}",
            (PixelLayout.Yuv422, _) => $"{family}422p{depth}",
            _ => $"{family}444p{depth}",
        };
    }
}
