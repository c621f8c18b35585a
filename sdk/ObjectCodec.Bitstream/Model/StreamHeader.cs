namespace ObjectCodec.Bitstream;

/// <summary>What holds for a whole stream.</summary>
internal sealed record StreamHeader(VideoFormat Format, int SpatialLayers, int TemporalLayers, int QualityLayers)
{
    public const int MaxSpatialLayers = 4;
    public const int MaxTemporalLayers = 6;
    public const int MaxQualityLayers = 4;
    public const int MaxSegmentPictures = 1024;
    public const int MaxObjectId = 65535;

    /// <summary>Every tool that an object of the stream may use.</summary>
    public CodingTools Tools { get; init; }

    /// <summary>The highest layers that extraction left in the stream, or null if it left the top of each kind.</summary>
    public Layer? ReducedTop { get; init; }

    /// <summary>The number that the first picture had in the stream that this one was cut from.</summary>
    public long SourcePicture { get; init; }

    /// <summary>The fingerprint of that stream's first packet; 0 if <see cref="SourcePicture"/> is.</summary>
    public uint SourceFingerprint { get; init; }

    /// <summary>The level, if it is higher than the format needs.</summary>
    public int? RaisedLevel { get; init; }

    /// <summary>The highest layers that were coded.</summary>
    public Layer CodedTop => new(SpatialLayers - 1, TemporalLayers - 1, QualityLayers - 1);

    /// <summary>The highest layers that the stream holds.</summary>
    public Layer KeptTop => ReducedTop ?? CodedTop;

    public Level Level => RaisedLevel is { } number ? Level.Numbered(number) : Level.For(Format);

    public StreamProfile Profile =>
        (Tools & (CodingTools.GridMesh | CodingTools.ContentMesh | CodingTools.MotionField | CodingTools.MeshDct)) == 0
            ? StreamProfile.Core
            : StreamProfile.Extended;

    public StreamHeader WithKeptTop(Layer top) => this with { ReducedTop = top == CodedTop ? null : top };

    public StreamHeader WithLevel(int number) => this with { RaisedLevel = number > Level.For(Format).Number ? number : null };

    /// <summary>Widens the layers, tools and level to those of another stream that was coded alike.</summary>
    public StreamHeader Including(StreamHeader other) =>
        WithKeptTop(KeptTop.Max(other.KeptTop)).WithLevel(Math.Max(Level.Number, other.Level.Number)) with
        {
            Tools = Tools | other.Tools,
        };

    /// <summary>The temporal layer of the picture at a position in its segment.</summary>
    public int TemporalLayerAt(int position) =>
        position == 0 ? 0 : Math.Max(0, TemporalLayers - 1 - int.TrailingZeroCount(position));
}
