using System.CommandLine;

namespace ObjectCodec.Cli;

internal sealed class ViewCommand : ToolCommand
{
    private readonly Argument input;
    private readonly Option<string> port;
    private readonly DecodingOptions decoding;

    public ViewCommand()
        : base(
            "view", "Play a stream and try its objects and layers in a browser", "view scene.ovc", "view scene.ovc --port 8080")
    {
        input = AddPaths("IN", "A stream in a file", 1, 1);
        port = AddValue("--port", "N", "The port on 127.0.0.1; by default any that is free");
        decoding = new DecodingOptions(this);
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        var (number, options) = (args.Number(port, 1, ushort.MaxValue), decoding.Read(args));
        using var server = new ViewerServer(ViewedFile.Load(args.Paths(input)[0], options), number);
        terminal.Output.WriteLine(server.Address);
        terminal.Summarize("Open that address in a browser. Ctrl-C stops the viewer.");
        server.ServeAsync(CancellationToken.None).GetAwaiter().GetResult();
    }
}
