using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using Job = BenchmarkDotNet.Jobs.Job;

namespace ObjectCodec.Benchmarks;

/// <summary>Times the inner loops with BenchmarkDotNet, in this process, which can see the SDK's internals.</summary>
internal static class KernelsCommand
{
    public static Command Create()
    {
        var filter = new Option<string>("--filter") { Description = "Only kernels whose names match, such as *Wavelet*." };
        var quick = new Option<bool>("--quick") { Description = "A few short runs of each, for a rough figure." };
        var command = new Command("kernels", "Times each kernel on one 1280x720 plane.") { filter, quick };
        command.SetAction(parsed =>
        {
            var job = parsed.GetValue(quick) ? Job.ShortRun.WithIterationTime(TimeInterval.FromMilliseconds(100)) : Job.Default;
            var config = DefaultConfig.Instance
                .AddJob(job.WithToolchain(InProcessEmitToolchain.Instance))
                .AddFilter(new GlobFilter([parsed.GetValue(filter) ?? "*"]));
            var summary = BenchmarkRunner.Run<Kernels>(config);
            return summary.Reports.Length > 0 && summary.Reports.All(report => report.Success) ? 0 : 1;
        });
        return command;
    }
}
