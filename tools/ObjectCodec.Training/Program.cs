using System.CommandLine;
using ObjectCodec;
using ObjectCodec.Training;

try
{
    return new TrainCommand().Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception error) when (error.GetBaseException() is ObjectCodecException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"error: {(error is AggregateException ? error.InnerException! : error).Message}");
    return 1;
}
