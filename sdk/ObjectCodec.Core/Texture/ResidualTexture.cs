namespace ObjectCodec.Core;

/// <summary>What one texture tool adds to a picture's prediction. Parsing never needs pixels.</summary>
internal abstract class ResidualTexture : IDisposable
{
    /// <summary>Writes this texture, or fills a new instance from the chunks that are there.</summary>
    public abstract void Code(ChunkCoders coders, PictureSyntax picture);

    /// <summary>
    /// Turns one plane's prediction into its reconstruction, inside the plane's support and within the sample range.
    /// There is a prediction per loop, largest first; only drift-free objects have more than one.
    /// </summary>
    public abstract void AddTo(PictureSyntax picture, int plane, ReadOnlySpan<SamplePlane> loops, int reduction);

    public virtual void Dispose()
    {
    }
}
