using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Chooses the quantisers of a group. An error in a cell comes back in every cell that is predicted from it and left as it
/// is, so each cell gets a weight, handed from picture to reference along the motion, and a finer step for a greater weight.
/// </summary>
internal sealed class QualityPlan(ObjectSetup setup, EncoderOptions options, float qp)
{
    /// <summary>How much coarser than the nominal quantiser a cell is that nothing refers to.</summary>
    private const float LeafOffset = 7;

    /// <summary>Quantiser steps per doubling of the weight; 3 would be right if every error came back whole.</summary>
    private const float Strength = 3;

    /// <summary>The prediction error, in quantiser steps, at which half of a reference's error is coded away.</summary>
    private const float Renewal = 0.7f;

    /// <summary>How much less is handed on by a cell that is predicted no better than by its mean.</summary>
    private const float DetailShare = 0.5f;

    /// <summary>How far regions follow their weights, and the least spread of quantiser indices that is worth a map.</summary>
    private const float RegionStrength = 0.85f;
    private const float RegionSpread = 0.8f;

    /// <summary>Subsampled or not, chroma has little detail, and is cheap to keep a little finer.</summary>
    private const float ChromaOffset = -3;
    private const float IntraOffset = -1;

    /// <summary>In low delay: the steps by which each lower temporal layer is finer.</summary>
    private const float CascadeSlope = 1.25f;

    /// <summary>A cell's side in vector units, the precision at which a weight is shared among the cells it lands on.</summary>
    private const int CellSpanLog2 = CoarseMotion.CellLog2 + MotionVector.FractionBits;
    private const int CellSpan = 1 << CellSpanLog2;

    private readonly Dictionary<EncoderPicture, float[]> weights = [];

    /// <summary>The step of a cell that nothing refers to, in 8-bit sample units.</summary>
    public float LeafStep => MathF.Pow(2, (qp + LeafOffset - 4) / 6);

    public float LeafIndex => Quantiser.IndexOfQp(qp + LeafOffset);

    public void Weigh(List<EncoderPicture> current, List<EncoderPicture> later, Lookahead ahead)
    {
        if (setup.PlaneCount == 0 || setup.IsLossless || options.LowDelay)
        {
            return;
        }

        // The groups beyond the lookahead are taken to lean on its key picture as it leans on this group's.
        float[]? beyond = null;
        var (key, nextKey) = (current.LastOrDefault(picture => picture.IsKey), later.Find(picture => picture.IsKey));
        for (int round = 0; round <= (key is null || nextKey is null ? 0 : Math.Min(ahead.GroupsBeyond, 2)); round++)
        {
            beyond = round == 0 ? null : Carry(key!, nextKey!);
            foreach (var picture in current.Concat(later))
            {
                var cells = picture.Analysis!.Cells;
                weights[picture] = picture == nextKey && beyond is not null
                    ? beyond
                    : [.. Enumerable.Repeat(1f, cells.Width * cells.Height)];
            }

            Enumerable.Reverse(later).ToList().ForEach(HandOn);
        }

        Enumerable.Reverse(current).ToList().ForEach(HandOn);
    }

    /// <summary>How many times a picture's error counts, on average over its shape.</summary>
    public float MeanWeight(EncoderPicture picture)
    {
        var cells = picture.Analysis!.Cells;
        return weights[picture].Where((_, cell) => cells[cell % cells.Width, cell / cells.Width].Pixels > 0).Average();
    }

    /// <summary>Sets a picture's quantisers, and returns those of its regions if they differ enough to be worth sending.</summary>
    public StepMap? Apply(EncoderPicture picture, bool intra)
    {
        var (index, regions) = weights.TryGetValue(picture, out var cells)
            ? Weighted(picture, cells)
            : (Quantiser.IndexOfQp(qp + Cascade(picture)), null);

        // A picture that stands alone has the nominal quantiser.
        index = intra && regions is null ? Math.Min(index, Quantiser.IndexOfQp(qp - IntraOffset)) : index;
        for (int plane = 0; plane < setup.PlaneCount; plane++)
        {
            float offset = setup.IsAlpha(plane) ? (options.AlphaQp - options.Qp) ?? 0
                : setup.IsChroma(plane) && setup.Format.Layout != PixelLayout.Rgb ? ChromaOffset
                : 0;
            int rounded = (int)MathF.Round(index + (2 * (offset + (intra ? IntraOffset : 0))));
            picture.Syntax.StepIndices[plane] = Math.Clamp(rounded, 0, Quantiser.MaxIndex);
        }

        return regions;
    }

    private static float[] Carry(EncoderPicture from, EncoderPicture to, float[] weights)
    {
        Plane<CellFit> source = from.Analysis!.Cells, target = to.Analysis!.Cells;
        var carried = new float[target.Width * target.Height];
        for (int cell = 0; cell < carried.Length; cell++)
        {
            var (y, x) = Math.DivRem(cell, target.Width);
            int row = y * source.Height / target.Height, column = x * source.Width / target.Width;
            carried[cell] = weights[(row * source.Width) + column];
        }

        return carried;
    }

