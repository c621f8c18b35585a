using System.Numerics;
using ObjectCodec.Bitstream;

namespace ObjectCodec.Encoding;

/// <summary>The options checked against each other and the format, with their defaults filled in.</summary>
internal sealed class EncoderSetup
{
    /// <summary>A spatial layer is added by default only while the smallest keeps this many pixels each way.</summary>
    private const int SmallestSide = 16;
    private const int GroupLog2 = 4;

    public EncoderSetup(VideoFormat format, EncoderOptions options)
    {
        (Format, Options) = (format, options);
        Dimensions.Check(format.Width, format.Height);
        Refuse(format.BitDepth is not (8 or 10 or 12), $"The bit depth is {format.BitDepth}; it must be 8, 10 or 12.");
        Refuse(
            format.FrameRate.Numerator <= 0 || format.FrameRate.Denominator <= 0,
            $"The frame rate is {format.FrameRate}; it must be above 0.");
        Refuse(
            format.PixelAspect is { Numerator: < 0 } or { Denominator: < 0 },
            $"The pixel aspect is {format.PixelAspect}; it must not be negative.");
        Refuse(
            !Enum.IsDefined(format.Layout) || !Enum.IsDefined(format.FieldOrder) || !Enum.IsDefined(format.Color.Range)
                || !Enum.IsDefined(format.Color.Siting),
            $"A layout, field order, range or siting has no meaning in {format}.");
        Refuse(format.HasAlpha && format.ColorPlaneCount == 0, "A stream of masks alone cannot have alpha.");
        Refuse(options.Lossless && options.Bitrate is not null, "Lossless coding cannot aim at a bit rate.");
        Refuse(options.Lossless && options.CleanResidual, "Lossless coding cannot clean the residual.");
        bool meshDct = options.ObjectTexture.Values.Append(options.Texture).Contains(TextureMode.MeshDct);
        Refuse(options.Lossless && meshDct, "The mesh DCT is lossy; lossless coding needs the wavelet.");
        bool contentMesh = options.ObjectMotion.Values.Append(options.Motion).Contains(MotionMode.ContentMesh);
        string? unlayered = meshDct ? "The mesh DCT has no bands or bit planes to cut"
            : contentMesh ? "The content mesh is derived from the whole reference picture"
            : null;
        bool wantsLayers = options.SpatialLayers > 1 || options.QualityLayers > 1;
        Refuse(unlayered is not null && wantsLayers, $"{unlayered}, so it allows one spatial and one quality layer.");
        int spatial = Math.Clamp(BitOperations.Log2((uint)(Math.Min(format.Width, format.Height) / SmallestSide)) + 1, 1, 3);
        Layers = new StreamHeader(
            format,
            options.SpatialLayers ?? (unlayered is null ? spatial : 1),
            options.TemporalLayers ?? Math.Min(5, BitOperations.Log2((uint)options.KeyInterval) + 1),
            options.QualityLayers
                ?? (unlayered is not null || options.DriftFree || options.LowDelay || format.PlaneCount == 0 ? 1 : 3));
        GroupSizeLog2 = Math.Max(Layers.TemporalLayers - 1, options.LowDelay ? 2 : GroupLog2);
    }

    public VideoFormat Format { get; }

    public EncoderOptions Options { get; }

    /// <summary>The stream's header, but for its tools.</summary>
    public StreamHeader Layers { get; }

    public int GroupSizeLog2 { get; }

    public StreamHeader Header(bool hasShapes) => Layers with
    {
        Tools = Options.ObjectMotion.Keys.Concat(Options.ObjectTexture.Keys).Append(-1)
            .Aggregate(CodingTools.None, (all, id) => all | Tools(id, hasShapes)),
    };

    public ObjectHeader Object(int id, bool hasShapes) =>
        new(id, Format.Width, Format.Height, Tools(id, hasShapes)) { GroupSizeLog2 = GroupSizeLog2 };

    public MotionMode Motion(int id) => Options.ObjectMotion.GetValueOrDefault(id, Options.Motion);

    public int QpOffset(int id) => Options.ObjectQps.GetValueOrDefault(id, Options.Qp) - Options.Qp;

    private static void Refuse(bool conflict, string message)
    {
        if (conflict)
        {
            throw new ArgumentException(message);
        }
    }

    private CodingTools Tools(int id, bool hasShapes)
    {
        var tools = hasShapes ? CodingTools.Shape : CodingTools.None;
        if (Format.PlaneCount == 0)
        {
            return tools;
        }

        bool unlayered = Layers.SpatialLayers == 1 && Layers.QualityLayers == 1;
        return tools
            | (Format.HasAlpha ? CodingTools.Alpha : 0)
            | (Options.Lossless ? CodingTools.Lossless : 0)
            | ((Options.DriftFree || Options.LowDelay) && Layers.SpatialLayers > 1 ? CodingTools.DriftFree : 0)
            | (Options.ObjectTexture.GetValueOrDefault(id, Options.Texture) == TextureMode.MeshDct ? CodingTools.MeshDct : 0)
            | Motion(id) switch
            {
                MotionMode.GridMesh => CodingTools.GridMesh,
                MotionMode.ContentMesh => CodingTools.ContentMesh,
                MotionMode.Field => CodingTools.MotionField,
                MotionMode.Auto when Options.Preset == EncoderPreset.Slow =>
                    CodingTools.GridMesh | CodingTools.MotionField | (unlayered ? CodingTools.ContentMesh : 0),
                _ => 0,
            };
    }
}
