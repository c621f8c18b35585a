using ObjectCodec.Bitstream;
using ObjectCodec.Core;
using ObjectCodec.Encoding;
using static ObjectCodec.Bitstream.OptionChecks;

namespace ObjectCodec;

/// <summary>How to encode. Each value is checked when it is set; combinations are checked when the encoder is made.</summary>
public sealed record EncoderOptions
{
    /// <summary>The coarsest quantiser.</summary>
    public static int MaxQp => 63;

    /// <summary>The quantiser, from 0 to 63. Its step is about 2^((Qp - 4) / 6) of an 8-bit sample, as in H.264.</summary>
    public int Qp { get; init => field = InRange(value, 0, MaxQp); } = 28;

    /// <summary>
    /// Quantisers of single objects, by id. With <see cref="Bitrate"/>, they keep their distance from <see cref="Qp"/>.
    /// </summary>
    public IReadOnlyDictionary<int, int> ObjectQps
    {
        get;
        init => field = ById(value, qp => InRange(qp, 0, MaxQp, "An object's quantiser"));
    } = ValueDictionary<int, int>.Empty;

    /// <summary>The quantiser of soft alpha; null for the object's own.</summary>
    public int? AlphaQp { get; init => field = InRange(value, 0, MaxQp); }

    /// <summary>Bits per second to aim at, in place of a fixed quantiser.</summary>
    public long? Bitrate { get; init => field = Positive(value); }

    /// <summary>
    /// Whether every sample comes back exactly; shapes always do. Colour under alpha 0 goes to object 0, unless that is dropped
    /// or a frame is given as several objects.
    /// </summary>
    public bool Lossless { get; init; }

    /// <summary>From 1 to 4; null for 3, or fewer where the picture is small or a tool needs it.</summary>
    public int? SpatialLayers { get; init => field = InRange(value, 1, StreamHeader.MaxSpatialLayers); }

    /// <summary>From 1 to 6; null for 5, or fewer where segments are short.</summary>
    public int? TemporalLayers { get; init => field = InRange(value, 1, StreamHeader.MaxTemporalLayers); }

    /// <summary>From 1 to 4; null for 3, or 1 where a mode or tool needs it.</summary>
    public int? QualityLayers { get; init => field = InRange(value, 1, StreamHeader.MaxQualityLayers); }

    /// <summary>Frames per segment, from 1 to 1024. Decoding can start, and recovers from damage, at each segment.</summary>
    public int KeyInterval { get; init => field = InRange(value, 1, StreamHeader.MaxSegmentPictures); } = 128;

    /// <summary>
    /// Whether each size has its own prediction loop, which makes the smaller sizes better and the stream larger.
    /// </summary>
    public bool DriftFree { get; init; }

    /// <summary>Whether each frame is written out before <c>Write</c> returns. It implies <see cref="DriftFree"/>.</summary>
    public bool LowDelay { get; init; }

    /// <summary>Whether to leave out object 0 of the label maps.</summary>
    public bool DropBackground { get; init; }

    /// <summary>How to find objects in frames that come without labels.</summary>
    public SegmentationMode Segmentation { get; init => field = Defined(value); }

    /// <summary>How motion is described.</summary>
    public MotionMode Motion { get; init => field = Defined(value); }

    /// <summary>Motion tools of single objects, by id.</summary>
    public IReadOnlyDictionary<int, MotionMode> ObjectMotion
    {
        get;
        init => field = ById(value, mode => Defined(mode));
    } = ValueDictionary<int, MotionMode>.Empty;

    /// <summary>How texture is described.</summary>
    public TextureMode Texture { get; init => field = Defined(value); }

    /// <summary>Texture tools of single objects, by id.</summary>
    public IReadOnlyDictionary<int, TextureMode> ObjectTexture
    {
        get;
        init => field = ById(value, mode => Defined(mode));
    } = ValueDictionary<int, TextureMode>.Empty;

    /// <summary>Whether to drop small and isolated parts of each residual before coding it, as Haridasan and Baras do.</summary>
    public bool CleanResidual { get; init; }

    /// <summary>How much time to spend on making the stream smaller.</summary>
    public EncoderPreset Preset { get; init => field = Defined(value); }

    /// <summary>How many threads may work, the caller's included; 0 for one per processor. It never changes a byte.</summary>
    public int Threads { get; init => field = InRange(value, 0, MaxThreads); }

    /// <summary>Object names, label colours and tags to store.</summary>
    public SceneMetadata Metadata { get; init => field = NotNull(value); } = SceneMetadata.Empty;

    /// <summary>
    /// Is given each frame as a decoder will see it, in order, on the caller's thread. It is valid during the call.
    /// </summary>
    public Action<DecodedFrame>? OnReconstructed { get; init; }

    /// <summary>Is told each time more frames have been coded.</summary>
    public IProgress<EncoderProgress>? Progress { get; init; }

    /// <summary>Watches every chunk's symbols, from any thread unless there is only one.</summary>
    internal ISymbolObserver? Observer { get; init; }

    /// <summary>Watches every plane before its loop filter, likewise.</summary>
    internal UnfilteredPlaneObserver? OnUnfiltered { get; init; }
}
