using System.CommandLine;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

internal sealed class CompareCommand : ToolCommand
{
    private readonly Argument inputs;
    private readonly MaskInputOptions masking;
    private readonly Option<bool> json;
    private readonly PictureInputOptions reading;

    public CompareCommand()
        : base(
            "compare",
            "Measure PSNR and SSIM, whole and per object",
            "compare frames/ scene.ovc --masks masks/",
            "compare source.y4m decoded.y4m --json")
    {
        inputs = AddPaths("A B", "The reference and the video to judge: streams, or anything that encode reads", 2, 2);
        masking = new MaskInputOptions(this);
        json = AddFlag("--json", "Print JSON");
        reading = new PictureInputOptions(this);
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        var (paths, options) = (args.Paths(inputs), reading.Read(args, terminal));
        using var masks = masking.Open(args, terminal);
        using var reference = new ComparedVideo(paths[0], options);
        using var test = new ComparedVideo(paths[1], options);
        var format = reference.Format;
        CheckSize(reference, test.Name, test.Format.Width, test.Format.Height);
        CheckSize(reference, masks?.Name, masks?.Width, masks?.Height);

        // Samples of the same layout and depth are compared as they are: many files do not state their colours.
        bool isAlike =
            (test.Format.Layout, test.Format.BitDepth, test.Format.HasAlpha) == (format.Layout, format.BitDepth, format.HasAlpha);
        if (isAlike && (test.Format.Color.Range == ColorRange.Full) != (format.Color.Range == ColorRange.Full)
            && format.Layout != PixelLayout.Rgb)
        {
            terminal.Warn(
                $"Only one of {reference.Name} and {test.Name} is tagged as full range; their samples are compared as they are.");
        }

        var (converter, converted) = isAlike ? (null, null) : (new PictureConverter(test.Format, format), new Picture(format));
        var (meter, labels) = (new QualityMeter(format), masks is null ? null : new LabelMap(format.Width, format.Height));
        while ((reference.Read(), test.Read()) is ({ } a, { } b))
        {
            converter?.Convert(b, converted!);
            meter.Add(a, converted ?? b, masks?.Read(labels!) == true ? labels : null);
            terminal.ShowProgress(reference.Position, reference.FrameCount);
        }

        long count = reference.ReadToEnd(), testCount = test.ReadToEnd();
        if (count != testCount || count == 0)
        {
            throw new InvalidInputException(
                $"{reference.Name} has {Words.Count(count, "picture")}, and {test.Name} has {testCount}.");
        }

        masks?.CheckCount(reference.Name, count);
        if (args.Has(json))
        {
            JsonReports.Print(terminal, meter, count);
        }
        else
        {
            Print(terminal, meter, format, [masks?.Metadata ?? SceneMetadata.Empty, test.Metadata, reference.Metadata]);
        }
    }

    private static void CheckSize(ComparedVideo reference, string? name, int? width, int? height)
    {
        if (name is not null && (width, height) != (reference.Format.Width, reference.Format.Height))
        {
            throw new InvalidInputException(
                $"{name} is {width}x{height}, but {reference.Name} is {reference.Format.Width}x{reference.Format.Height}.");
        }
    }

    private static void Print(Terminal terminal, QualityMeter meter, VideoFormat format, SceneMetadata[] sources)
    {
        string NameOf(int id) =>
            sources.Select(source => source.ObjectNames.GetValueOrDefault(id)).FirstOrDefault(name => name is not null) ?? "";
        static string[] Row(string id, string name, QualityScore score) =>
            [id, name, Words.Decibels(score.Psnr), .. score.PlanePsnr.Select(Words.Decibels),
                double.IsNaN(score.Ssim) ? "-" : $"{score.Ssim:0.0000}"];
        string planes =
            (format.Layout == PixelLayout.Rgb ? "RGB" : "YUV")[..format.ColorPlaneCount] + (format.HasAlpha ? "A" : "");
        terminal.PrintTable(2,
        [
            ["object", "name", "PSNR", .. planes.Select(plane => $"{plane}"), "SSIM"],
            Row("all", "", meter.Whole),
            .. meter.Objects.Select(item => Row($"{item.Key}", NameOf(item.Key), item.Value)),
        ]);
    }
}