    private float[] Carry(EncoderPicture from, EncoderPicture to) => Carry(from, to, weights[from]);

    /// <summary>With no look at the future, only the place in the hierarchy says how much a picture matters.</summary>
    private float Cascade(EncoderPicture picture) =>
        picture.References.Length == 0 ? 0 : LeafOffset - (CascadeSlope * int.Log2(setup.Order.Span(picture.Position)));

    private void HandOn(EncoderPicture picture)
    {
        var (analysis, own, box) = (picture.Analysis!, weights[picture], picture.Source.Shape.Box);
        float step = LeafStep;
        for (int cell = 0; cell < own.Length && !analysis.IsNewScene; cell++)
        {
            var (y, x) = Math.DivRem(cell, analysis.Cells.Width);
            var fit = analysis.Cells[x, y];
            if (fit.Sources == Sources.None)
            {
                continue;
            }

            float error = fit.Error * MathF.Pow(own[cell], Strength / 6) / (fit.Pixels * step);
            float kept = (1 - (DetailShare * fit.Error / fit.Detail)) / (1 + (error / Renewal));
            float amount = own[cell] * kept / (fit.Sources == Sources.Both ? 2 : 1);
            for (int index = 0; index < picture.References.Length; index++)
            {
                if ((((int)fit.Sources >> index) & 1) != 0 && weights.TryGetValue(picture.References[index], out var target))
                {
                    var (vector, reference) = (analysis.Vectors[index][x, y], picture.References[index]);
                    var referenceBox = reference.Source.Shape.Box;
                    int left = ((box.X - referenceBox.X) << MotionVector.FractionBits) + (CellSpan * x) + vector.X;
                    int top = ((box.Y - referenceBox.Y) << MotionVector.FractionBits) + (CellSpan * y) + vector.Y;
                    Spread(target, reference.Analysis!.Cells, left, top, amount);
                }
            }
        }
    }

    /// <summary>Shares an amount among the four cells under a position in vector units.</summary>
    private static void Spread(float[] target, Plane<CellFit> cells, int x, int y, float amount)
    {
        int partX = x & (CellSpan - 1), partY = y & (CellSpan - 1);
        for (int corner = 0; corner < 4; corner++)
        {
            int column = (x >> CellSpanLog2) + (corner & 1), row = (y >> CellSpanLog2) + (corner >> 1);
            if ((uint)column < cells.Width && (uint)row < cells.Height)
            {
                int across = (corner & 1) == 0 ? CellSpan - partX : partX, down = corner < 2 ? CellSpan - partY : partY;
                target[(row * cells.Width) + column] += amount * across * down / (CellSpan * CellSpan);
            }
        }
    }

    private (float Index, StepMap? Regions) Weighted(EncoderPicture picture, float[] cellWeights)
    {
        var cells = picture.Analysis!.Cells;
        var regions = new StepMap(picture.Source.Shape.Box);
        var offsets = regions.Offsets;
        var (sums, masses) = (new float[offsets.Width * offsets.Height], new float[offsets.Width * offsets.Height]);
        for (int cell = 0; cell < cellWeights.Length; cell++)
        {
            var (y, x) = Math.DivRem(cell, cells.Width);
            int region = (y / 2 * offsets.Width) + (x / 2);

            // Flat cells take few bits whatever their step, so they have less say.
            float mass = MathF.Sqrt(cells[x, y].Pixels * (float)cells[x, y].Error);
            sums[region] -= mass * 2 * Strength * MathF.Log2(cellWeights[cell]);
            masses[region] += mass;
        }

        float total = Math.Max(masses.Sum(), 1), mean = sums.Sum() / total, variance = 0, finest = 0;
        for (int region = 0; region < sums.Length; region++)
        {
            sums[region] = masses[region] > 0 ? RegionStrength * ((sums[region] / masses[region]) - mean) : 0;
            variance += masses[region] * sums[region] * sums[region] / total;
            finest = Math.Min(finest, sums[region]);
        }

        float index = LeafIndex + mean;
        bool isMinor = setup.Order.Span(picture.Position) < setup.Order.GroupSize / 2;
        if (variance < RegionSpread * RegionSpread || isMinor || setup.Has(Bitstream.CodingTools.MeshDct))
        {
            regions.Dispose();
            return (index, null);
        }

        for (int region = 0; region < sums.Length; region++)
        {
            var (y, x) = Math.DivRem(region, offsets.Width);
            offsets[x, y] = StepMap.Touches(picture.Source.Shape, x, y)
                ? (byte)Math.Min(MathF.Round((sums[region] - finest) / StepMap.Spacing), StepMap.MaxOffset)
                : (byte)StepMap.MaxOffset;
        }

        return (index + finest, regions);
    }
}
