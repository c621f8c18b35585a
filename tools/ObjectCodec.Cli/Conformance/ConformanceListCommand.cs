namespace ObjectCodec.Cli;

internal sealed class ConformanceListCommand : ToolCommand
{
    private readonly CaseOptions cases;

    public ConformanceListCommand()
        : base("list", "List the cases, simplest first", "conformance list --feature shape --without selection") =>
        cases = new CaseOptions(this);

    protected override void Run(OptionValues args, Terminal terminal) => terminal.PrintTable(4,
    [
        ["case", "profile", "description", "features"],
        .. cases.Read(args)
            .Select(item => new[] { item.Name, Words.Name(item.Profile), item.Description, string.Join(',', item.Features) }),
    ]);
}
