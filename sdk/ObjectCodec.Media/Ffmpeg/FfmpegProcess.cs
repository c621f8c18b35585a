using System.Diagnostics;
using System.Text;

namespace ObjectCodec.Media;

/// <summary>One run of the ffmpeg on PATH. Arguments go to it as a list, never through a shell.</summary>
internal sealed class FfmpegProcess : IDisposable
{
    private const int MaxLogLength = 1 << 20;

    private readonly Process process;
    private readonly Task<string> log;

    public FfmpegProcess(string executable, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(executable, ["-nostdin", "-nostats", .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["AV_LOG_FORCE_NOCOLOR"] = "1" },
        };
        process = Process.Start(start)!;
        log = Task.Factory.StartNew(DrainLog, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public Stream Input => process.StandardInput.BaseStream;

    public Stream Output => process.StandardOutput.BaseStream;

    /// <summary>
    /// Searches PATH alone: left to itself, the runtime would first try the current folder, which may hold anything.
    /// </summary>
    public static string Locate(string neededFor, string? searchPath = null) =>
        (searchPath ?? Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? "ffmpeg.exe" : "ffmpeg"))
            .FirstOrDefault(File.Exists)
        ?? throw new UnsupportedException(
            $"{neededFor} needs ffmpeg, which is not on PATH. Install it (apt install ffmpeg, brew install ffmpeg or " +
            "winget install ffmpeg), or use Y4M, raw YUV or images.");

    /// <summary>Spells a path so that it cannot be taken for an option or a protocol.</summary>
    public static string FileArgument(string path) => "file:" + Path.GetFullPath(path);

    /// <summary>The last lines of a log, which name the cause of a failure.</summary>
    public static string Cause(string log) =>
        string.Join(" ", log.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).TakeLast(2));

    public (bool Succeeded, string Log) Finish()
    {
        try
        {
            Input.Dispose();
        }
        catch (IOException)
        {
            // It has gone already, and its log says why.
        }

        process.WaitForExit();
        return (process.ExitCode == 0, log.Result);
    }

    public void Dispose()
    {
        process.Kill();
        Finish();
        process.Dispose();
    }

    private string DrainLog()
    {
        var text = new StringBuilder();
        while (process.StandardError.ReadLine() is { } line)
        {
            if (text.Length < MaxLogLength)
            {
                text.Append(line).Append('\n');
            }
        }

        return text.ToString();
    }
}
