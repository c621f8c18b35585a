using System.CommandLine;
using System.Runtime.InteropServices;
using ObjectCodec.Conformance;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

internal sealed class ConformanceRunCommand : ToolCommand
{
    private readonly Option<string> decoder;
    private readonly CaseOptions cases;
    private readonly Option<string> timeout;
    private readonly Option<string> jobs;
    private readonly Option<string> json;
    private readonly Option<string> junit;
    private readonly Option<bool> overwrite;

    public ConformanceRunCommand()
        : base(
            "run",
            "Run a decoder on every case; exit with 0 only if all pass",
            ConformanceCommand.RunReference,
            "conformance run --profile core --junit report.xml --decoder './mine {input} {output} {selection}'")
    {
        decoder = AddValue("--decoder", "CMD", "A shell command with {input}, {output} and {selection}");
        decoder.Required = true;
        cases = new CaseOptions(this);
        timeout = AddValue("--timeout", "SECONDS", $"The time for each case; default {Runner.DefaultTimeoutSeconds}");
        jobs = AddValue("--jobs", "N", "Cases to run at once; default one per processor");
        json = AddValue("--json", "FILE", "Write a JSON report; - puts it in place of the table");
        junit = AddValue("--junit", "FILE", "Write a JUnit report; - puts it in place of the table");
        overwrite = AddFlag("--overwrite", "Replace reports that exist", "-y");
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        var chosen = cases.Read(args);
        var runner = new Runner(args.Text(decoder)!)
        {
            Timeout = TimeSpan.FromSeconds(
                args.Number(timeout, 1, (int)TimeSpan.SecondsPerDay) ?? Runner.DefaultTimeoutSeconds),
            Jobs = args.Number(jobs, 1, OptionValues.MaxThreads) ?? Environment.ProcessorCount,
            Progress = done => terminal.ShowStatus($"case {done} of {chosen.Count}"),
        };
        string? jsonPath = args.Text(json), junitPath = args.Text(junit);
        OutputOptions.CheckApart(json, jsonPath, junit, junitPath);

        // A report that cannot be written is refused before the run.
        OutputStream? Open(string? path) => path is null or "-" ? null : new OutputStream(path, args.Has(overwrite));
        using OutputStream? jsonFile = Open(jsonPath), junitFile = Open(junitPath);
        var results = RunUntilSignal(runner, chosen);
        jsonFile?.Write(Line(Reports.Json(runner.Command, results)));
        junitFile?.Write(Line(Reports.JUnit(results)));
        Publication.Commit(jsonFile, junitFile);
        terminal.ClearProgress();
        if (jsonPath == "-" || junitPath == "-")
        {
            terminal.Output.WriteLine(jsonPath == "-" ? Reports.Json(runner.Command, results) : Reports.JUnit(results));
        }
        else
        {
            var shown = results.Where(result => result.Verdict != Verdict.Pass || !terminal.IsQuiet);
            terminal.PrintTable(3,
                [["case", "verdict", "detail"], .. shown.Select(row => new[] { row.Case.Name, row.VerdictName, row.Detail })]);
        }

        string summary = $"{Words.Count(results.Length, "case")}: {Reports.Summary(results)}";
        terminal.Summarize(results.All(result => result.Verdict == Verdict.Pass) ? summary
            : throw new ObjectCodecException(summary));
    }

    /// <summary>A signal ends the decoders and removes their files first.</summary>
    private static CaseResult[] RunUntilSignal(Runner runner, List<ConformanceCase> chosen)
    {
        using var stop = new CancellationTokenSource();
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stop.Cancel();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
        return runner.RunAsync(chosen, stop.Token).GetAwaiter().GetResult();
    }

    private static byte[] Line(string report) => System.Text.Encoding.UTF8.GetBytes(report + "\n");
}
