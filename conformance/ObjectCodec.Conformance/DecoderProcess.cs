using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ObjectCodec.Conformance;

/// <summary>Runs a decoder's command line through the system's shell.</summary>
internal static partial class DecoderProcess
{
    private const int MessageLength = 300;

    /// <summary>The exit code, or null after a time-out, and the start of what the decoder wrote to standard error.</summary>
    public static async Task<(int? ExitCode, string Message)> RunAsync(
        string template, string input, string output, string selection, TimeSpan timeout, CancellationToken cancellation)
    {
        string command = Placeholder().Replace(template, match => match.Value switch
        {
            "{input}" => Quote(input),
            "{output}" => Quote(output),
            _ => selection,
        });
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", $"/d /s /c \"{command}\"")
            : new ProcessStartInfo("/bin/sh", ["-c", command]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeout);
        var message = DrainAsync(process.StandardError, deadline.Token);
        var ignored = DrainAsync(process.StandardOutput, deadline.Token);
        try
        {
            await process.WaitForExitAsync(deadline.Token);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(CancellationToken.None);
            cancellation.ThrowIfCancellationRequested();
            return (null, await message);
        }

        // A child that the decoder left behind may hold the pipes open.
        deadline.CancelAfter(TimeSpan.FromSeconds(1));
        await ignored;
        return (process.ExitCode, await message);
    }

    /// <summary>
    /// Reads to the end, so that a talkative decoder neither blocks nor fills memory, and keeps one printable line.
    /// </summary>
    private static async Task<string> DrainAsync(StreamReader reader, CancellationToken cancellation)
    {
        string kept = "";
        var buffer = new char[4096];
        try
        {
            for (int count; (count = await reader.ReadAsync(buffer, cancellation).AsTask().WaitAsync(cancellation)) > 0;)
            {
                kept += new string(buffer, 0, Math.Min(count, MessageLength - kept.Length));
            }
        }
        catch (OperationCanceledException)
        {
            // What came before the deadline is still worth showing.
        }

        return Unprintable().Replace(kept, " ").Trim();
    }

    private static string Quote(string word) => OperatingSystem.IsWindows() ? $"\"{word}\""
        : PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    [GeneratedRegex("{input}|{output}|{selection}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"^[A-Za-z0-9_./-]+\z")]
    private static partial Regex PlainWord();

    [GeneratedRegex(@"[\p{C}\s]+")]
    private static partial Regex Unprintable();
}
