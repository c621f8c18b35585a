using System.CommandLine;
using System.CommandLine.Invocation;

namespace ObjectCodec.Cli;

/// <summary>Follows the standard help with a command's examples, or with the first example of every command.</summary>
internal sealed class HelpWithExamples(SynchronousCommandLineAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int code = standard.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples =
            (command as ToolCommand)?.Examples ?? command.Subcommands.OfType<ToolCommand>().Select(tool => tool.Examples[0]);
        parseResult.InvocationConfiguration.Output.WriteLine(
            string.Join(Environment.NewLine, examples.Select(example => $"  objcodec {example}").Prepend("Examples:")));
        return code;
    }
}
