using System.CommandLine;

namespace ObjectCodec.Cli;

/// <summary>Quality, layers and tools of the encoder.</summary>
internal sealed class CodingOptions(ToolCommand command)
{
    private const int MaxSpatialLayers = 4, MaxTemporalLayers = 6, MaxQualityLayers = 4, MaxKeyInterval = 1024;

    // The help states defaults as text, since asking the encoder would load it for every command.
    private readonly Option<bool> dropBackground = command.AddFlag("--drop-background", "Leave object 0 out");
    private readonly Option<string> segment =
        command.AddValue("--segment", "edge|motion", "Find the objects, when there are no masks");
    private readonly Option<string> qp = command.AddValue("--qp", "N", "The quantiser, from 0 (finest) to 63; default 28");
    private readonly Option<string> bitRate = command.AddValue("--bitrate", "RATE", "Aim at a bit rate, such as 200k or 1.5M");
    private readonly Option<bool> lossless = command.AddFlag("--lossless", "Keep every sample exactly");
    private readonly Option<string[]> objectQp =
        command.AddValues("--object-qp", "ID=N,...", "The quantiser of an object, by id or name");
    private readonly Option<string> alphaQp =
        command.AddValue("--alpha-qp", "N", "The quantiser of soft alpha; by default the object's");
    private readonly Option<string> spatial = command.AddValue("--spatial-layers", "N", "Sizes, from 1 to 4; default 3");
    private readonly Option<string> temporal = command.AddValue("--temporal-layers", "N", "Frame rates, from 1 to 6; default 5");
    private readonly Option<string> quality = command.AddValue("--quality-layers", "N", "Qualities, from 1 to 4; default 3");
    private readonly Option<string> keyInterval = command.AddValue("--keyint", "N", "Pictures per segment; default 128");
    private readonly Option<bool> driftFree =
        command.AddFlag("--drift-free", "Predict each size in its own loop: better small sizes, more bytes");
    private readonly Option<bool> lowDelay = command.AddFlag("--low-delay", "Write each picture at once; implies --drift-free");

    private readonly Option<string> motion = command.AddValue(
        "--motion", "auto|none|blocks|parametric|grid-mesh|content-mesh|field", "Force one motion tool; default auto");

    private readonly Option<string> texture =
        command.AddValue("--texture", "wavelet|mesh-dct", "The texture tool; default wavelet");
    private readonly Option<bool> cleanResidual =
        command.AddFlag("--clean-residual", "Drop small, isolated parts of each residual");
    private readonly Option<string> preset =
        command.AddValue("--preset", "fast|medium|slow", "Time spent on saving bytes; default medium");
    private readonly Option<string> threads = command.AddValue("--threads", "N", "Threads to use; it never changes a byte");

    public Option<bool> DropBackground => dropBackground;

    public Option<string> Segment => segment;

    public Option<string[]> ObjectQp => objectQp;

    public Option<string> AlphaQp => alphaQp;

    public EncoderOptions Read(OptionValues args)
    {
        args.AllowOneOf(lossless, bitRate, qp);
        args.AllowOneOf(lossless, objectQp);
        args.AllowOneOf(lossless, alphaQp);
        var defaults = new EncoderOptions();
        return defaults with
        {
            DropBackground = args.Has(dropBackground),
            Segmentation = args.Has(segment) ? args.Choice<SegmentationMode>(segment)!.Value : default,
            Qp = args.Number(qp, 0, EncoderOptions.MaxQp) ?? defaults.Qp,
            Bitrate = args.BitRate(bitRate),
            Lossless = args.Has(lossless),
            AlphaQp = args.Number(alphaQp, 0, EncoderOptions.MaxQp),
            SpatialLayers = args.Number(spatial, 1, MaxSpatialLayers),
            TemporalLayers = args.Number(temporal, 1, MaxTemporalLayers),
            QualityLayers = args.Number(quality, 1, MaxQualityLayers),
            KeyInterval = args.Number(keyInterval, 1, MaxKeyInterval) ?? defaults.KeyInterval,
            DriftFree = args.Has(driftFree),
            LowDelay = args.Has(lowDelay),
            Motion = args.Has(motion) ? args.Choice<MotionMode>(motion)!.Value : default,
            Texture = args.Has(texture) ? args.Choice<TextureMode>(texture)!.Value : default,
            CleanResidual = args.Has(cleanResidual),
            Preset = args.Has(preset) ? args.Choice<EncoderPreset>(preset)!.Value : default,
            Threads = args.Number(threads, 0, OptionValues.MaxThreads) ?? 0,
        };
    }

    /// <summary>Adds what can be read only once the objects' names are known.</summary>
    public EncoderOptions WithObjects(EncoderOptions options, OptionValues args, SceneMetadata metadata)
    {
        var qps = new Dictionary<int, int>();
        foreach (string item in args.Items(objectQp))
        {
            int equals = item.LastIndexOf('=');
            var key = equals > 0 ? ObjectKey.Parse(item[..equals]) : throw OptionValues.Wrong(objectQp, item, "ID=N");
            int[] ids = key.Name is null ? [OptionValues.Number(objectQp, item[..equals], 0, ushort.MaxValue)]
                : [.. metadata.ObjectNames.Where(named => named.Value == key.Name).Select(named => named.Key)];
            if (ids.Length == 0)
            {
                throw new UsageException($"{objectQp.Name}: no object is called '{key.Name}'.");
            }

            foreach (int id in ids)
            {
                qps[id] = OptionValues.Number(objectQp, item[(equals + 1)..], 0, EncoderOptions.MaxQp);
            }
        }

        return qps.Count == 0 ? options with { Metadata = metadata } : options with { Metadata = metadata, ObjectQps = qps };
    }
}
