using System.CommandLine;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>Where a command writes, and whether it may replace what is there.</summary>
internal sealed class OutputOptions
{
    private readonly Option<bool> overwrite;

    public OutputOptions(
        ToolCommand command, string description = "The stream to write, or - for standard output", bool isRequired = true)
    {
        Option = command.AddValue("--output", "OUT", description, "-o");
        Option.Required = isRequired;
        overwrite = command.AddFlag("--overwrite", "Replace files that exist", "-y");
    }

    public Option<string> Option { get; }

    /// <summary>Refuses two outputs, each a file or a pattern, of which one would replace or block the other.</summary>
    public static void CheckApart(Option first, string? firstPlace, Option second, string? secondPlace)
    {
        if (firstPlace is not null && secondPlace is not null && OutputPlaces.Overlap(firstPlace, secondPlace))
        {
            throw new UsageException($"{first.Name} and {second.Name} name the same place.");
        }
    }

    public bool Overwrite(OptionValues args) => args.Has(overwrite);

    public string? Path(OptionValues args) => args.Text(Option) is var path && path == "-" && !Console.IsOutputRedirected
        ? throw new UsageException("Standard output is a terminal. Pipe it into a program, or give -o a file name.") : path;

    public string Name(OptionValues args) => Path(args) is var path && path == "-" ? "standard output" : path!;

    public OutputStream Open(OptionValues args) => new(Path(args)!, Overwrite(args));

    /// <summary>Makes one stream out of others, and reports its size.</summary>
    public void Edit(OptionValues args, Terminal terminal, string[] inputs, Action<IReadOnlyList<Stream>, Stream> edit) =>
        StreamFiles.Read(inputs, streams =>
        {
            using var output = Open(args);
            edit(streams, output);
            output.Commit();
            string share =
                streams is [{ CanSeek: true } only] ? $", {100.0 * output.Length / only.Length:0.0}% of {inputs[0]}" : "";
            terminal.Summarize($"{Name(args)}: {Words.Count(output.Length, "byte")}{share}");
        });
}
