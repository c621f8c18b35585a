using System.Runtime.CompilerServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// The second pass of block motion: revisits each block's mode, and whether to split or join, with its neighbours
/// overlapping it.
/// </summary>
[SkipLocalsInit]
internal struct OverlapRefiner : IDisposable
{
    private const int Cells = 1 << (Block.MaxLog2 - Block.MinLog2);

    /// <summary>Room for a block's starts, candidates and hints, and for two rounds of moves.</summary>
    private const int MaxTried = 32;

    /// <summary>What a bit is worth in orthonormal cost, per quantiser step.</summary>
    private const float BitWorth = 0.22f;

    /// <summary>The coefficient, in quantiser steps, above which an error is taken to cost bits instead.</summary>
    private const float Knee = 0.25f;

    /// <summary>A block whose cost is below this many bits' worth is not worth moving or splitting.</summary>
    private const float MoveFloor = 80;
    private const float SplitFloor = 80;

    private readonly MotionProblem problem;
    private readonly BlockMotion motion;
    private readonly BlockField field;
    private readonly BlockHints hints;
    private readonly Plane<short> savedErrors = new(Interpolator.MaxSize, 3 * Interpolator.MaxSize);
    private readonly Plane<BlockCell> savedCells = new(Cells, 3 * Cells);
    private readonly Plane<BlockMode> tried = new(MaxTried, 1);
    private readonly OverlapError error;
    private int triedCount;

    /// <summary>The error under the block that is being tried, without it.</summary>
    private View<short> rest;

    private OverlapRefiner(in MotionProblem problem, BlockMotion motion, in BlockHints hints, in OverlapError shared) =>
        (this.problem, this.motion, this.hints, field, error) = (problem, motion, hints, motion.Field, shared.Fork());

    public static void Run(
        in MotionProblem problem, BlockMotion motion, in RoughPredictor predictor, in BlockHints hints, int passes)
    {
        using var error = new OverlapError(problem, motion, predictor);
        for (int pass = 0; pass <= passes; pass++)
        {
            Wavefront<Pass>.Run(new Pass(problem, motion, hints, error, onlyAdds: pass == 0), motion.Field);
        }
    }

    public readonly void Dispose()
    {
        error.Dispose();
        savedErrors.Dispose();
        savedCells.Dispose();
        tried.Dispose();
    }

    private readonly void ForEachLeaf(Block block, bool remove)
    {
        if (!field.IsCoded(block))
        {
            return;
        }

        if (field[block].SizeLog2 != block.SizeLog2)
        {
            for (int child = 0; child < 4; child++)
            {
                ForEachLeaf(block.Child(child), remove);
            }
        }
        else if (remove)
        {
            error.Remove(error.FootprintOf(block), field[block].Mode);
        }
        else
        {
            error.Add(error.FootprintOf(block), field[block].Mode);
        }
    }

    /// <summary>Improves a square and returns about how many bits it takes.</summary>
    private float Refine(Block block)
    {
        var site = new Site(block, error.FootprintOf(block), problem.StepAt(block));
        if (field[block].SizeLog2 != block.SizeLog2)
        {
            float splitBits = RefineChildren(block);
            return TryJoining(site, splitBits);
        }

        var pricer = new ModePricer(motion, block);
        var mode = field[block].Mode;
        var best = new Choice(mode, (site.Lambda * pricer.Bits(mode)) + error.Cost(site.Footprint, site.Knee));
        Begin(error.Without(site.Footprint, mode));
        tried[triedCount++, 0] = mode;
        Improve(site, pricer, ref best, search: true);
        if (best.Mode != mode)
        {
            Place(site, best.Mode);
        }

        float bits = pricer.Bits(best.Mode);
        bool worthSplitting = problem.Preset == EncoderPreset.Slow && block.SizeLog2 > Block.MinLog2
            && best.Cost > SplitFloor * site.Lambda;
        return worthSplitting ? TrySplitting(site, best, bits) : bits;
    }

    private float RefineChildren(Block block)
    {
        float bits = ModePricer.SplitBits;
        for (int child = 0; child < 4; child++)
        {
            bits += field.IsCoded(block.Child(child)) ? Refine(block.Child(child)) : 0;
        }

        return bits;
    }

    private float TrySplitting(in Site site, Choice whole, float wholeBits)
    {
        var block = site.Block;
        Save(site, restore: false);
        bool partial = false;
        for (int child = 0; child < 4; child++)
        {
            bool coded = field.IsCoded(block.Child(child));
            partial |= !coded && field.IsInBox(block.Child(child));
            field.Fill(block.Child(child), coded ? new BlockCell(whole.Mode, (byte)(block.SizeLog2 - 1), false) : default);
        }

        // The children's windows add up to their parent's, so the error changes only if one of them is outside the shape.
        if (partial)
        {
            error.Remove(site.Footprint, whole.Mode);
            ForEachLeaf(block, remove: false);
        }

        float bits = RefineChildren(block);
        if (error.Cost(site.Footprint, site.Knee) + (site.Lambda * bits) < whole.Cost)
        {
            return bits;
        }

        Save(site, restore: true);
        return wholeBits;
    }

