using System.CommandLine;

namespace ObjectCodec.Cli;

internal sealed class MergeCommand : ToolCommand
{
    private readonly Argument inputs;
    private readonly OutputOptions output;

    public MergeCommand()
        : base("merge", "Join pieces that were extracted from one stream", "merge base.ovc rest.ovc -o scene.ovc")
    {
        inputs = AddPaths("IN", "The pieces, in any order", 1, OptionValues.Many);
        output = new OutputOptions(this);
    }

    protected override void Run(OptionValues args, Terminal terminal) =>
        output.Edit(args, terminal, args.Paths(inputs), (streams, result) => StreamEditor.Merge(streams, result));
}
