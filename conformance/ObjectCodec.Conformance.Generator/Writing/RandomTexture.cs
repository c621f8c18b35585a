namespace ObjectCodec.Conformance.Generator;

/// <summary>Draws the quantisers, the residual and the loop filters of one picture.</summary>
internal sealed class RandomTexture(Dice dice, Freedoms freedoms, PictureSyntax picture)
{
    public const int MaxCoefficient = (1 << PlaneCoefficients.MaxBitPlanes) - 1;

    private readonly ObjectSetup setup = picture.Setup;

    /// <summary>
    /// Gives values, by their place in the block, to the chosen 2x2 blocks of a level. The low band follows the last.
    /// </summary>
    public static void Scatter(
        PlaneCoefficients coefficients, PlaneSupport support, int level, Func<bool> chosen, Func<int, int> value)
    {
        var layout = support.Layout;
        var corners =
            from orientation in level > layout.Levels ? [0] : (int[])[1, 2, 3]
            let band = layout.Band(Math.Min(level, layout.Levels), orientation)
            from row in Enumerable.Range(0, (band.Height + 1) / 2)
            from column in Enumerable.Range(0, (band.Width + 1) / 2)
            where chosen()
            select (band.X + (2 * column), band.Y + (2 * row));
        foreach (var (x, y) in corners)
        {
            var block = new CoefficientBlock { X = (ushort)(x / 2), Y = (ushort)(y / 2) };
            for (int i = 0; i < 4; i++)
            {
                block.Values[i] = support.Coefficients[x + (i & 1), y + (i >> 1)] != 0 ? value(i) : 0;
            }

            if (PlaneCoefficients.BitLength(block) > 0)
            {
                coefficients.Add(level, block);
            }
        }
    }

    public void Fill()
    {
        const int Least = Samples.Min >> PictureSyntax.LevelShift, Most = Samples.Max >> PictureSyntax.LevelShift;
        for (int plane = 0; plane < setup.PlaneCount; plane++)
        {
            picture.IntraLevels[plane] = dice.Around(-10, 10, Least, Most);
            picture.StepIndices[plane] = setup.IsLossless ? 0 : dice.Around(62, 86, 0, Quantiser.MaxIndex);
        }

        picture.Texture = setup.Has(CodingTools.MeshDct) ? Patches() : Wavelet();
    }

    public void FillFilters()
    {
        for (int at = 0; at < setup.PlaneCount * picture.FilteredSizes; at++)
        {
            var (plane, reduction) = Math.DivRem(at, picture.FilteredSizes);
            picture.Filter(plane, reduction) = !May(Freedoms.LoopFilters, 65) ? default : new(
                dice.Between(1, LoopFilter.MaxStrength),
                dice.Chance(60) ? LoopFilter.Trained : dice.Between(1, LoopFilter.LastKind));
        }
    }

    private bool May(Freedoms freedom, int percent) => freedoms.HasFlag(freedom) && dice.Chance(percent);

    private WaveletTexture Wavelet()
    {
        var texture = Residual(0);
        if (!setup.IsLossless && May(Freedoms.RegionSteps, 60))
        {
            var offsets = (texture.Regions = new StepMap(picture.Shape.Box)).Value.Offsets;
            for (int at = 0; at < offsets.Width * offsets.Height; at++)
            {
                offsets[at % offsets.Width, at / offsets.Width] = (byte)dice.Around(0, 5, 0, StepMap.MaxOffset);
            }
        }

        for (int reduction = 1; reduction < setup.Stream.SpatialLayers && WaveletTexture.AllowsCorrections(picture); reduction++)
        {
            if (May(Freedoms.Corrections, 70))
            {
                (texture.Corrections[reduction] = Residual(reduction)).StepOffset =
                    dice.Around(0, 12, 0, WaveletTexture.MaxStepOffset);
            }
        }

        return texture;
    }

    private WaveletTexture Residual(int droppedLevels)
    {
        var texture = new WaveletTexture(setup.PlaneCount);
        int codedPercent = picture.IsIntra ? 100 : 80;
        foreach (var (plane, coefficients) in texture.Planes.Index().Where(_ => May(Freedoms.Texture, codedPercent)))
        {
            var support = picture.Support(plane);
            for (int level = droppedLevels + 1; level <= support.Layout.Levels + 1; level++)
            {
                // Coarse levels are fuller, as in real pictures; a level that is left out tests the decoder's short cuts.
                int percent = dice.Chance(15) ? 0 : (picture.IsIntra ? 12 : 3) * level * level;
                int usual = setup.IsLossless ? 12 << (setup.Format.BitDepth - 8) : (picture.IsIntra ? 4 : 2) << level;
                int limit = dice.Chance(25) ? MaxCoefficient : 4 * usual;
                Scatter(coefficients, support, level, () => dice.Chance(percent), _ =>
                    dice.Chance(55) ? dice.NonZero(usual, limit) : 0);
            }

            // Bit planes above the largest magnitude are wasteful, and legal.
            int needed = coefficients.BitPlanes;
            coefficients.BitPlanes = dice.Around(needed, needed, needed, PlaneCoefficients.MaxBitPlanes);
        }

        return texture;
    }

    private MeshDctTexture Patches()
    {
        var tracked = dice.Chance(70) ? picture.Shape.Nodes : null;
        var grid = tracked?.Grid ?? new NodeGrid(picture.Shape.Box, NodeGrid.FinestSpacingLog2);
        int[]?[][] levels = [.. Enumerable.Range(0, setup.PlaneCount).Select(plane => MeshDctTexture.Transform(picture, plane))
            .Select(transform => Enumerable.Range(0, grid.Patches).Select(_ => Levels(transform.Scan.Length)).ToArray())];
        if (tracked is null)
        {
            RandomMeshes.Snap(dice, grid, grid.NodesOf(patch => Array.Exists(levels, plane => plane[patch] is not null)));
        }

        return new MeshDctTexture { IsTracked = tracked is not null, Grid = grid, Levels = levels };
    }

    private int[]? Levels(int positions)
    {
        int count = dice.Chance(5) ? positions : dice.Magnitude(positions / 2);
        return !dice.Chance(picture.IsIntra ? 80 : 25) ? null : [.. Enumerable.Range(0, count).Select(position =>
            position < count - 1 && dice.Chance(50) ? 0
                : dice.NonZero(6, position == 0 ? PatchTransform.MaxLevel : RandomMeshes.MaxNumber))];
    }
}
