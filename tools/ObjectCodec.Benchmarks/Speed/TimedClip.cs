namespace ObjectCodec.Benchmarks;

/// <summary>A clip as a Y4M file, and the objcodec commands that are timed on it.</summary>
internal sealed class TimedClip
{
    public TimedClip(string path, int frames, ScratchFolder files, ExternalProgram objcodec, ProcessMeter meter)
    {
        (Files, Objcodec, Meter) = (files, objcodec, meter);
        Footage.Convert(path, frames, null, Video);
        (Format, Pictures) = (Footage.Read(Video).First().Format, Footage.Read(Video).Count());
        Title = $"{Footage.Name(path)}, {Format.Width}x{Format.Height}, {Pictures} pictures";
    }

    public ScratchFolder Files { get; }

    public ExternalProgram Objcodec { get; }

    public ProcessMeter Meter { get; }

    public string Video => Files["source.y4m"];

    public VideoFormat Format { get; }

    public int Pictures { get; }

    public string Title { get; }

    public string[] Encoding(string video, string stream, params string[] options) =>
        ["encode", video, "--qp", "26", .. options, "-y", "-o", Files[stream]];

    public string[] Decoding(string stream, params string[] options) => ["decode", Files[stream], .. options, "-o", "-"];

    public Usage Measure(string[] arguments)
    {
        Console.Error.WriteLine($"Timing {string.Join(' ', arguments.Select(Path.GetFileName))}");
        return Meter.Measure(Objcodec, arguments);
    }
}