    private float TryJoining(in Site site, float splitBits)
    {
        var block = site.Block;
        Span<BlockMode> modes = stackalloc BlockMode[4];
        int count = 0, deeper = 0;
        for (int child = 0; child < 4; child++)
        {
            if (field.IsInBox(block.Child(child)) && field[block.Child(child)] is { SizeLog2: > 0 } cell)
            {
                modes[count++] = cell.Mode;
                deeper += cell.SizeLog2 < block.SizeLog2 - 1 ? 1 : 0;
            }
        }

        if (deeper > 1 || count == 0)
        {
            return splitBits;
        }

        float split = error.Cost(site.Footprint, site.Knee) + (site.Lambda * splitBits);
        Save(site, restore: false);
        ForEachLeaf(block, remove: true);
        var pricer = new ModePricer(motion, block);
        var best = new Choice(default, float.MaxValue);
        Begin(error.SumUnder(site.Footprint));
        foreach (var mode in modes[..count])
        {
            Try(site, pricer, mode, ref best);
        }

        Improve(site, pricer, ref best, search: false);
        if (best.Cost < split + (0.5f * site.Lambda * splitBits))
        {
            Descend(site, pricer, ref best);
        }

        if (best.Cost < split)
        {
            Place(site, best.Mode);
            return pricer.Bits(best.Mode);
        }

        Save(site, restore: true);
        return splitBits;
    }

    private void Begin(View<short> otherBlocks) => (rest, triedCount) = (otherBlocks, 0);

    private void Improve(in Site site, in ModePricer pricer, ref Choice best, bool search)
    {
        foreach (var mode in pricer.Candidates)
        {
            Try(site, pricer, mode, ref best);
        }

        if (best.Cost > MoveFloor * site.Lambda)
        {
            if (hints[site.Block] is { IsFlat: false } hint)
            {
                for (var sources = hint.Sources; sources > Sources.None; sources--)
                {
                    Try(site, pricer, BlockMode.Moved(sources, hint.Vector(0), hint.Vector(1)), ref best);
                }
            }

            if (search)
            {
                Descend(site, pricer, ref best);
            }
        }
    }

    /// <summary>
    /// Moves each vector a step at a time. A merged mode may lose to its own neighbourhood only after the first step.
    /// </summary>
    private void Descend(in Site site, in ModePricer pricer, ref Choice best)
    {
        if (best.Mode.IsFlat)
        {
            return;
        }

        var block = site.Block;
        int shift = field.VectorShift, step = 1 << shift;
        var from = !best.Mode.IsGlobal ? best.Mode : BlockMode.Moved(
            best.Mode.Sources,
            Nearest(field.VectorOf(best.Mode, block, 0)),
            best.Mode.Uses(1) ? Nearest(field.VectorOf(best.Mode, block, 1)) : default);
        for (int round = 0; round < (problem.Picture.IsReference ? 2 : 1); round++)
        {
            var before = best.Mode;
            for (int move = 0; move < 4; move++)
            {
                int reference = move >> 1;
                var offset = (move & 1) == 0 ? new MotionVector(step, 0) : new MotionVector(0, step);
                if (from.Uses(reference) && (
                    Try(site, pricer, from.With(reference, Nearest(from.Vector(reference) + offset)), ref best)
                    || Try(site, pricer, from.With(reference, Nearest(from.Vector(reference) - offset)), ref best)))
                {
                    from = best.Mode;
                }
            }

            if (best.Mode == before)
            {
                break;
            }
        }

        MotionVector Nearest(MotionVector vector) => vector.Codable(shift);
    }

    private bool Try(in Site site, in ModePricer pricer, BlockMode mode, ref Choice best)
    {
        float cost = site.Lambda * pricer.Bits(mode);
        if (cost >= best.Cost || mode.IndexIn(tried.Span(0)[..triedCount]) >= 0)
        {
            return false;
        }

        tried.Span(0)[triedCount++] = mode;
        cost += error.CostWith(site.Footprint, rest, mode, site.Knee);
        bool better = cost < best.Cost;
        best = better ? new Choice(mode, cost) : best;
        return better;
    }

    private readonly void Place(in Site site, BlockMode mode)
    {
        error.Place(site.Footprint, rest, mode);
        field.Set(site.Block, mode, isMerged: false);
    }

    private readonly void Save(in Site site, bool restore)
    {
        int depth = Block.MaxLog2 - site.Block.SizeLog2;
        Box area = site.Footprint.Area, cells = field.CellsOf(site.Block);
        Copy(error.Sum.At(area.X, area.Y), savedErrors.At(0, depth * Interpolator.MaxSize), area);
        Copy(field.Cells.At(cells.X, cells.Y), savedCells.At(0, depth * Cells), cells);

        void Copy<T>(View<T> live, View<T> saved, Box size) =>
            (restore ? saved : live).CopyTo(restore ? live : saved, size.Width, size.Height);
    }

    private readonly record struct Choice(BlockMode Mode, float Cost);

    /// <summary>The first pass only adds up the error of the blocks as they are.</summary>
    private readonly struct Pass(MotionProblem problem, BlockMotion motion, BlockHints hints, OverlapError error, bool onlyAdds)
        : IRowPass
    {
        public void Run(RootRow roots)
        {
            using var refiner = new OverlapRefiner(problem, motion, hints, error);
            foreach (var root in roots)
            {
                if (onlyAdds)
                {
                    refiner.ForEachLeaf(root, remove: false);
                }
                else if (motion.Field.IsCoded(root))
                {
                    refiner.Refine(root);
                }
            }
        }
    }

    private readonly struct Site(Block block, Footprint footprint, float step)
    {
        /// <summary>The Hadamard transform's gain, times the error's finer unit.</summary>
        private const int Scale = 8 * OverlapError.UnitsPerLevel;

        public readonly Block Block = block;
        public readonly Footprint Footprint = footprint;
        public readonly float Lambda = Scale * BitWorth * step;
        public readonly int Knee = Math.Min((int)(Scale * OverlapRefiner.Knee * step), 2048);
    }
}
