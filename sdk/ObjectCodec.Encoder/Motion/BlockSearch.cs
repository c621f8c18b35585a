using System.Runtime.CompilerServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// The first pass of block motion: chooses the quadtree and its modes by SATD plus rate, at 8 bits and as if blocks did not
/// overlap.
/// </summary>
[SkipLocalsInit]
internal unsafe struct BlockSearch(MotionProblem problem, BlockMotion motion) : IDisposable
{
    private const int Root = 1 << Block.MaxLog2;

    /// <summary>What a bit is worth in SATD, per quantiser step.</summary>
    private const float BitWorth = 0.3f;

    /// <summary>A block whose SATD per pixel is below this many steps has little to gain from a search or a split.</summary>
    private const float GoodEnough = 0.02f;
    private const float FastGoodEnough = 0.03f;

    /// <summary>How many bits' worth a block must cost beyond that for a split to be tried.</summary>
    private const float SplitFloor = 25;
    private const float FastSplitFloor = 40;
    private const float Knee = 0.1f;

    private readonly BlockField field = motion.Field;
    private readonly SearchImage source = problem.Picture.Pyramid[0];
    private readonly Two<SearchReference> references = problem.Searches();
    private readonly BlockPredictor exact = new(problem.Geometry, problem.References, plane: 0, chroma: false);

    /// <summary>A block for each reference, two spare ones, and the current root as each affine model predicts it.</summary>
    private readonly Plane<byte> buffers = new(Root, 6 * Root);
    private readonly int vectorShift = Math.Max(2, motion.Field.VectorShift);
    private Block root;
    private int warped;
    private Box area;
    private View<byte> pixels;
    private View<byte> mask;
    private float lambda;
    private int knee;

    public BlockHints Hints { get; } = new(problem.Geometry.Shape.Box);

    public void Run()
    {
        for (int index = 0; index < field.RootCount; index++)
        {
            (root, warped) = (field.Root(index), 0);
            Decide(root, BlockMode.Global(field.AllSources));
        }
    }

    public readonly void Dispose()
    {
        exact.Dispose();
        buffers.Dispose();
        Hints.Dispose();
    }

    private readonly View<byte> Buffer(int index) => buffers.At(0, index * Root);

    private readonly Box AreaOf(Block block) => new(
        source.Box.X + block.X,
        source.Box.Y + block.Y,
        Math.Min(block.Size, source.Pixels.Width - block.X),
        Math.Min(block.Size, source.Pixels.Height - block.Y));

    private float Decide(Block block, BlockMode parent)
    {
        if (!field.IsCoded(block))
        {
            field.Fill(block, default);
            return 0;
        }

        float step = problem.StepAt(block);
        area = AreaOf(block);
        pixels = source.Pixels.At(block.X, block.Y);
        mask = source.MaskAt(block.X, block.Y);
        lambda = BitWorth * step;
        knee = Math.Min((int)(8 * Knee * step), 2048);
        int count = source.Count(block.X, block.Y, area.Width, area.Height);
        var pricer = new ModePricer(motion, block);
        var best = new Choice(default, float.MaxValue);
        foreach (var candidate in pricer.Candidates)
        {
            Consider(ref best, candidate, Predict(candidate), pricer);
        }

        float enough = (problem.Preset == EncoderPreset.Fast ? FastGoodEnough : GoodEnough) * step * count + (8 * lambda);
        if (best.Cost > enough)
        {
            parent = Hints[block] = Search(block, parent, ref best, pricer);
            if (best.Cost > 4 * enough)
            {
                var level = SearchImage.Level(source.Mean(block.X, block.Y, area.Width, area.Height, count));
                float flat = Cost(level) + (lambda * pricer.Bits(default));
                best = flat < best.Cost ? new Choice(FlatLevels.Mode(problem, block), flat) : best;
            }
        }

        float splitFloor = problem.Preset == EncoderPreset.Fast ? FastSplitFloor : SplitFloor;
        if (block.SizeLog2 > Block.MinLog2 && best.Cost > enough + (splitFloor * lambda))
        {
            float split = lambda * ModePricer.SplitBits;
            for (int child = 0; child < 4 && split < best.Cost; child++)
            {
                split += Decide(block.Child(child), parent);
            }

            if (split < best.Cost)
            {
                return split;
            }
        }

        field.Set(block, best.Mode, isMerged: false);
        return best.Cost;
    }

