using System.ComponentModel;
using System.Diagnostics;

namespace ObjectCodec.Benchmarks;

/// <summary>A program that is run to its end, with no shell in between.</summary>
/// <param name="Path">Its file, or its name on PATH.</param>
/// <param name="FirstArguments">Arguments that every run starts with.</param>
internal sealed record ExternalProgram(string Path, params string[] FirstArguments)
{
    public static ExternalProgram Ffmpeg { get; } = new("ffmpeg", "-nostdin", "-v", "error", "-y");

    /// <summary>Runs the program, and copies what it prints to <paramref name="output"/> if there is one.</summary>
    public void Run(IEnumerable<string> arguments, Stream? output = null)
    {
        var start = new ProcessStartInfo(Path, [.. FirstArguments, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using var process = Process.Start(start)!;
            var messages = process.StandardError.ReadToEndAsync();
            process.StandardOutput.BaseStream.CopyTo(output ?? Stream.Null);
            process.WaitForExit();
            if (process.ExitCode != 0)
            {
                throw new ObjectCodecException($"{Path} {string.Join(' ', start.ArgumentList)} failed: {messages.Result.Trim()}");
            }
        }
        catch (Win32Exception error)
        {
            throw new ObjectCodecException($"Cannot start {Path}: {error.Message}", error);
        }
    }
}
