using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.InteropServices;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

internal static class Program
{
    /// <summary>SIGXFSZ, which would end the process at a file size limit before it could tidy up.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private const int BrokenPipe = 32;

    /// <summary>A name that starts with @ is a file like any other.</summary>
    public static ParserConfiguration Parsing { get; } = new() { ResponseFileTokenReplacer = null };

    /// <summary>Runs one command line and returns its exit code.</summary>
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Codes video as objects in layers, so that any of them can be cut out without re-encoding.")
        {
            new EncodeCommand(),
            new DecodeCommand(),
            new ExtractCommand(),
            JoinCommand.Merge(),
            JoinCommand.Concat(),
            new ComposeCommand(),
            new ViewCommand(),
            new InfoCommand(),
            new VerifyCommand(),
            new CompareCommand(),
            new TraceCommand(),
            new SampleCommand(),
            new ConformanceCommand(),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((SynchronousCommandLineAction)help.Action!);

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, Parsing);
        var command = parsed.CommandResult.Command;
        try
        {
            if (parsed.Action is ParseErrorAction)
            {
                throw new UsageException(parsed.Errors[^1].Message);
            }

            return parsed.Action is null && command is ToolCommand tool ? (int)tool.Execute(parsed, terminal)
                : parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, EnableDefaultExceptionHandler = false });
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            // The reader has had enough, as head does, and needs no message.
            return (int)ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            // Whoever sent the signal knows why.
            terminal.ClearProgress();
            return (int)ExitCode.Interrupted;
        }
        catch (Exception error) when (ExitCodes.For(error) is { } code)
        {
            terminal.Fail(error is OutOfMemoryException ? "There is not enough memory." : error.Message);
            if (code == ExitCode.WrongUsage)
            {
                var names = command.Parents.Append(command).Where(named => named != root).Select(named => $"{named.Name} ");
                terminal.Fail($"'objcodec {string.Concat(names)}--help' lists the options.");
            }
            else if (error is UnsupportedException { Limit: not null }
                && command.Options.Any(option => option.Name == DecodingOptions.NoLimits))
            {
                terminal.Fail($"If you trust the stream, add {DecodingOptions.NoLimits}.");
            }

            return (int)code;
        }
    }

    private static int Main(string[] args)
    {
        // The handlers tidy up and let the signal take its course, so they work even while a read from a pipe is blocked.
        static void Abandon(PosixSignalContext signal) => Staging.AbandonAll();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Abandon);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Abandon);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Abandon);
        using var tooLarge = OperatingSystem.IsWindows()
            ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
        return Run(args, new Terminal());
    }
}
