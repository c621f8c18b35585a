using System.CommandLine;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

internal sealed class EncodeCommand : ToolCommand
{
    private const double RateTolerance = 0.05;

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
        using var reconstruction = args.Text(recon) is { } path ? VideoWriter.Create(path, scene.Format, writing) : null;
        var givenNames = ReadNames(args, terminal);
        options = coding.WithObjects(options, args, Describe(args, givenNames, scene.Metadata));
        (Option Option, int Id)[] mentions =
            [.. givenNames.Keys.Select(id => (names, id)), .. options.ObjectQps.Keys.Select(id => (coding.ObjectQp, id))];
        scene.AwaitedIds.UnionWith(mentions.Select(mention => mention.Id));
        using var encoder = Start(stream, scene.Format, Watched(options, scene, reconstruction));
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
        Publication.Commit(reconstruction, stream);
        foreach (var absent in mentions.Where(mention => scene.AwaitedIds.Contains(mention.Id)).GroupBy(item => item.Option))
        {
            terminal.Warn($"{absent.Key.Name}: no picture has an object {string.Join(" or ", absent.Select(item => item.Id))}.");
        }

        if (args.Has(coding.AlphaQp) && !scene.Format.HasAlpha)
        {
            terminal.Warn($"{coding.AlphaQp.Name} has no effect, since there is no alpha.");
        }

        CheckRate(options, totals, scene.Format, terminal);
        string quality = double.IsFinite(totals.Psnr)
            ? $"{(scene.Format.Layout == PixelLayout.Rgb ? "first plane" : "luma")} {totals.Psnr:0.00} dB"
            : "exact";
        terminal.Summarize(
            $"{output.Name(args)}: {Words.Count(totals.FrameCount, "picture")} of {scene.Format.Width}x{scene.Format.Height}, " +
            $"{Words.Count(stream.Length, "byte")}, {Words.BitRate(stream.Length, totals.FrameCount, scene.Format)}, " +
            $"{quality}, {totals.FrameCount / terminal.Elapsed.TotalSeconds:0.0} fps");
    }

    /// <summary>
    /// Only reconstructed frames show the objects that the encoder makes itself: a segmenter's, and the background that keeps
    /// hidden colour. They take memory, so they are asked for only if needed.
    /// </summary>
    private static EncoderOptions Watched(EncoderOptions options, SceneInput scene, VideoWriter? reconstruction)
    {
        void Watch(DecodedFrame frame)
        {
            scene.AwaitedIds.ExceptWith(frame.ObjectIds);
            reconstruction?.Write(frame);
        }

        bool awaitsMade = options.Segmentation != SegmentationMode.None ? scene.AwaitedIds.Count > 0
            : options.Lossless && scene.Format.HasAlpha && scene.AwaitedIds.Contains(0);
        return awaitsMade || reconstruction is not null ? options with { OnReconstructed = Watch } : options;
    }

    private static void CheckRate(EncoderOptions options, EncoderProgress totals, VideoFormat format, Terminal terminal)
    {
        double rate = 8 * totals.Bytes * format.FrameRate.Value / totals.FrameCount;
        if ((rate / options.Bitrate) - 1 is double miss && Math.Abs(miss) > RateTolerance)
        {
            terminal.Warn(
                $"The stream has {Words.BitRate(totals.Bytes, totals.FrameCount, format)}, which is " +
                $"{100 * Math.Abs(miss):0.0}% {(miss > 0 ? "above" : "below")} the rate that --bitrate asks for.");
        }
    }

    private static (string Key, string Value) Split(Option option, string text) =>
        text.Split('=', 2) is [{ Length: > 0 } key, var value]
            ? (key, value) : throw OptionValues.Wrong(option, text, option.HelpName!);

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

        OutputOptions.CheckApart(
            output.Option, output.Path(args), recon, args.Text(recon) is { } path ? NumberedOutput.Expand(path) : null);
    }

    private Dictionary<int, string> ReadNames(OptionValues args, Terminal terminal)
    {
        Dictionary<int, string> given = [];
        foreach (var (key, name) in args.Texts(names).Select(text => Split(names, text)))
        {
            int id = OptionValues.Number(names, key, 0, ushort.MaxValue);
            given[id] = name;
            string? flaw = name.Length == 0 ? "is empty"
                : name.Contains(',', StringComparison.Ordinal) ? "has a comma"
                : name.Trim().Length < name.Length ? "starts or ends with a space"
                : ObjectKey.Parse(name).Id is not null ? "is a number" : null;
            if (flaw is not null)
            {
                terminal.Warn($"{names.Name}: '{name}' {flaw}, so --objects will find object {id} by its id alone.");
            }
        }

        return given;
    }

    private SceneMetadata Describe(OptionValues args, Dictionary<int, string> givenNames, SceneMetadata found)
    {
        if (!args.Has(names) && !args.Has(tags))
        {
            return found;
        }

        var objectNames = givenNames.UnionBy(found.ObjectNames, named => named.Key).OrderBy(named => named.Key).ToDictionary();
        var allTags = found.Tags.ToDictionary();
        foreach (var (key, value) in args.Texts(tags).Select(text => Split(tags, text)))
        {
            allTags[key] = value;
        }

        return found with { ObjectNames = objectNames, Tags = allTags };
    }
}
