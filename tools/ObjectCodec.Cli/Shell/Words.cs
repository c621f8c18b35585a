namespace ObjectCodec.Cli;

/// <summary>How figures and users' text are shown.</summary>
internal static class Words
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string BitRate(long bytes, long pictures, VideoFormat format) =>
        $"{(pictures == 0 ? 0 : 8 * bytes * format.FrameRate.Value / pictures / 1000):N1} kbit/s";

    public static string Duration(double seconds) =>
        (long)Math.Ceiling(seconds) is var whole && whole >= 3600 ? $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}"
            : $"{whole / 60}:{whole % 60:00}";

    public static string Decibels(double psnr) => double.IsNaN(psnr) ? "-" : double.IsInfinity(psnr) ? "inf" : $"{psnr:0.00}";

    public static string Sampling(VideoFormat format) => format.Layout == PixelLayout.None ? "masks alone"
        : $"{Name(format.Layout)}{(format.HasAlpha ? " with alpha" : "")}, {format.BitDepth} bits";

    /// <summary>Spells an enumerated value as the command line does: GridMesh is grid-mesh.</summary>
    public static string Name(Enum value) => string.Concat(value.ToString().Select((letter, index) =>
        char.IsUpper(letter) ? $"{(index > 0 ? "-" : "")}{char.ToLowerInvariant(letter)}" : $"{letter}"));

    /// <summary>Names come from files and streams, so their control characters must not reach a terminal.</summary>
    public static string Printable(string text) => !text.Any(char.IsControl) ? text
        : string.Concat(text.Select(letter => char.IsControl(letter) ? $"\\x{(int)letter:x2}" : $"{letter}"));
}
