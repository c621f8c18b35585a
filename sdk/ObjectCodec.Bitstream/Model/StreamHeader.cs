namespace ObjectCodec.Bitstream;

/// <summary>What holds for a whole stream.</summary>
internal sealed record StreamHeader(VideoFormat Format, int SpatialLayers, int TemporalLayers, int QualityLayers)
{
    public const int MaxSpatialLayers = 4;
    public const int MaxTemporalLayers = 6;
    public const int MaxQualityLayers = 4;

    /// <summary>Every tool that an object of the stream may use.</summary>
    public CodingTools Tools { get; init; }
}
