namespace ObjectCodec.Core;

/// <summary>Writes or reads the quadtree of <see cref="BlockMotion"/>.</summary>
internal struct BlockSyntax(SymbolCoder coder, BlockMotion motion)
{
    private const int Sizes = 4;
    private const int Number = SymbolCoder.NumberContexts;
    private const int Hidden = 0;
    private const int Overlap = Hidden + 1;
    private const int Precision = Overlap + 2;
    private const int SplitSize = Precision + BlockMotion.MaxVectorShift;
    private const int SplitAround = SplitSize + (3 * 9);
    private const int MergeSize = SplitAround + (3 * 3 * 3);
    private const int MergeAround = MergeSize + (Sizes * 5);
    private const int MergeIndexStep = MergeAround + (3 * BlockField.MaxCandidates);
    private const int MergeIndexPlace = MergeIndexStep + (4 * BlockField.MaxCandidates);
    private const int Flat = MergeIndexPlace + (4 * 5 * 2);
    private const int FlatLevel = Flat + 3;
    private const int Bidirectional = FlatLevel + (2 * Number);
    private const int BidirectionalSize = Bidirectional + 16;
    private const int Second = BidirectionalSize + (2 * Sizes);
    private const int VectorSpread = Second + (2 * 16);
    private const int VectorPlace = VectorSpread + (6 * VectorSteps);
    private const int VectorTail = VectorPlace + (3 * 4 * VectorSteps);
    private const int Count = VectorTail + Number;
    private const int VectorSteps = 8;

    private readonly BlockField field = motion.Field;
    private Four<int> lastLevels;

    public static ContextModel Model { get; } = new("block-weights", Count, learningShift: 1);

    /// <summary>The second vector of a pair is expected to leave its prediction as the first did, to scale.</summary>
    public static MotionVector Expected(BlockField field, MotionVector second, MotionVector firstDifference) =>
        (second + firstDifference.Scale(field.Geometry.Distances[1], field.Geometry.Distances[0])).Clamp();

    public void Code()
    {
        coder.Use(Model);
        motion.KeepsHidden = field.Geometry.Shape.Mask is not null && coder.Flag("keeps_hidden", motion.KeepsHidden, Hidden);
        const int Least = BlockMotion.MinOverlapLog2, Most = BlockMotion.MaxOverlapLog2;
        motion.OverlapLog2 = Least + coder.Choice("overlap", motion.OverlapLog2 - Least, Most - Least, Overlap);
        field.VectorShift = coder.Choice("vector_shift", field.VectorShift, BlockMotion.MaxVectorShift, Precision);
        for (int root = 0; root < field.RootCount; root++)
        {
            CodeTree(field.Root(root), place: 4);
        }
    }

    private static int Smaller(BlockCell neighbour, Block block) =>
        neighbour.SizeLog2 == 0 ? 1 : Math.Clamp(block.SizeLog2 - neighbour.SizeLog2, 0, 2);

    private void CodeTree(Block block, int place)
    {
        if (!field.IsCoded(block))
        {
            if (!coder.IsWriting)
            {
                motion.AddHidden(block);
            }

            return;
        }

        BlockCell left = field.Left(block), above = field.Above(block);
        int size = block.SizeLog2 - Block.MinLog2, merged = (left.IsMerged ? 1 : 0) + (above.IsMerged ? 1 : 0);
        int outside = (left.SizeLog2 == 0 ? 1 : 0) + (above.SizeLog2 == 0 ? 1 : 0);
        if (size > 0 && coder.Flag(
            "block_split",
            field[block].SizeLog2 != block.SizeLog2,
            SplitSize + ((size - 1) * 9) + (Smaller(left, block) * 3) + Smaller(above, block),
            SplitAround + ((((size - 1) * 3) + merged) * 3) + outside))
        {
            for (int child = 0; child < 4; child++)
            {
                CodeTree(block.Child(child), child);
            }

            return;
        }

        Span<BlockMode> candidates = stackalloc BlockMode[BlockField.MaxCandidates];
        int count = field.MergeCandidates(block, candidates);
        var mode = field[block].Mode;
        int index = coder.IsWriting ? mode.IndexIn(candidates[..count]) : 0;
        bool isMerged = coder.Flag(
            "block_merge",
            index >= 0,
            MergeSize + (size * 5) + place,
            MergeAround + (merged * BlockField.MaxCandidates) + count - 1);
        if (isMerged)
        {
            int coded = 0, alike = left.Mode == above.Mode ? 1 : 0;
            while (coded < count - 1 && coder.Decide(
                index > coded,
                MergeIndexStep + (coded * BlockField.MaxCandidates) + count - 1,
                MergeIndexPlace + (((coded * 5) + place) * 2) + alike))
            {
                coded++;
            }

            mode = candidates[coder.Observed("merge_index", coded)];
        }
        else
        {
            mode = CodeMode(block, mode, left, above);
        }

        if (!coder.IsWriting)
        {
            motion.Leaves.Add(block);
        }

        if (!coder.IsWriting || field[block].IsMerged != isMerged)
        {
            field.Set(block, mode, isMerged);
        }
    }

