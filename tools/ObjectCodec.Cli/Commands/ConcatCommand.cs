using System.CommandLine;

namespace ObjectCodec.Cli;

internal sealed class ConcatCommand : ToolCommand
{
    private readonly Argument inputs;
    private readonly OutputOptions output;

    public ConcatCommand()
        : base("concat", "Join streams in time", "concat part0.ovc part1.ovc -o whole.ovc")
    {
        inputs = AddPaths("IN", "The streams, in the order of play", 1, OptionValues.Many);
        output = new OutputOptions(this);
    }

    protected override void Run(OptionValues args, Terminal terminal) =>
        output.Edit(args, terminal, args.Paths(inputs), (streams, result) => StreamEditor.Concat(streams, result));
}
