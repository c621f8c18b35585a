namespace ObjectCodec.Cli;

internal sealed class ConformanceCommand : ToolCommand
{
    public const string RunReference = "conformance run --decoder 'objcodec decode {input} -o {output} {selection}'";

    public ConformanceCommand()
        : base(
            "conformance",
            "Test any decoder with the built-in conformance suite",
            RunReference,
            "conformance list --profile core",
            "conformance export -o suite")
    {
        Add(new ConformanceRunCommand());
        Add(new ConformanceListCommand());
        Add(new ConformanceExportCommand());
    }

    protected override void Run(OptionValues args, Terminal terminal) => throw new UsageException("Give run, list or export.");
}
