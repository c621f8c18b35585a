using System.Globalization;

namespace ObjectCodec.Benchmarks;

/// <summary>Measures whether time and memory follow what is asked for.</summary>
internal sealed class SelectionCosts(TimedClip clip)
{
    private const double ObjectShare = 0.05;
    private const string Whole = "whole.ovc";
    private const int Segments = 6;

    private readonly MarkdownTable table = new("task", "seconds", "of the whole", "less start-up", "share of the bytes");
    private double startUp, whole;

    public void Write(TextWriter report)
    {
        string[] keyint = ["--keyint", $"{Math.Max(16, clip.Pictures / Segments / 16 * 16)}"];
        var encoding = clip.Measure(clip.Encoding(clip.Video, Whole, keyint));
        startUp = clip.Measure(["info", clip.Files[Whole]]).Seconds;
        whole = clip.Measure(clip.Decoding(Whole)).Seconds;
        table.Add("start-up, as the time of `info`", $"{startUp:F3}", "", "", "");
        table.Add($"the whole, with {string.Join(' ', keyint)}", $"{whole:F3}", "100%", "100%", "100%");
        Select("half size", Whole, "--spatial", "1");
        Select("quarter size", Whole, "--spatial", "0");
        Select("a quarter of the pictures", Whole, "--temporal", "2");
        Select("lowest quality", Whole, "--quality", "0");
        Select("seeking to the last picture", Whole, "--frames", $"{clip.Pictures - 1}:{clip.Pictures}");
        EncodeDiscs("one.ovc", 1, 1, keyint);
        Select("one object of 5% of the scene", "one.ovc", "--objects", "1");
        EncodeDiscs("fifty.ovc", 10, 5, keyint);
        Select("50 objects of 5% together", "fifty.ovc", "--objects", string.Join(',', Enumerable.Range(1, 50)));
        table.Write(report, $"{clip.Title}: decoding a selection");
        WriteScaling(report, encoding, keyint);
    }

    private void Select(string task, string stream, params string[] selection)
    {
        double seconds = clip.Measure(clip.Decoding(stream, selection)).Seconds;
        clip.Objcodec.Run(["extract", clip.Files[stream], .. selection, "-y", "-o", clip.Files["part.ovc"]]);
        table.Add(
            task, $"{seconds:F3}", $"{100 * seconds / whole:F0}%", Net(seconds, whole, "0%"),
            $"{100.0 * Size("part.ovc") / Size(stream):F0}%");
    }

    private void WriteScaling(TextWriter report, Usage encoding, string[] keyint)
    {
        var ratios = new MarkdownTable("measure", "ratio");
        string small = clip.Files["small.y4m"], longer = clip.Files["long.y4m"];
        Footage.Convert(clip.Video, clip.Pictures, "scale=iw/2:ih/2", small);
        Usage smallEncoding = clip.Measure(clip.Encoding(small, "small.ovc", keyint)),
            smallDecoding = clip.Measure(clip.Decoding("small.ovc"));
        ratios.Add("encode time at four times the pixels, less start-up",
            Net(encoding.Seconds, smallEncoding.Seconds, "F2"));
        ratios.Add(
            "decode time at four times the pixels, less start-up", Net(whole, smallDecoding.Seconds, "F2"));

        ExternalProgram.Ffmpeg.Run(["-stream_loop", "9", "-i", small, longer]);
        double Peak(string[] arguments) => ProcessMeter.PeakBytes(clip.Objcodec, arguments);
        ratios.Add("encode memory at ten times the length",
            $"{Peak(clip.Encoding(longer, "long.ovc", keyint)) / smallEncoding.PeakBytes:F2}");
        ratios.Add("decode memory at ten times the length", $"{Peak(clip.Decoding("long.ovc")) / smallDecoding.PeakBytes:F2}");

        // A usual stream is copied in less time than a process takes to start, so this one is made large.
        clip.Objcodec.Run(["encode", longer, "--lossless", "--preset", "fast", "-y", "-o", clip.Files["large.ovc"]]);

        // Replacing a file makes the file system write it out at once, so each run starts without its output.
        string large = clip.Files["large.ovc"], output = clip.Files["part.ovc"];
        double extract = clip.Meter.Seconds(() => clip.Objcodec.Run(["extract", large, "-o", output]), () => File.Delete(output));
        double copy = clip.Meter.Seconds(() => File.Copy(large, output), () => File.Delete(output));
        ratios.Add($"`extract` of {Size("large.ovc") / 1e6:F0} MB less start-up, over a plain copy",
            Net(extract, copy + startUp, "F2"));
        ratios.Write(report, $"{clip.Title}: scaling, from the same clip at half its width and height");
    }

    /// <summary>Encodes the scene with a grid of equal discs as objects 1 and up.</summary>
    private void EncodeDiscs(string stream, int columns, int rows, string[] options)
    {
        var (width, height) = (clip.Format.Width, clip.Format.Height);
        double radius = Math.Sqrt(ObjectShare * width * height / (columns * rows) / Math.PI);
        var labels = new byte[width * height];
        for (int at = 0; at < labels.Length; at++)
        {
            int x = at % width, y = at / width, column = x * columns / width, row = y * rows / height;
            bool inside = double.Hypot(x - ((column + 0.5) * width / columns), y - ((row + 0.5) * height / rows)) < radius;
            labels[at] = (byte)(inside ? 1 + (row * columns) + column : 0);
        }

        string masks = Masks.Save(Enumerable.Repeat(labels, clip.Pictures), clip.Format, clip.Files[$"{stream}-masks"]);
        clip.Objcodec.Run(clip.Encoding(clip.Video, stream, ["--masks", masks, .. options]));
    }

    /// <summary>The ratio of two times without start-up, which means nothing if either is lost in it.</summary>
    private string Net(double seconds, double other, string format) => Math.Min(seconds, other) > startUp
        ? ((seconds - startUp) / (other - startUp)).ToString(format, CultureInfo.InvariantCulture)
        : "lost in start-up";

    private long Size(string stream) => new FileInfo(clip.Files[stream]).Length;
}
