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

    public EncoderOptions Options => options;

    /// <summary>The step of a cell that nothing refers to, in 8-bit sample units.</summary>
    public float LeafStep { get; } = Portable.Exp2((qp + LeafOffset - 4) / 6);

    public float LeafIndex => Quantiser.IndexOfQp(qp + LeafOffset);

    private bool HasWeights => setup.PlaneCount > 0 && !setup.IsLossless && !options.LowDelay;

    /// <summary>Sets the weights of a group and of the next, each given in coding order.</summary>
    public void Weigh(List<EncoderPicture> current, List<EncoderPicture> later, Lookahead ahead)
    {
        if (!HasWeights || current.Count == 0)
        {
            return;
        }

        // The groups beyond the lookahead are taken to lean on its key picture as it leans on this group's.
        var (key, nextKey) = (current.FindLast(picture => picture.IsKey), later.Find(picture => picture.IsKey));
        int first = current.Min(picture => picture.Position);
        for (int round = 0; round <= (key is null || nextKey is null ? 0 : Math.Min(ahead.GroupsBeyond, 2)); round++)
        {
            if (round > 0)
            {
                Carry(key!.Analysis.Weights, nextKey!.Analysis.Weights);
            }

            foreach (var picture in current.Concat(later))
            {
                if (round == 0 || picture != nextKey)
                {
                    picture.Analysis.Weights.Fill(1);
                }
            }

            HandOn(later, first);
        }

        HandOn(current, first);
    }

    /// <summary>
    /// Sets a picture's quantisers, and returns those of its regions if they differ enough to be worth sending.
    /// </summary>
    public StepMap? Apply(EncoderPicture picture, bool intra)
    {
        var (index, regions) = HasWeights ? Weighted(picture) : (Quantiser.IndexOfQp(qp + Cascade(picture)), null);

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

    private static void Carry(Plane<float> source, Plane<float> target)
    {
        for (int y = 0; y < target.Height; y++)
        {
            for (int x = 0; x < target.Width; x++)
            {
                target[x, y] = source[x * source.Width / target.Width, y * source.Height / target.Height];
            }
        }
    }

    /// <summary>With no look at the future, only the place in the hierarchy says how much a picture matters.</summary>
    private float Cascade(EncoderPicture picture) =>
        picture.References.Length == 0 ? 0 : LeafOffset - (CascadeSlope * int.Log2(setup.Order.Span(picture.Position)));

    /// <summary>Hands each picture's weights on to those of its references that lie at or after a position.</summary>
    private void HandOn(List<EncoderPicture> pictures, int first)
    {
        for (int index = pictures.Count - 1; index >= 0; index--)
        {
            var analysis = pictures[index].Analysis;
            for (int y = 0; y < analysis.Cells.Height && !analysis.IsNewScene; y++)
            {
                for (int x = 0; x < analysis.Cells.Width; x++)
                {
                    HandOn(pictures[index], x, y, first);
                }
            }
        }
    }

    private void HandOn(EncoderPicture picture, int x, int y, int first)
    {
        var (fit, weight, box) = (picture.Analysis.Cells[x, y], picture.Analysis.Weights[x, y], picture.Source.Shape.Box);
        if (fit.Sources == Sources.None)
        {
            return;
        }

        // At 3 quantiser steps per doubling, a cell's step falls with the root of its weight.
        float error = fit.Error * MathF.Sqrt(weight) / (fit.Pixels * LeafStep);
        float kept = (1 - (DetailShare * fit.Error / fit.Detail)) / (1 + (error / Renewal));
        float amount = weight * kept / (fit.Sources == Sources.Both ? 2 : 1);
        for (int index = 0; index < picture.References.Length; index++)
        {
            var reference = picture.References[index];
            if ((((int)fit.Sources >> index) & 1) != 0 && reference.Position >= first)
            {
                var (vector, referenceBox) = (picture.Analysis.Vectors(index)[x, y], reference.Source.Shape.Box);
                int left = ((box.X - referenceBox.X) << MotionVector.FractionBits) + (CellSpan * x) + vector.X;
                int top = ((box.Y - referenceBox.Y) << MotionVector.FractionBits) + (CellSpan * y) + vector.Y;
                Spread(reference.Analysis.Weights, left, top, amount);
            }
        }
    }

    /// <summary>Shares an amount among the four cells under a position in vector units.</summary>
    private static void Spread(Plane<float> cells, int x, int y, float amount)
    {
        int partX = x & (CellSpan - 1), partY = y & (CellSpan - 1);
        for (int corner = 0; corner < 4; corner++)
        {
            int column = (x >> CellSpanLog2) + (corner & 1), row = (y >> CellSpanLog2) + (corner >> 1);
            if ((uint)column < cells.Width && (uint)row < cells.Height)
            {
                int across = (corner & 1) == 0 ? CellSpan - partX : partX, down = corner < 2 ? CellSpan - partY : partY;
                cells[column, row] += amount * across * down / (CellSpan * CellSpan);
            }
        }
    }

    private (float Index, StepMap? Regions) Weighted(EncoderPicture picture)
    {
        var (cells, weights) = (picture.Analysis.Cells, picture.Analysis.Weights);
        var regions = new StepMap(picture.Source.Shape.Box);
        var offsets = regions.Offsets;
        using var scratch = new Plane<float>(offsets.Width * offsets.Height, 2).Clear();
        Span<float> sums = scratch.Span(0), masses = scratch.Span(1);
        float total = 0, sum = 0;
        for (int y = 0; y < cells.Height; y++)
        {
            for (int x = 0; x < cells.Width; x++)
            {
                // Flat cells take few bits whatever their step, so they have less say.
                float mass = MathF.Sqrt(cells[x, y].Pixels * (float)cells[x, y].Error);
                float change = -mass * 2 * Strength * Portable.Log2(weights[x, y]);
                int region = (y / 2 * offsets.Width) + (x / 2);
                (sums[region], masses[region], sum, total) =
                    (sums[region] + change, masses[region] + mass, sum + change, total + mass);
            }
        }

        total = Math.Max(total, 1);
        float mean = sum / total, variance = 0, finest = 0;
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
