using System.CommandLine;

namespace ObjectCodec.Cli;

internal sealed class ComposeCommand : ToolCommand
{
    private readonly Argument inputs;
    private readonly OutputOptions output;
    private readonly Option<string[]> positions;
    private readonly Option<string[]> depths;
    private readonly Option<string> size;

    public ComposeCommand()
        : base(
            "compose",
            "Put the objects of several streams in one scene, without re-encoding",
            "compose beach.ovc rider.ovc --at 2=120,-40 -o scene.ovc",
            "compose left.ovc right.ovc --size 1280x360 --at 2=640,0 -o pair.ovc")
    {
        inputs = AddPaths("IN", "The streams, from back to front", 1, OptionValues.Many);
        output = new OutputOptions(this);
        positions = AddValues("--at", "N=X,Y", "Put the top left corner of input N (from 1) here, in decoded pixels");
        depths = AddValues("--order", "N=DEPTH", "Paint input N at this depth; greater is in front, and the default is 0");
        size = AddValue("--size", "WxH", "The size that the scene decodes to; by default that of the first input");
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        string[] paths = args.Paths(inputs);
        var (places, order) = (PerInput(args, positions, paths.Length, 2), PerInput(args, depths, paths.Length, 1));
        var scene = args.Size(size);
        var options = new ComposeOptions
        {
            Width = scene?.Width,
            Height = scene?.Height,
            Progress = terminal,
            OnWarning = terminal.Warn,
        };
        output.Edit(args, terminal, paths, (streams, result) =>
        {
            var placed = streams.Select(
                (stream, at) => new ComposeInput(stream) { X = places[at][0], Y = places[at][1], Depth = order[at][0] });
            foreach (var (path, ids) in paths.Zip(StreamEditor.Compose(placed, result, options)))
            {
                foreach (var (old, id) in ids.Where(pair => pair.Key != pair.Value))
                {
                    terminal.Summarize($"Object {old} of {StreamFiles.NameOf(path)} is now object {id}");
                }
            }
        });
    }

    private static int[][] PerInput(OptionValues args, Option<string[]> option, int inputCount, int valueCount)
    {
        int[][] values = [.. Enumerable.Repeat(new int[valueCount], inputCount)];
        foreach (string text in args.Texts(option))
        {
            if (text.Split('=') is not [var input, var list] || list.Split(',').Length != valueCount)
            {
                throw OptionValues.Wrong(option, text, option.HelpName!);
            }

            values[OptionValues.Number(option, input, 1, inputCount) - 1] =
                Array.ConvertAll(list.Split(','), value => OptionValues.Number(option, value, short.MinValue, short.MaxValue));
        }

        return values;
    }
}
