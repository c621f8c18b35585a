using System.CommandLine;

namespace ObjectCodec.Benchmarks;

/// <summary>Compares our bytes with other codecs' at equal quality, on whole pictures and on objects.</summary>
internal sealed class RateDistortionCommand(ExternalProgram objcodec, string[] settings, PeerResults peers, int frames)
{
    private static readonly int[] Quantizers = [18, 24, 30, 36];

    // A rectangular codec may do better with the exact outline or with whole blocks, so it gets the better of both.
    private static readonly int[] FillBlocks = [1, 8];

    public static Command Create()
    {
        var clips = new Option<string[]>("--clips") { Description = "Videos or folders of images, coded as whole pictures." };
        var objects = new Option<string[]>("--objects")
        {
            Description = "Pairs of a video and its masks; only the objects are coded.",
        };
        var output = new Option<DirectoryInfo>("--output", "-o")
        {
            Description = "The folder for rd.md and the plots.",
            Required = true,
        };
        var cache = new Option<DirectoryInfo>("--cache")
        {
            Description = "The folder that keeps the other codecs' results.",
            Required = true,
        };
        var settings = new Option<string>("--settings")
        {
            Description = "More options for objcodec encode, such as \"--preset slow\".",
        };
        var (program, frames) =
            (SharedOptions.Objcodec(), SharedOptions.Count("--frames", "The most pictures to take from a clip.", 120));
        clips.AllowMultipleArgumentsPerToken = objects.AllowMultipleArgumentsPerToken = true;
        var command = new Command("rd", "Writes BD-rate tables and plots against MPEG-4 part 2, x264, x265, VP9 and SVT-AV1.")
        {
            clips, objects, output, cache, program, settings, frames,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(objects)?.Tokens.Count % 2 == 1
                || (result.GetResult(objects) ?? result.GetResult(clips)) is null)
            {
                result.AddError("Give --clips VIDEO..., or --objects VIDEO MASKS..., or both.");
            }
        });
        command.SetAction(parsed => new RateDistortionCommand(
            new ExternalProgram(parsed.GetRequiredValue(program)),
            parsed.GetValue(settings)?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [],
            new PeerResults(parsed.GetRequiredValue(cache)),
            parsed.GetValue(frames)).Run(
                parsed.GetValue(clips) ?? [], parsed.GetValue(objects) ?? [], parsed.GetRequiredValue(output)));
        return command;
    }

    private static void Report(List<ClipCurves> clips, string title, string qualityName, string png, TextWriter report)
    {
        if (clips.Count == 0)
        {
            return;
        }

        static string Percent(double? change) => change is null ? "no overlap" : $"{change:+0.0;-0.0}%";
        var table = new MarkdownTable(["clip", "pictures", .. clips[0].Curves.Skip(1).Select(curve => curve.Name)]);
        var changes = clips.ConvertAll(clip => clip.Curves.Skip(1).Select(clip.Curves[0].BdRate).ToArray());
        foreach (var (clip, row) in clips.Zip(changes))
        {
            table.Add([clip.Clip, $"{clip.Pictures}", .. row.Select(Percent)]);
        }

        table.Add(["mean", "", .. changes[0].Select((_, peer) =>
            Percent(changes.Aggregate((double?)0, (sum, row) => sum + row[peer]) / clips.Count))]);
        table.Write(report, title);
        RatePlot.Save(clips, qualityName, png);
        report.WriteLine($"![{title}]({Path.GetFileName(png)})\n");
    }

    private void Run(string[] clips, string[] objects, DirectoryInfo output)
    {
        output.Create();
        using var report = new StringWriter();
        Report(
            [.. clips.Select(WholePictures)], "Whole pictures: our bytes against each codec's, at equal PSNR", "PSNR, dB",
            Path.Combine(output.FullName, "rd-frames.png"), report);
        var masks = new MarkdownTable("clip", "cheapest form", "bytes");
        Report(
            [.. objects.Chunk(2).Select(pair => Objects(pair[0], pair[1], masks))],
            "Objects: our bytes against each codec's with its mask",
            "PSNR inside the objects, dB", Path.Combine(output.FullName, "rd-objects.png"), report);
        if (objects.Length > 0)
        {
            masks.Write(
                report, "The exact masks that are added to every codec but VP9 alpha, whose own mask is lossy and has no ids");
        }

        File.WriteAllText(Path.Combine(output.FullName, "rd.md"), report.ToString());
        Console.Write(report);
    }

    private ClipCurves WholePictures(string video)
    {
        using var files = new ScratchFolder();
        var clip = new TestClip(video, null, frames, files);
        return new(
            clip.Name, clip.Pictures.Count, [Ours(clip, []), .. Peer.Rectangular.Select(peer => peers.Curve(clip, peer, 0))]);
    }

    private ClipCurves Objects(string video, string masks, MarkdownTable maskTable)
    {
        using var files = new ScratchFolder();
        var clip = new TestClip(video, masks, frames, files);
        var ours = Ours(clip, ["--masks", clip.MaskFolder, "--drop-background"]);
        var (form, maskBytes) = peers.CheapestMask(clip);
        maskTable.Add(clip.Name, form, $"{maskBytes}");
        Curve Better(Peer peer, long added) =>
            FillBlocks.Select(block => peers.Curve(clip, peer, block).Plus(added)).MaxBy(ours.BdRate)!;
        return new(clip.Name, clip.Pictures.Count,
            [ours, .. Peer.Rectangular.Select(peer => Better(peer, maskBytes)), Better(Peer.Vp9Alpha, 0)]);
    }

    private Curve Ours(TestClip clip, string[] options)
    {
        Console.Error.WriteLine($"Measuring {clip.Name}");
        string stream = clip.Files["ours.ovc"], decoded = clip.Files["decoded.y4m"];
        return new("ObjectCodec", Array.ConvertAll(Quantizers, qp =>
        {
            objcodec.Run(["encode", clip.Video, "--qp", $"{qp}", .. options, .. settings, "-y", "-o", stream]);
            objcodec.Run(["decode", stream, "-y", "-o", decoded]);
            return new RatePoint(new FileInfo(stream).Length, clip.QualityOf(decoded));
        }));
    }
}
