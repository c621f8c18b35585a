using System.CommandLine;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>Where masks are and how to read them.</summary>
internal sealed class MaskInputOptions(ToolCommand command)
{
    public Option<string> Masks { get; } = command.AddValue(
        "--masks", "PATH", "Label images (folder or pattern), a folder of masks per object, or COCO or YouTube-VIS JSON");

    private Option<string[]> Ignored { get; } =
        command.AddValues("--ignore-label", "ID,...", "Fold these labels into the background");

    private Option<string> Threshold { get; } = command.AddValue(
        "--mask-threshold", "N", "Make one object of mask pixels of N (1 to 255) or brighter, for JPEG or anti-aliased masks");

    private Option<string> Meaning { get; } = command.AddValue(
        "--labels", "values|colors", "Take every stored value, or every colour, of the label images as an object");

    private Option<string> VideoId { get; } =
        command.AddValue("--video-id", "ID", "The video to take from JSON that has several");

    public MaskReader? Open(OptionValues args, Terminal terminal)
    {
        args.RequireFor(Masks, Ignored, Threshold, Meaning, VideoId);
        args.AllowOneOf(Threshold, Meaning);
        return args.Text(Masks) is not { } path ? null : MaskReader.Open(path, new MaskReaderOptions
        {
            IgnoredLabels = [.. args.Items(Ignored).Select(item => OptionValues.Number(Ignored, item, 1, ushort.MaxValue))],
            Threshold = args.Number(Threshold, 1, byte.MaxValue),
            Meaning = args.Choice<LabelMeaning>(Meaning) ?? LabelMeaning.Auto,
            VideoId = args.Text(VideoId),
            OnWarning = terminal.Warn,
        });
    }
}
