using System.CommandLine;

namespace ObjectCodec.Cli;

/// <summary>The commands that make one stream of several, and take no other option.</summary>
internal sealed class JoinCommand : ToolCommand
{
    private readonly Argument inputs;
    private readonly OutputOptions output;
    private readonly Join join;

    private JoinCommand(string name, string description, string inputsDescription, string example, Join join)
        : base(name, description, example)
    {
        inputs = AddPaths("IN", inputsDescription, 1, OptionValues.Many);
        output = new OutputOptions(this);
        this.join = join;
    }

    private delegate void Join(IEnumerable<Stream> inputs, Stream output, JoinOptions options, CancellationToken cancellation);

    public static JoinCommand Merge() => new(
        "merge", "Join pieces that were extracted from one stream", "The pieces, in any order",
        "merge base.ovc rest.ovc -o scene.ovc", StreamEditor.Merge);

    public static JoinCommand Concat() => new(
        "concat", "Join streams in time", "The streams, in the order of play",
        "concat part0.ovc part1.ovc -o whole.ovc", StreamEditor.Concat);

    protected override void Run(OptionValues args, Terminal terminal)
    {
        var options = new JoinOptions { Progress = terminal, OnWarning = terminal.Warn };
        output.Edit(args, terminal, args.Paths(inputs), (streams, result) => join(streams, result, options, default));
    }
}
