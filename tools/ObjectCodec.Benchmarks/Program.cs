using System.CommandLine;
using ObjectCodec;
using ObjectCodec.Benchmarks;

var root = new RootCommand("Measures ObjectCodec, and writes the tables and plots of its documentation.")
{
    KernelsCommand.Create(),
    PapersCommand.Create(),
    RateDistortionCommand.Create(),
    SpeedCommand.Create(),
};

try
{
    return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception error) when (error is ObjectCodecException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 1;
}
