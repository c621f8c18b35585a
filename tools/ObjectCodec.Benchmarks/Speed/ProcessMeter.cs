using System.Diagnostics;

namespace ObjectCodec.Benchmarks;

/// <summary>What a whole process took, start-up included.</summary>
internal readonly record struct Usage(double Seconds, long PeakBytes)
{
    public string Megabytes => $"{PeakBytes / 1e6:F0}";
}

/// <summary>
/// Times processes. A first run warms the caches and is watched for memory; the median of the later runs is the time.
/// </summary>
internal sealed class ProcessMeter(int runs)
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(2);

    public Usage Measure(ExternalProgram program, params string[] arguments)
    {
        long peak = PeakBytes(program, arguments);
        return new Usage(Seconds(() => Silenced(program).Run(arguments)), peak);
    }

    /// <summary>The median time of an action, each run of which may have a preparation that is not timed.</summary>
    public double Seconds(Action action, Action? prepare = null) => Enumerable.Range(0, runs).Select(_ =>
    {
        prepare?.Invoke();
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }).Order().ElementAt(runs / 2);

    /// <summary>The system keeps the peak only while the process lives, so it is read until then.</summary>
    public static long PeakBytes(ExternalProgram program, params string[] arguments)
    {
        long peak = 0;
        Silenced(program).Run(arguments, watch: process =>
        {
            try
            {
                while (!process.WaitForExit(WatchInterval))
                {
                    process.Refresh();
                    peak = Math.Max(peak, process.PeakWorkingSet64);
                }
            }
            catch (InvalidOperationException) when (process.HasExited)
            {
                // It ended between the two calls.
            }
        });
        return peak;
    }

    /// <summary>
    /// Draining raw video from a pipe would be timed too, so where there is a null device the output goes straight to it.
    /// </summary>
    private static ExternalProgram Silenced(ExternalProgram program) => OperatingSystem.IsWindows()
        ? program
        : new ExternalProgram("sh", ["-c", "exec \"$@\" >/dev/null", "sh", program.Path, .. program.FirstArguments]);
}
