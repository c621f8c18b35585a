namespace ObjectCodec.Core;

/// <summary>A residual as quantised coefficients of the shape-adaptive wavelet transform.</summary>
internal sealed class WaveletTexture(int planeCount) : ResidualTexture
{
    public PlaneCoefficients[] Planes { get; } = [.. Enumerable.Range(0, planeCount).Select(_ => new PlaneCoefficients())];

    public StepMap? Regions { get; set; }

    public override void Code(ChunkCoders coders, PictureSyntax picture)
    {
        var header = coders.Motion;
        header.Use(HeaderContexts.Model);
        if (!picture.Setup.IsLossless && header.Flag("has_region_steps", Regions is not null, HeaderContexts.HasRegionSteps))
        {
            (Regions ??= new StepMap(picture.Shape.Box)).Code(header, picture.Shape);
        }

        for (int plane = 0; plane < Planes.Length; plane++)
        {
            var coefficients = Planes[plane];
            int planeClass = (picture.IsIntra ? 2 : 0) + (picture.Setup.IsChroma(plane) ? 1 : 0);
            int context = HeaderContexts.BitPlanes + (planeClass * PlaneCoefficients.MaxBitPlanes);
            coefficients.BitPlanes = header.Choice("bit_planes", coefficients.BitPlanes, PlaneCoefficients.MaxBitPlanes, context);
            if (coefficients.BitPlanes > 0 && coders.HasTexture)
            {
                var support = picture.Support(plane);
                switch (header.IsWriting, header.Observer)
                {
                    case (false, null): SpihtCoder.Code<Reading>(coefficients, support, coders, planeClass); break;
                    case (true, null): SpihtCoder.Code<Writing>(coefficients, support, coders, planeClass); break;
                    case (false, _): SpihtCoder.Code<Observed<Reading>>(coefficients, support, coders, planeClass); break;
                    case (true, _): SpihtCoder.Code<Observed<Writing>>(coefficients, support, coders, planeClass); break;
                }
            }
        }
    }

    public override void AddTo(PictureSyntax picture, int plane, SamplePlane[] loops, int reduction) =>
        new WaveletSynthesis(picture, this, plane).AddTo(loops, reduction);

    public override void Dispose()
    {
        Array.ForEach(Planes, plane => plane.Dispose());
        Regions?.Dispose();
        base.Dispose();
    }
}
