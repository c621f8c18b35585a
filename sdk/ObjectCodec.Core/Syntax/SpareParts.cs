namespace ObjectCodec.Core;

/// <summary>
/// The parts that a <see cref="PictureSyntax"/> keeps from picture to picture, so that steady coding allocates none.
/// </summary>
internal sealed class SpareParts
{
    private Four<PlaneSupport?> supports;
    private BlockMotion? blocks;
    private ParametricMotion? parametric;
    private WaveletTexture? wavelet;

    public ObjectShape Shape => field ??= new ObjectShape();

    public ObjectShape Opaque => field ??= new ObjectShape();

    public PlaneSupport Support(int kind) => supports[kind] ??= new PlaneSupport();

    public BlockMotion Blocks(PictureGeometry geometry, int planeCount) =>
        blocks = blocks?.Renew(geometry, planeCount) ?? new BlockMotion(geometry, planeCount);

    public ParametricMotion Parametric()
    {
        parametric ??= new ParametricMotion();
        (parametric.Sources, parametric.KeepsHidden) = (Sources.First, false);
        return parametric;
    }

    /// <summary>An empty texture. The last one that was given must have been disposed.</summary>
    public WaveletTexture Wavelet(int planeCount) =>
        wavelet = wavelet is not null && wavelet.Planes.Length == planeCount ? wavelet : new WaveletTexture(planeCount);
}
