using System.CommandLine;
using ObjectCodec.Conformance;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

internal sealed class ConformanceExportCommand : ToolCommand
{
    private readonly OutputOptions output;
    private readonly Option<bool> fluster;
    private readonly CaseOptions cases;

    public ConformanceExportCommand()
        : base(
            "export",
            "Write the manifest, the streams and their expected outputs to a folder",
            "conformance export --profile core -o suite",
            "conformance export --fluster -o fluster-suite")
    {
        output = new OutputOptions(this, "The folder to write");
        fluster = AddFlag("--fluster", "Write test suites and a decoder plug-in for Fluster instead");
        cases = new CaseOptions(this);
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        string folder = args.Text(output.Option) is { } name and not "-" ? name
            : throw new UsageException("-o must name a folder.");
        var chosen = cases.Read(args);
        var files = (args.Has(fluster) ? Exports.Fluster(chosen) : Exports.Plain(chosen)).ToList();
        using var staged = new OutputFolder(folder, output.Overwrite(args));
        files.ForEach(file => File.WriteAllBytes(staged.Stage(file.Path), file.Bytes));
        Publication.Commit(staged);
        terminal.Summarize($"{folder}: {Words.Count(files.Count, "file")}");
    }
}
