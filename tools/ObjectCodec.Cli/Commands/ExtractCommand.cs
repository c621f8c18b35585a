using System.CommandLine;

namespace ObjectCodec.Cli;

internal sealed class ExtractCommand : ToolCommand
{
    private readonly Argument input;
    private readonly OutputOptions output;
    private readonly SelectionOptions selecting;
    private readonly Option<string> bitRate;
    private readonly Option<bool> enhancement;

    public ExtractCommand()
        : base(
            "extract",
            "Copy chosen objects, layers and segments into a new stream, without decoding",
            "extract scene.ovc --objects 2 --spatial 1 --temporal 2 -o rider.ovc",
            "extract scene.ovc --bitrate 200k -o small.ovc",
            "extract scene.ovc --quality 0 --enhancement -o rest.ovc")
    {
        input = AddStream();
        output = new OutputOptions(this);
        selecting = new SelectionOptions(this, "Keep the segments that hold pictures A up to but not including B");
        bitRate = AddValue("--bitrate", "RATE", "Choose the best layers that fit this rate, such as 200k");
        enhancement = AddFlag("--enhancement", "Write all that the selection leaves out, for merge to put back");
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        var selection = selecting.Read(args);
        var options =
            new ExtractOptions { Bitrate = args.BitRate(bitRate), Enhancement = args.Has(enhancement), Progress = terminal };
        string[] paths = args.Paths(input);
        output.Edit(args, terminal, paths, (streams, result) => StreamFiles.Attribute(paths[0], () =>
        {
            var layers = StreamEditor.Extract(streams[0], result, selection, options).Layers;
            if (options.Bitrate is not null)
            {
                terminal.Summarize(
                    $"Layers that fit: spatial {layers.Spatial}, temporal {layers.Temporal}, quality {layers.Quality}");
            }
        }));
    }
}
