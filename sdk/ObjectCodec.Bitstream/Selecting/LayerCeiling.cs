namespace ObjectCodec;

/// <summary>The highest layers that a <see cref="Selection"/> keeps. Null sets no ceiling.</summary>
public readonly record struct LayerCeiling
{
    internal LayerCeiling(int? spatial, int? temporal, int? quality) =>
        (Spatial, Temporal, Quality) = (spatial, temporal, quality);

    /// <summary>The highest spatial layer.</summary>
    public int? Spatial { get; }

    /// <summary>The highest temporal layer.</summary>
    public int? Temporal { get; }

    /// <summary>The highest quality layer.</summary>
    public int? Quality { get; }

    internal LayerCeiling Over(LayerCeiling other) =>
        new(Spatial ?? other.Spatial, Temporal ?? other.Temporal, Quality ?? other.Quality);

    internal Layer Over(Layer other) => new(Spatial ?? other.Spatial, Temporal ?? other.Temporal, Quality ?? other.Quality);
}