    /// <summary>Searches each reference, tries the pair, and returns the vectors of both.</summary>
    private BlockMode Search(Block block, BlockMode parent, ref Choice best, in ModePricer pricer)
    {
        Span<MotionVector> found = [default, default];
        var merged = best.Mode;
        for (int index = 0; index < problem.References.Length; index++)
        {
            var walk = new Walk(in this, index, pricer.Predicted(index), default, pricer);
            var coarse = problem.Picture.Analysis.Vectors(index);
            walk.Try(pricer.Predicted(index));
            walk.Try(field.VectorOf(merged, block, index));
            walk.Try(field.VectorOf(parent, block, index));
            for (int corner = 0; corner < (block.SizeLog2 > CoarseMotion.CellLog2 ? 4 : 1); corner++)
            {
                int x = block.X + (block.Size * (1 + (2 * (corner & 1))) / 4);
                int y = block.Y + (block.Size * (1 + (corner & 2)) / 4);
                walk.Try(coarse.Clamped(x >> CoarseMotion.CellLog2, y >> CoarseMotion.CellLog2));
            }

            walk.Descend(16, rounds: 8);
            walk.Descend(8, rounds: 1);
            walk.Descend(4, rounds: 2);
            found[index] = walk.Best;
            var mode = BlockMode.Moved((Sources)(1 << index), walk.Best, walk.Best);
            Consider(ref best, mode, Predict(mode), pricer);
        }

        var both = BlockMode.Moved(field.AllSources, found[0], found[1]);
        if (problem.References.Length == 2)
        {
            var pair = both;
            for (int index = 0; index < 2; index++)
            {
                var other = references[1 - index].Predict(area, pair.Vector(1 - index), Buffer(1 - index), Buffer(2));
                var walk = new Walk(in this, index, pricer.Predicted(index), other, pricer);
                walk.Try(pair.Vector(index));
                walk.Try(pricer.Predicted(index));
                walk.Descend(4, rounds: problem.Preset == EncoderPreset.Fast ? 1 : 2);
                pair = pair.With(index, walk.Best);
            }

            Consider(ref best, pair, Predict(pair), pricer);
        }

        return both;
    }

    private readonly float Cost(View<byte> prediction) => BlockCost.Bent(pixels, prediction, mask, area.Width, area.Height, knee) / 8f;

    private readonly void Consider(ref Choice best, BlockMode mode, View<byte> prediction, in ModePricer pricer)
    {
        float cost = lambda * pricer.Bits(mode);
        if (cost < best.Cost && (cost += Cost(prediction)) < best.Cost)
        {
            best = new Choice(mode, cost);
        }
    }

    private View<byte> Predict(BlockMode mode)
    {
        var first = Predict(mode, mode.Uses(0) ? 0 : 1);
        if (mode.Sources != Sources.Both)
        {
            return first;
        }

        BlockCost.Average(first, Predict(mode, 1), Buffer(3), area.Width, area.Height);
        return Buffer(3);
    }

    private View<byte> Predict(BlockMode mode, int index)
    {
        if (!mode.IsGlobal)
        {
            return references[index].Predict(area, mode.Vector(index), Buffer(index), Buffer(2));
        }

        var whole = AreaOf(root);
        if (((warped >> index) & 1) == 0)
        {
            SearchImage.ToBytes(exact.Fetch(mode, index, whole), Buffer(4 + index), whole.Width, whole.Height);
            warped |= 1 << index;
        }

        return Buffer(4 + index).At(area.X - whole.X, area.Y - whole.Y);
    }

    private readonly record struct Choice(BlockMode Mode, float Cost);

    /// <summary>A descent by SAD toward one reference, alone or averaged with a fixed prediction from the other.</summary>
    private ref struct Walk(ref readonly BlockSearch search, int index, MotionVector predicted, View<byte> other, in ModePricer pricer)
    {
        /// <summary>SAD runs higher than the cost that the bits are priced against.</summary>
        private const float SadWorth = 1.2f;

        private readonly ref readonly BlockSearch search = ref search;
        private readonly ref readonly ModePricer pricer = ref pricer;
        private float bestCost = float.MaxValue;

        public MotionVector Best { get; private set; }

        public bool Try(MotionVector vector)
        {
            vector = vector.Codable(search.vectorShift);
            float cost = SadWorth * search.lambda * pricer.VectorBits(vector - predicted);
            if (cost >= bestCost || (vector == Best && bestCost != float.MaxValue))
            {
                return false;
            }

            var area = search.area;
            var match = search.references[index].Locate(area, vector, search.Buffer(index), search.Buffer(2));
            cost += other.Origin == null
                ? BlockCost.Sad(search.pixels, match, search.mask, area.Width, area.Height)
                : BlockCost.Sad(search.pixels, match, other, search.mask, area.Width, area.Height);
            bool better = cost < bestCost;
            (Best, bestCost) = better ? (vector, cost) : (Best, bestCost);
            return better;
        }

        /// <summary>Steps across, then down, for as long as that helps.</summary>
        public void Descend(int step, int rounds)
        {
            for (bool moved = true; moved && rounds > 0; rounds--)
            {
                moved = Try(Best + new MotionVector(step, 0)) || Try(Best - new MotionVector(step, 0));
                moved |= Try(Best + new MotionVector(0, step)) || Try(Best - new MotionVector(0, step));
            }
        }
    }
}
