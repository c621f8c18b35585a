using System.CommandLine;

namespace ObjectCodec.Cli;

/// <summary>A command of the program. It declares its options in its constructor and reports failure by throwing.</summary>
internal abstract class ToolCommand : Command
{
    private readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Show no progress and no summary" };

    protected ToolCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        Add(quiet);
    }

    /// <summary>Command lines, without the program's name. The first also shows in the general help.</summary>
    public IReadOnlyList<string> Examples { get; }

    public ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        terminal.IsQuiet = parsed.GetValue(quiet);
        Run(new OptionValues(parsed), terminal);
        terminal.ClearProgress();
        return ExitCode.Done;
    }

    public Option<bool> AddFlag(string name, string description, params string[] aliases) =>
        Added(new Option<bool>(name, aliases) { Description = description, Arity = ArgumentArity.Zero });

    /// <summary>
    /// Adds an option with a value. Values stay text until <see cref="OptionValues"/> reads them, with its ranges.
    /// </summary>
    public Option<string> AddValue(string name, string valueName, string description, params string[] aliases) =>
        Added(new Option<string>(name, aliases) { Description = description, HelpName = valueName });

    /// <summary>Adds an option that may be given several times.</summary>
    public Option<string[]> AddValues(string name, string valueName, string description) =>
        Added(new Option<string[]>(name) { Description = description, HelpName = valueName });

    protected Argument AddPaths(string name, string description, int least, int most)
    {
        Argument argument = most == 1 ? new Argument<string>(name) : new Argument<string[]>(name);
        (argument.Description, argument.Arity) = (description, new ArgumentArity(least, most));
        Add(argument);
        return argument;
    }

    protected Argument AddStream() => AddPaths("IN", "A stream, or - for standard input", 1, 1);

    protected abstract void Run(OptionValues args, Terminal terminal);

    private T Added<T>(T option)
        where T : Option
    {
        Options.Insert(Options.Count - 1, option);
        return option;
    }
}
