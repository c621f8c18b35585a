using System.CommandLine;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

internal sealed class EncodeCommand : ToolCommand
{
    private readonly Argument inputs;
    private readonly OutputOptions output;
    private readonly MaskInputOptions masking;
    private readonly Option<string[]> names;
    private readonly Option<string[]> tags;
    private readonly CodingOptions coding;
    private readonly Option<string> frames;
    private readonly Option<string> recon;
    private readonly PictureInputOptions reading;

    public EncodeCommand()
        : base(
            "encode",
            "Encode video, masks or both as objects in layers",
            "encode frames/ --masks masks/ -o scene.ovc",
            "encode clip.mp4 --masks tracks.json --qp 30 --object-qp 1=22 -o scene.ovc",
            "encode beach.y4m dancer.webm --alpha-threshold 16 -o scene.ovc",
            "encode foreman.yuv --size 352x288 --bitrate 200k -o foreman.ovc",
            "encode --masks masks/ -o masks.ovc")
    {
        inputs = AddPaths(
            "INPUT",
            "Y4M, raw YUV, an image, a folder or pattern of images, a file for ffmpeg, or -. Several are objects, back to front",
            0, ushort.MaxValue);
        output = new OutputOptions(this);
        masking = new MaskInputOptions(this);
        names = AddValues("--name", "ID=NAME", "Name an object");
        tags = AddValues("--tag", "KEY=VALUE", "Store a tag");
        coding = new CodingOptions(this);
        frames = AddValue("--frames", "A:B", "Encode pictures A up to but not including B, counted from 0");
        recon = AddValue("--recon", "FILE", "Also write the pictures that a decoder will give");
        reading = new PictureInputOptions(this);
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        string[] paths = args.Paths(inputs);
        CheckInputs(args, paths.Length);
        var (options, range) = (coding.Read(args), args.Frames(frames) ?? new FrameRange(0));
        var pictures = reading.Read(args, terminal) with { Lossy = !options.Lossless };
        using var stream = output.Open(args);
        using var masks = masking.Open(args, terminal);
        using var scene = new SceneInput(paths, pictures, masks, options);
        var writing = new VideoWriterOptions { Overwrite = output.Overwrite(args), OnWarning = terminal.Warn };
        using var reconstruction = args.Text(recon) is { } path ? new FrameWriter(path, scene.Format, writing) : null;
        options = coding.WithObjects(options, args, Describe(args, scene.Metadata));
        using var encoder =
            Start(stream, scene.Format, options with { OnReconstructed = reconstruction is null ? null : reconstruction.Write });
        scene.Skip(range.Start);
        long? total = scene.FrameCount is long count ? Math.Min(count, range.End) - range.Start : null;
        while (scene.Position < range.End && scene.WriteNext(encoder))
        {
            terminal.ShowProgress(scene.Position - range.Start, total);
        }

        if (scene.Position <= range.Start)
        {
            string wanted = range.Start > 0 ? $", and none from {range.Start} on" : "";
            throw new InvalidInputException($"{scene.Name} has {Words.Count(scene.Position, "picture")}{wanted}.");
        }

        var totals = encoder.Finish();
        reconstruction?.Commit();
        stream.Commit();
        string quality = double.IsFinite(totals.Psnr)
            ? $"{(scene.Format.Layout == PixelLayout.Rgb ? "first plane" : "luma")} {totals.Psnr:0.00} dB"
            : "exact";
        terminal.Summarize(
            $"{output.Name(args)}: {Words.Count(totals.FrameCount, "picture")} of {scene.Format.Width}x{scene.Format.Height}, " +
            $"{Words.Count(stream.Length, "byte")}, {Words.BitRate(stream.Length, totals.FrameCount, scene.Format)}, " +
            $"{quality}, {totals.FrameCount / terminal.Elapsed.TotalSeconds:0.0} fps");
    }

    private static VideoEncoder Start(Stream stream, VideoFormat format, EncoderOptions options)
    {
        try
        {
            return new VideoEncoder(stream, format, options);
        }
        catch (ArgumentException conflict)
        {
            throw new UsageException(conflict.Message);
        }
    }

    private void CheckInputs(OptionValues args, int count)
    {
        args.AllowOneOf(masking.Masks, coding.Segment);
        bool findsObjects = args.Has(masking.Masks) || args.Has(coding.Segment);
        string? complaint = count switch
        {
            0 when !args.Has(masking.Masks) => "Give a video, or --masks, or both.",
            0 when args.Has(recon) => "--recon needs a video.",
            1 when args.Has(coding.DropBackground) && !findsObjects => "--drop-background needs --masks or --segment.",
            > 1 when findsObjects =>
                "Several inputs are one object each, so they take no --masks or --segment. " +
                "For a sequence of images, give their folder or a pattern in quotes.",
            _ => null,
        };
        if (complaint is not null)
        {
            throw new UsageException(complaint);
        }

        output.CheckDiffers(args, recon);
    }

    private SceneMetadata Describe(OptionValues args, SceneMetadata found)
    {
        if (!args.Has(names) && !args.Has(tags))
        {
            return found;
        }

        (string Key, string Value) Split(Option option, string text) =>
            text.Split('=', 2) is [{ Length: > 0 } key, var value]
                ? (key, value) : throw OptionValues.Wrong(option, text, option.HelpName!);
        var (objectNames, allTags) = (found.ObjectNames.ToDictionary(), found.Tags.ToDictionary());
        foreach (var (id, name) in args.Texts(names).Select(text => Split(names, text)))
        {
            objectNames[OptionValues.Number(names, id, 0, ushort.MaxValue)] = name;
        }

        foreach (var (key, value) in args.Texts(tags).Select(text => Split(tags, text)))
        {
            allTags[key] = value;
        }

        return found with { ObjectNames = objectNames, Tags = allTags };
    }
}
