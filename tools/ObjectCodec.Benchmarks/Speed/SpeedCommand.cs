using System.CommandLine;
using System.Runtime.InteropServices;

namespace ObjectCodec.Benchmarks;

/// <summary>Times whole objcodec processes beside FFmpeg's, on all cores.</summary>
internal static class SpeedCommand
{
    public static Command Create()
    {
        var clips =
            new Argument<string[]>("clips") { Description = "Videos or folders of images.", Arity = ArgumentArity.OneOrMore };
        var output = new Option<FileInfo>("--output", "-o")
        {
            Description = "A Markdown file for the tables, which are also printed.",
        };
        var only =
            new Option<string>("--only") { Description = "Only the comparison with FFmpeg, or only the cost of selections." };
        only.AcceptOnlyFromAmong("ffmpeg", "cost");
        var (program, frames) =
            (SharedOptions.Objcodec(), SharedOptions.Count("--frames", "The most pictures to take from a clip.", 192));
        var runs = SharedOptions.Count("--runs", "Timed runs of each command, after one that is not timed.", 3);
        var command = new Command("speed", "Times objcodec beside FFmpeg, and measures whether cost follows what is asked for.")
        {
            clips, output, only, program, frames, runs,
        };
        command.SetAction(parsed =>
        {
            var (objcodec, meter) =
                (new ExternalProgram(parsed.GetRequiredValue(program)), new ProcessMeter(parsed.GetValue(runs)));
            using var report = new StringWriter();
            report.WriteLine($"{Hardware()}\n");
            foreach (string path in parsed.GetRequiredValue(clips))
            {
                using var files = new ScratchFolder();
                var clip = new TimedClip(path, parsed.GetValue(frames), files, objcodec, meter);
                if (parsed.GetValue(only) != "cost")
                {
                    CompareWithFfmpeg(clip, report);
                }

                if (parsed.GetValue(only) != "ffmpeg")
                {
                    new SelectionCosts(clip).Write(report);
                }
            }

            Console.Write(report);
            if (parsed.GetValue(output) is { } file)
            {
                File.WriteAllText(file.FullName, report.ToString());
            }
        });
        return command;
    }

    private static void CompareWithFfmpeg(TimedClip clip, TextWriter report)
    {
        var (files, ffmpeg) = (clip.Files, ExternalProgram.Ffmpeg);
        var times = new MarkdownTable("task", "seconds", "pictures per second", "peak MB", "stream bytes");
        Usage Row(string task, Usage usage, string stream)
        {
            times.Add(task, $"{usage.Seconds:F2}", $"{clip.Pictures / usage.Seconds:F1}", usage.Megabytes,
                $"{new FileInfo(files[stream]).Length}");
            return usage;
        }

        Usage Peer(string codec) => Row($"encode, {codec} medium", clip.Meter.Measure(
            ffmpeg, "-i", clip.Video, "-c:v", $"lib{codec}", "-preset", "medium", "-tune", "psnr", "-crf", "24",
            files[$"{codec}.mkv"]), $"{codec}.mkv");
        Usage Ours(string preset) =>
            Row($"encode, {preset}", clip.Measure(clip.Encoding(clip.Video, $"{preset}.ovc", "--preset", preset)),
                $"{preset}.ovc");
        Usage Play(string name, string stream) =>
            Row($"decode, FFmpeg's {name}", clip.Meter.Measure(ffmpeg, "-i", files[stream], "-f", "rawvideo", "-"), stream);

        Usage medium = Ours("medium"), x265 = Peer("x265"), fast = Ours("fast"), x264 = Peer("x264");
        ffmpeg.Run(["-i", clip.Video, "-c:v", "snow", "-g", "64", "-flags", "+qpel+mv4", "-q:v", "3", files["snow.mkv"]]);
        var decode = Row("decode", clip.Measure(clip.Decoding("medium.ovc")), "medium.ovc");
        var half = Row("decode, half size", clip.Measure(clip.Decoding("medium.ovc", "--spatial", "1")), "medium.ovc");
        Usage h264 = Play("H.264", "x264.mkv"), snow = Play("Snow", "snow.mkv");
        times.Write(report, $"{clip.Title}: whole processes");

        var ratios = new MarkdownTable("our time over theirs", "ratio");
        void Ratio(string name, Usage ours, Usage theirs) => ratios.Add(name, $"{ours.Seconds / theirs.Seconds:F2}");
        Ratio("decode, over Snow", decode, snow);
        Ratio("decode, over H.264", decode, h264);
        Ratio("half-size decode, over H.264 at full size", half, h264);
        Ratio("encode at medium, over x265 medium", medium, x265);
        Ratio("encode at medium, over x264 medium", medium, x264);
        Ratio("encode at fast, over x264 medium", fast, x264);
        ratios.Write(report, $"{clip.Title}: beside FFmpeg");
    }

    private static string Hardware()
    {
        const string CpuInfo = "/proc/cpuinfo";
        string? model = File.Exists(CpuInfo)
            ? File.ReadLines(CpuInfo)
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
            : null;
        return $"{model ?? $"{RuntimeInformation.ProcessArchitecture}"}, {Environment.ProcessorCount} logical cores, "
            + $"{RuntimeInformation.OSDescription}, FFmpeg {ExternalProgram.Ffmpeg.Text(["-version"]).Split(' ')[2]}.";
    }
}
