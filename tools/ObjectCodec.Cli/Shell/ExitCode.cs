namespace ObjectCodec.Cli;

internal enum ExitCode
{
    Done = 0,
    BadInput = 1,
    WrongUsage = 2,
    Unsupported = 3,

    /// <summary>What a shell reports for a process that Ctrl-C ended.</summary>
    Interrupted = 130,
}

/// <summary>The command line is wrong, whatever the files hold.</summary>
internal sealed class UsageException(string message) : Exception(message);

internal static class ExitCodes
{
    /// <summary>Null for an error that is a fault of the program, which is left to show its stack trace.</summary>
    public static ExitCode? For(Exception error) => error switch
    {
        UsageException => ExitCode.WrongUsage,
        UnsupportedException or OutOfMemoryException => ExitCode.Unsupported,
        ObjectCodecException or IOException or UnauthorizedAccessException => ExitCode.BadInput,
        _ => null,
    };
}
