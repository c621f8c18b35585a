using System.ComponentModel;
using System.Diagnostics;

namespace ObjectCodec.Benchmarks;

/// <summary>A program that is run to its end, with no shell in between.</summary>
/// <param name="Path">Its file, or its name on PATH.</param>
/// <param name="FirstArguments">Arguments that every run starts with.</param>
internal sealed record ExternalProgram(string Path, params string[] FirstArguments)
{
    public static ExternalProgram Ffmpeg { get; } = new("ffmpeg", "-nostdin", "-v", "error", "-y");

    /// <summary>Runs the program, and returns what it prints.</summary>
    public string Text(IEnumerable<string> arguments)
    {
        using var output = new MemoryStream();
        Run(arguments, output);
        return System.Text.Encoding.UTF8.GetString(output.ToArray());
    }

    /// <summary>Runs the program, and fails if it does.</summary>
    /// <param name="arguments">The arguments that follow the first ones.</param>
    /// <param name="output">Receives what it prints.</param>
    /// <param name="watch">Is called once it has started.</param>
    public void Run(IEnumerable<string> arguments, Stream? output = null, Action<Process>? watch = null)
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
            var copying = process.StandardOutput.BaseStream.CopyToAsync(output ?? Stream.Null);
            watch?.Invoke(process);
            copying.GetAwaiter().GetResult();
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
