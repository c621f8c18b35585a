using System.CommandLine;

namespace ObjectCodec.Cli;

internal sealed class InfoCommand : ToolCommand
{
    private readonly Argument input;
    private readonly Option<bool> json;

    public InfoCommand()
        : base("info", "Show a stream's format, layers and objects", "info scene.ovc", "info scene.ovc --json")
    {
        input = AddStream();
        json = AddFlag("--json", "Print JSON, with the segments and the bytes of every layer");
    }

    protected override void Run(OptionValues args, Terminal terminal) => StreamFiles.Read(args.Paths(input)[0], stream =>
    {
        var info = StreamInfo.Read(stream);
        if (args.Has(json))
        {
            JsonReports.Print(terminal, info);
            return;
        }

        terminal.PrintTable(2, Facts(info));
        terminal.Output.WriteLine();
        terminal.PrintTable(2, info.Objects
            .Select(item => new[]
            {
                $"{item.Id}", item.Name ?? "", $"{item.Bytes:N0}", $"{item.ShapeBytes:N0}", $"{item.MotionBytes:N0}",
                $"{item.TextureBytes:N0}", $"{100.0 * item.Bytes / info.Bytes:0.0}%",
            })
            .Prepend(["object", "name", "bytes", "shape", "motion", "texture", "share"]));
    });

    private static IEnumerable<string[]> Facts(StreamInfo info)
    {
        var (format, color, top, coded) = (info.Format, info.Format.Color, info.TopLayer, info.CodedTopLayer);
        int shrink = 1 << (coded.Spatial - top.Spatial), skip = 1 << (coded.Temporal - top.Temporal);
        yield return ["picture", $"{format.Width}x{format.Height}, {Words.Sampling(format)}, pixel aspect {format.PixelAspect}"];
        yield return ["colour", $"range {Words.Name(color.Range)}, matrix {color.Matrix}, primaries {color.Primaries}, " +
            $"transfer {color.Transfer}, chroma siting {Words.Name(color.Siting)}"];
        yield return ["length", $"{Words.Count(info.FrameCount, "picture")} at {format.FrameRate.Value:0.###} fps, " +
            $"{Words.Name(format.FieldOrder)}, in {Words.Count(info.Segments.Count, "segment")}"];
        yield return ["size", $"{Words.Count(info.Bytes, "byte")}, {Words.BitRate(info.Bytes, info.FrameCount, format)}"];
        yield return ["layers", $"spatial 0 to {top.Spatial}, temporal 0 to {top.Temporal}, quality 0 to {top.Quality}"];
        if (info.IsEnhancement)
        {
            yield return ["piece", "an enhancement, to be merged with its base before decoding"];
        }
        else if (shrink > 1 || skip > 1)
        {
            yield return ["decodes as", $"{(format.Width + shrink - 1) / shrink}x{(format.Height + shrink - 1) / shrink} at " +
                $"{format.FrameRate.Value / skip:0.###} fps"];
        }

        yield return ["profile", string.Join(", ", [Words.Name(info.Profile), $"level {info.Level}", .. info.Tools])];
        foreach (var (key, value) in info.Metadata.Tags)
        {
            yield return ["tag", $"{key} = {value}"];
        }
    }
}