    private BlockMode CodeMode(Block block, BlockMode mode, BlockCell left, BlockCell above)
    {
        int flat =
            (left is { SizeLog2: > 0, Mode.IsFlat: true } ? 1 : 0) + (above is { SizeLog2: > 0, Mode.IsFlat: true } ? 1 : 0);
        if (coder.Flag("block_flat", mode.IsFlat, Flat + flat))
        {
            for (int plane = 0; plane < motion.PlaneCount; plane++)
            {
                int context = FlatLevel + (Math.Min(plane, 1) * Number);
                lastLevels[plane] += coder.Signed("flat_level_delta", mode.Level(plane) - lastLevels[plane], context);
                SymbolCoder.Require(
                    lastLevels[plane] is >= Samples.Min >> BlockMode.LevelShift and <= Samples.Max >> BlockMode.LevelShift,
                    "a flat block's level is out of range [flat-level-range]");
            }

            return BlockMode.Flat(lastLevels[..motion.PlaneCount]);
        }

        var sources = Sources.First;
        if (field.AllSources == Sources.Both)
        {
            int around = (4 * (int)left.Mode.Sources) + (int)above.Mode.Sources, future = field.Geometry.Distances[1] < 0 ? 1 : 0;
            int size = BidirectionalSize + (future * Sizes) + block.SizeLog2 - Block.MinLog2;
            sources = coder.Flag("block_uses_both", mode.Sources == Sources.Both, Bidirectional + around, size) ? Sources.Both
                : coder.Flag("block_uses_second", mode.Sources == Sources.Second, Second + (future * 16) + around)
                    ? Sources.Second
                : Sources.First;
        }

        MotionVector first = default, second = default, difference = default;
        if (sources != Sources.Second)
        {
            var predicted = field.PredictVector(block, 0).Round(field.VectorShift);
            first =
                CodeVector(mode.Vector(0), predicted, sources == Sources.Both ? 1 : 0, Spread(block, 0, left.Mode, above.Mode));
            difference = first - predicted;
        }

        if (sources != Sources.First)
        {
            var predicted = Expected(field, field.PredictVector(block, 1), difference).Round(field.VectorShift);
            second =
                CodeVector(mode.Vector(1), predicted, sources == Sources.Both ? 2 : 0, Spread(block, 1, left.Mode, above.Mode));
        }

        return BlockMode.Moved(sources, first, second);
    }

    /// <summary>How far the left and upper neighbours disagree: 0 to 4, or 5 if one has no vector.</summary>
    private readonly int Spread(Block block, int reference, BlockMode left, BlockMode above)
    {
        if (left.IsFlat || above.IsFlat)
        {
            return 5;
        }

        var apart = field.VectorOf(left, block, reference) - field.VectorOf(above, block, reference);
        int steps = (Math.Abs(apart.X) + Math.Abs(apart.Y)) >> field.VectorShift;
        return steps < 1 ? 0 : steps < 3 ? 1 : steps < 8 ? 2 : steps < 24 ? 3 : 4;
    }

    private readonly MotionVector CodeVector(MotionVector vector, MotionVector predicted, int role, int spread)
    {
        int shift = field.VectorShift;
        int x = CodeComponent((vector.X - predicted.X) >> shift, role * 4, spread);
        int y = CodeComponent((vector.Y - predicted.Y) >> shift, (role * 4) + (x == 0 ? 1 : Math.Abs(x) < 4 ? 2 : 3), spread);
        vector = predicted + new MotionVector(x << shift, y << shift);
        SymbolCoder.Require(vector == vector.Clamp(), "a block's vector is out of range [vector-range]");
        return vector;
    }

    /// <summary>The bit length in unary, then the bits below the leading one, then the sign.</summary>
    private readonly int CodeComponent(int value, int place, int spread)
    {
        const int MaxLength = 17;
        int magnitude = Math.Abs(value), length = 0;
        while (length < MaxLength && coder.Decide(
            magnitude >> length != 0,
            VectorSpread + (spread * VectorSteps) + Math.Min(length, VectorSteps - 1),
            VectorPlace + (place * VectorSteps) + Math.Min(length, VectorSteps - 1)))
        {
            length++;
        }

        int coded = Math.Min(length, 1);
        for (int bit = length - 2; bit >= 0; bit--)
        {
            bool set = ((magnitude >> bit) & 1) != 0;
            set = bit == length - 2 ? coder.Decide(set, VectorTail + bit) : coder.Code(set, Logistic.One / 2);
            coded = (2 * coded) + (set ? 1 : 0);
        }

        return coder.Observed("vector_delta", coded != 0 && coder.Code(value < 0, Logistic.One / 2) ? -coded : coded);
    }
}
