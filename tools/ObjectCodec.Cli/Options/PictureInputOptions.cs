using System.CommandLine;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>How to read video and images.</summary>
internal sealed class PictureInputOptions(ToolCommand command)
{
    public const string Layouts = "yuv420|yuv422|yuv444|rgb|gray";

    private readonly Option<string> size = command.AddValue("--size", "WxH", "The size of raw YUV input");

    private readonly Option<string> layout = command.AddValue(
        "--layout", Layouts, "The layout of raw input, or the one to convert other input to");

    private readonly Option<string> depth = command.AddValue(
        "--depth", "8|10|12", "The bit depth of raw input, or the one to convert other input to");

    private readonly Option<string> fps =
        command.AddValue("--fps", "RATE", "The frame rate; images and raw input otherwise get 25");

    private readonly Option<string> matrix = command.AddValue(
        "--matrix", "bt601|bt709|bt2020", "The matrix that YUV input uses, or the one to convert RGB with");

    private readonly Option<string> range = command.AddValue(
        "--range", "limited|full", "The range that YUV input has, or the one to convert RGB to");

    private readonly Option<string> alphaThreshold = command.AddValue(
        "--alpha-threshold", "N", "Make alpha within N of 0 or 255 exactly transparent or opaque");

    private readonly Option<bool> noAlpha = command.AddFlag("--no-alpha", "Blend the input over black and drop its alpha");

    public VideoReaderOptions Read(OptionValues args, Terminal terminal)
    {
        var options = new VideoReaderOptions
        {
            Layout = args.Has(layout) ? args.Choice<PixelLayout>(layout) : null,
            BitDepth = args.Depth(depth),
            FrameRate = args.FrameRate(fps),
            Matrix = args.Has(matrix) ? (byte?)args.Choice(matrix, ("bt601", 6), ("bt709", 1), ("bt2020", 9)) : null,
            Range = args.Has(range) ? args.Choice<ColorRange>(range) : null,
            AlphaThreshold = args.Number(alphaThreshold, 0, 127),
            DropAlpha = args.Has(noAlpha),
            OnWarning = terminal.Warn,
        };
        if (args.Size(size) is not var (width, height))
        {
            return options;
        }

        var raw =
            new VideoFormat(width, height) { Layout = options.Layout ?? PixelLayout.Yuv420, BitDepth = options.BitDepth ?? 8 };
        return options with { RawFormat = raw };
    }
}
