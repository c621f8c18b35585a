using System.CommandLine;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

internal sealed class DecodeCommand : ToolCommand
{
    private readonly Argument input;
    private readonly OutputOptions output;
    private readonly SelectionOptions selecting;
    private readonly Option<string> masksOut;
    private readonly Option<string> masksFormat;
    private readonly Option<string> firstNumber;
    private readonly Option<string> layout;
    private readonly Option<string> depth;
    private readonly Option<bool> noAlpha;
    private readonly Option<bool> conceal;
    private readonly DecodingOptions decoding;

    public DecodeCommand()
        : base(
            "decode",
            "Decode chosen objects and layers to video, images or masks",
            "decode scene.ovc -o scene.y4m",
            "decode scene.ovc --objects rider --spatial 1 -o rider/%05d.png",
            "decode scene.ovc --masks-out masks/%05d.png",
            "decode scene.ovc -o - | ffplay -")
    {
        input = AddStream();
        output = new OutputOptions(
            this, "A .y4m or .yuv file, - for Y4M, a pattern such as %05d.png, or a file for ffmpeg", isRequired: false);
        selecting = new SelectionOptions(this, "Decode pictures A up to but not including B, counted from 0");
        masksOut = AddValue(
            "--masks-out", "PATH", "Write masks to a pattern, a folder or a .json file; without -o, no texture is decoded");
        masksFormat =
            AddValue("--masks-format", "labels|folders|coco|youtube-vis", "By default labels, or youtube-vis for .json");
        firstNumber = AddValue("--first-number", "N", "The number of the first image; default 0");
        layout = AddValue("--layout", PictureInputOptions.Layouts, "The layout to convert to");
        depth = AddValue("--depth", "8|10|12", "The bit depth to convert to");
        noAlpha = AddFlag("--no-alpha", "Write no alpha: blend over black");
        conceal = AddFlag("--conceal", "Go on past damage, with a warning");
        decoding = new DecodingOptions(this);
    }

    protected override void Run(OptionValues args, Terminal terminal)
    {
        if (!args.Has(output.Option) && !args.Has(masksOut))
        {
            throw new UsageException("Give -o for pictures, or --masks-out for masks, or both.");
        }

        args.RequireFor(masksOut, masksFormat);
        args.RequireFor(output.Option, layout, depth, noAlpha);
        OutputOptions.CheckApart(
            output.Option, output.Path(args) is { } pictures ? NumberedOutput.Expand(pictures) : null,
            masksOut, args.Text(masksOut) is { } masks ? MaskWriter.PlaceOf(masks, MaskKind(args)) : null);
        string path = args.Paths(input)[0];
        var options = decoding.Read(args) with
        {
            Selection = selecting.Read(args),
            MasksOnly = !args.Has(output.Option),
            Conceal = args.Has(conceal),
            OnDamage = damage => terminal.Warn($"{StreamFiles.NameOf(path)}: {damage.Message}"),
        };
        StreamFiles.Read(path, stream => Decode(stream, options, args, terminal));
    }

    /// <summary>Every picture of an output must have alpha if one needs it, and shapes alone are quick to look through.</summary>
    private static bool MayHaveGaps(Stream stream, DecoderOptions options)
    {
        if (!stream.CanSeek)
        {
            return true;
        }

        bool found;
        using (var shapes = new VideoDecoder(stream, options with { MasksOnly = true, OnDamage = null }))
        {
            found = shapes.ReadFrames().Any(frame => frame.Coverage.Contains((byte)0));
        }

        stream.Position = 0;
        return found;
    }

    private MaskFileKind MaskKind(OptionValues args) => args.Choice<MaskFileKind>(masksFormat) ?? MaskFileKind.Auto;

    private void Decode(Stream stream, DecoderOptions options, OptionValues args, Terminal terminal)
    {
        var writing = new VideoWriterOptions
        {
            Overwrite = output.Overwrite(args),
            FirstNumber = args.Number(firstNumber, 0, int.MaxValue) ?? 0,
            Layout = args.Has(layout) ? args.Choice<PixelLayout>(layout) : null,
            BitDepth = args.Depth(depth),
            DropAlpha = args.Has(noAlpha),
            OnWarning = terminal.Warn,
        };
        string? videoPath = output.Path(args), masksPath = args.Text(masksOut);
        bool showsGaps = videoPath is not null && !writing.DropAlpha && VideoWriter.ShowsTransparency(videoPath)
            && MayHaveGaps(stream, options);
        using var decoder = new VideoDecoder(stream, options);
        var format = decoder.Format;
        string? labelsPath = format.Layout == PixelLayout.None ? videoPath : null;
        if (labelsPath is not null && !RawLabelWriter.Suits(labelsPath))
        {
            throw new InvalidInputException(
                $"{args.Paths(input)[0]} holds masks alone. Write them with --masks-out, or as raw labels to a .yuv file.");
        }

        using var labels = labelsPath is null ? null : new RawLabelWriter(labelsPath, writing.Overwrite);
        using var video = videoPath is null || labels is not null ? null
            : VideoWriter.Create(videoPath, format with { HasAlpha = format.HasAlpha || showsGaps }, writing);
        var masking = new MaskWriterOptions
        {
            Kind = MaskKind(args),
            Overwrite = writing.Overwrite,
            FirstNumber = writing.FirstNumber,
            OnWarning = terminal.Warn,
        };
        using var masks = masksPath is null ? null
            : MaskWriter.Create(masksPath, format.Width, format.Height, decoder.Metadata, masking);
        long count = 0;
        while (decoder.ReadFrame() is { } frame)
        {
            video?.Write(frame);
            labels?.Write(frame.Labels);
            masks?.Metadata = decoder.Metadata;
            if (masks is { KeepsOverlaps: true })
            {
                masks.Write([.. frame.ObjectIds.Where(id => id != 0).Select(frame.GetObject)]);
            }
            else
            {
                masks?.Write(frame.Labels);
            }

            terminal.ShowProgress(++count, decoder.FrameCount);
        }

        if (count == 0 && options.Selection.Frames is not null)
        {
            throw new InvalidInputException("The chosen temporal layers have no picture in that range of frames.");
        }

        Publication.Commit(video, labels, masks);
        terminal.Summarize(
            $"{(videoPath is null ? masksPath : output.Name(args))}: {Words.Count(count, "picture")} of " +
            $"{format.Width}x{format.Height}, {count / terminal.Elapsed.TotalSeconds:0.0} fps");
    }
}
