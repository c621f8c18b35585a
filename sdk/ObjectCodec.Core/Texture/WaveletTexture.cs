using ObjectCodec.Bitstream;

namespace ObjectCodec.Core;

/// <summary>A residual as quantised coefficients of the shape-adaptive wavelet transform.</summary>
internal sealed class WaveletTexture(int planeCount) : ResidualTexture
{
    public const int MaxStepOffset = 63;

    private Four<WaveletTexture?> spareCorrections;

    public PlaneCoefficients[] Planes { get; } = NewPlanes(planeCount);

    public StepMap? Regions { get; set; }

    /// <summary>
    /// By the number of dropped spatial layers: a second residual that only a decoder of that size adds. Its motion
    /// compensation is not the encoder's, and this keeps the difference from piling up.
    /// </summary>
    public WaveletTexture?[] Corrections { get; } = new WaveletTexture?[StreamHeader.MaxSpatialLayers];

    /// <summary>In a correction: how much coarser than the picture's its quantisers are.</summary>
    public int StepOffset { get; set; }

    public static bool AllowsCorrections(PictureSyntax picture) =>
        picture.Setup.Order.IsKey(picture.Position) && !picture.IsIntra
        && !picture.Setup.IsLossless && !picture.Setup.Has(CodingTools.DriftFree);

    public override void Code(ChunkCoders coders, PictureSyntax picture)
    {
        var header = coders.Motion;
        header.Use(HeaderContexts.Model);
        if (!picture.Setup.IsLossless && header.Flag("has_region_steps", Regions is not null, HeaderContexts.HasRegionSteps))
        {
            (Regions ??= new StepMap(picture.Shape.Box)).Code(header, picture.Shape);
        }

        CodePlanes(coders, picture, 0);
        for (int reduction = 1; reduction < picture.Setup.Stream.SpatialLayers && AllowsCorrections(picture); reduction++)
        {
            if (header.Flag("has_correction", Corrections[reduction] is not null, HeaderContexts.HasCorrection))
            {
                var correction = Corrections[reduction] ??= EmptyCorrection(reduction);
                correction.StepOffset =
                    header.Literal("correction_step_offset", correction.StepOffset, int.Log2(MaxStepOffset + 1));
                correction.CodePlanes(coders, picture, reduction);
            }
        }
    }

    public override void AddTo(PictureSyntax picture, int plane, ReadOnlySpan<SamplePlane> loops, int reduction)
    {
        new WaveletSynthesis(picture, this, plane).AddTo(loops, reduction);
        Corrections[reduction]?.AddTo(picture, plane, loops, reduction);
    }

    /// <summary>A texture for <see cref="Corrections"/>, which this one owns.</summary>
    public WaveletTexture EmptyCorrection(int reduction) => spareCorrections[reduction] ??= new WaveletTexture(Planes.Length);

    /// <summary>Leaves the texture empty, and ready for another picture.</summary>
    public override void Dispose()
    {
        Array.ForEach(Planes, plane => plane.Dispose());
        Array.ForEach(Corrections, correction => correction?.Dispose());
        Array.Clear(Corrections);
        Regions?.Dispose();
        (Regions, StepOffset) = (null, 0);
        base.Dispose();
    }

    private static PlaneCoefficients[] NewPlanes(int count)
    {
        var planes = new PlaneCoefficients[count];
        for (int plane = 0; plane < count; plane++)
        {
            planes[plane] = new PlaneCoefficients();
        }

        return planes;
    }

    private void CodePlanes(ChunkCoders coders, PictureSyntax picture, int corrected)
    {
        var header = coders.Motion;
        for (int plane = 0; plane < Planes.Length; plane++)
        {
            var values = Planes[plane];
            int planeClass = picture.PlaneClass(plane);
            int context = HeaderContexts.BitPlanes + (planeClass * PlaneCoefficients.MaxBitPlanes);
            values.BitPlanes = header.Choice("bit_planes", values.BitPlanes, PlaneCoefficients.MaxBitPlanes, context);
            if (values.BitPlanes > 0 && coders.HasTexture)
            {
                var support = picture.Support(plane);
                switch (header.IsWriting, header.Observer)
                {
                    case (false, null): SpihtCoder.Code<Reading>(values, support, coders, planeClass, corrected); break;
                    case (true, null): SpihtCoder.Code<Writing>(values, support, coders, planeClass, corrected); break;
                    case (false, _): SpihtCoder.Code<Observed<Reading>>(values, support, coders, planeClass, corrected); break;
                    case (true, _): SpihtCoder.Code<Observed<Writing>>(values, support, coders, planeClass, corrected); break;
                }
            }
        }
    }
}
