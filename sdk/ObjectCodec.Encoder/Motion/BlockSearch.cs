using System.Runtime.CompilerServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// The first pass of block motion: chooses the quadtree and its modes by SATD plus rate, at 8 bits and as if blocks did not
/// overlap.
/// </summary>
[SkipLocalsInit]
internal unsafe struct BlockSearch(MotionProblem problem, BlockMotion motion, RoughPredictor shared, BlockHints hints)
    : IDisposable
{
    private const int Root = 1 << Block.MaxLog2;

    /// <summary>What a bit is worth in SATD, per quantiser step.</summary>
    private const float BitWorth = 0.22f;

    /// <summary>A block whose SATD per pixel is below this many steps has little to gain from a search or a split.</summary>
    private const float GoodEnough = 0.02f;
    private const float FastGoodEnough = 0.03f;

    /// <summary>How many bits' worth a block must cost beyond that for a split to be tried.</summary>
    private const float SplitFloor = 40;
    private const float FastSplitFloor = 70;
    private const float Knee = 0.1f;

    /// <summary>From this size up, a descent looks at every other row.</summary>
    private const int SparseLog2 = 4;

    private readonly BlockField field = motion.Field;
    private readonly SearchImage source = problem.Picture.Pyramid[0];
    private readonly RoughPredictor predictor = shared.Fork();

    /// <summary>A block for a whole prediction, and one for the half of it that stays while the other is searched.</summary>
    private readonly Plane<byte> buffers = new(Root, 2 * Root);
    private readonly int vectorShift = Math.Max(2, motion.Field.VectorShift);
    private Box area;
    private View<byte> pixels;
    private View<byte> mask;
    private SadBlock own;
    private int rowStep;
    private float lambda;
    private int knee;

    /// <summary>Fills a picture's blocks, and the hints for a second pass.</summary>
    public static void Run(in MotionProblem problem, BlockMotion motion, in RoughPredictor predictor, in BlockHints hints) =>
        Wavefront<Pass>.Run(new Pass(problem, motion, predictor, hints), motion.Field);

    public readonly void Dispose()
    {
        predictor.Dispose();
        buffers.Dispose();
    }

    private float Decide(Block block, BlockMode parent)
    {
        if (!field.IsCoded(block))
        {
            field.Fill(block, default);
            return 0;
        }

        float step = problem.StepAt(block);
        area =
            new Box(block.X, block.Y, block.Size, block.Size).Intersect(new Box(0, 0, source.Pixels.Width, source.Pixels.Height));
        pixels = source.Pixels.At(block.X, block.Y);
        mask = source.MaskAt(block.X, block.Y);
        lambda = BitWorth * step;
        knee = Math.Min((int)(8 * Knee * step), 2048);
        int count = source.Count(block.X, block.Y, area.Width, area.Height);
        own = new SadBlock(pixels, count == area.Area ? default : mask, area.Width, area.Height);
        rowStep = block.SizeLog2 >= SparseLog2 && count == area.Area ? 2 : 1;
        var pricer = new ModePricer(motion, block);
        var best = new Choice(default, float.MaxValue);
        foreach (var candidate in pricer.Candidates)
        {
            Consider(ref best, candidate, pricer);
        }

        float enough = (problem.Preset == EncoderPreset.Fast ? FastGoodEnough : GoodEnough) * step * count + (8 * lambda);
        if (best.Cost > enough)
        {
            parent = hints[block] = Search(block, parent, ref best, pricer);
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
    private readonly BlockMode Search(Block block, BlockMode parent, ref Choice best, in ModePricer pricer)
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
            Consider(ref best, mode, pricer);
        }

        var both = BlockMode.Moved(field.AllSources, found[0], found[1]);
        if (problem.References.Length == 2)
        {
            var pair = both;
            for (int index = 0; index < 2; index++)
            {
                var other =
                    BlockCost.Flatten(predictor[1 - index].Locate(pair.Vector(1 - index), area), buffers.At(0, Root), area);
                var walk = new Walk(in this, index, pricer.Predicted(index), other, pricer);
                walk.Try(pair.Vector(index));
                walk.Try(pricer.Predicted(index));
                walk.Descend(4, rounds: problem.Preset == EncoderPreset.Fast ? 1 : 2);
                pair = pair.With(index, walk.Best);
            }

            Consider(ref best, pair, pricer);
        }

        return both;
    }

    private readonly float Cost(View<byte> prediction) =>
        BlockCost.Bent(pixels, prediction, mask, area.Width, area.Height, knee) / 8f;

    private readonly void Consider(ref Choice best, BlockMode mode, in ModePricer pricer)
    {
        float cost = lambda * pricer.Bits(mode);
        if (cost >= best.Cost || mode == best.Mode)
        {
            return;
        }

        var (first, second) = predictor.Locate(mode, area);
        cost += Cost(mode.Sources == Sources.Both
            ? BlockCost.Flatten(first, second, buffers, area)
            : BlockCost.Flatten(first, buffers, area));
        best = cost < best.Cost ? new Choice(mode, cost) : best;
    }

    private readonly record struct Choice(BlockMode Mode, float Cost);

    private readonly struct Pass(MotionProblem problem, BlockMotion motion, RoughPredictor predictor, BlockHints hints) : IRowPass
    {
        public void Run(RootRow roots)
        {
            using var search = new BlockSearch(problem, motion, predictor, hints);
            foreach (var root in roots)
            {
                search.Decide(root, BlockMode.Global(motion.Field.AllSources));
            }
        }
    }

    /// <summary>A descent by SAD toward one reference, alone or averaged with a fixed prediction from the other.</summary>
    private ref struct Walk(
        ref readonly BlockSearch search, int index, MotionVector predicted, View<byte> other, in ModePricer pricer)
    {
        /// <summary>SAD runs higher than the cost that the bits are priced against.</summary>
        private const float SadWorth = 1.2f;

        private readonly ref readonly BlockSearch search = ref search;
        private readonly ref readonly RoughPredictor.Reference reference = ref search.predictor[index];
        private readonly ref readonly ModePricer pricer = ref pricer;
        private float bestCost = float.MaxValue;

        /// <summary>The best vector before this one, which a descent would otherwise try again.</summary>
        private MotionVector left;

        public MotionVector Best { get; private set; }

        public bool Try(MotionVector vector)
        {
            vector = vector.Codable(search.vectorShift);
            if (bestCost != float.MaxValue && (vector == Best || vector == left))
            {
                return false;
            }

            float cost = SadWorth * search.lambda * pricer.VectorBits(vector - predicted);
            if (cost >= bestCost)
            {
                return false;
            }

            var match = reference.Locate(vector, search.area);
            cost += search.own.Sad(match, other, search.rowStep);
            if (cost >= bestCost)
            {
                return false;
            }

            (left, Best, bestCost) = (bestCost == float.MaxValue ? vector : Best, vector, cost);
            return true;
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
