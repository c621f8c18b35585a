using System.CommandLine;
using ObjectCodec;
using ObjectCodec.Training;

try
{
    return new TrainCommand().Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception error) when (Cause(error) is ObjectCodecException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"error: {Cause(error).Message}");
    return 1;
}

// Encodes run side by side, and several may fail together.
static Exception Cause(Exception error) => error is AggregateException { InnerException: { } first } ? first : error;
