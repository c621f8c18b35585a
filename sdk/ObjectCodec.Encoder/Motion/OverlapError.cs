using System.Runtime.CompilerServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>A block's window, grown to whole 8x8 blocks with weights of 0.</summary>
internal readonly record struct Footprint(OverlapWindow Across, OverlapWindow Down)
{
    public Box Area => new(Across.Start, Down.Start, (Across.Length + 7) & ~7, (Down.Length + 7) & ~7);
}

/// <summary>
/// The luma error of an overlapped prediction, kept as the sum of each block's own weighted error, so that one block can be
/// taken out, priced with other modes and put back.
/// </summary>
[SkipLocalsInit]
internal readonly unsafe struct OverlapError : IDisposable
{
    /// <summary>Costs are measured in halves of an 8-bit step.</summary>
    public const int UnitsPerLevel = 2;
    private const int UnitShift = Samples.Bits - 9;

    private readonly OverlapAxis columns;
    private readonly OverlapAxis rows;
    private readonly Box box;
    private readonly RoughPredictor predictor;
    private readonly Plane<short> source;
    private readonly Plane<byte> mask;

    /// <summary>
    /// Two rows of blocks, as wide as the sum so that all have one stride: the error without a block, and with a trial.
    /// </summary>
    private readonly Plane<short> trials;

    public OverlapError(in MotionProblem problem, BlockMotion motion, in RoughPredictor predictor)
    {
        var shape = problem.Geometry.Shape;
        (box, columns, rows) =
            (shape.Box, new(shape.Box.Width, motion.OverlapLog2, 0), new(shape.Box.Height, motion.OverlapLog2, 0));
        this.predictor = predictor.Fork();
        Sum = new Plane<short>(box.Width, box.Height + 8).Clear();
        source = new Plane<short>(box.Width, box.Height + 8);
        problem.Source[0].Samples.At(0, 0).CopyTo(source, box.Width, box.Height);
        mask = new Plane<byte>(box.Width, box.Height + 8).Clear();
        if (shape.Mask is null)
        {
            mask.At(0, 0).Fill(ObjectShape.Inside, box.Width, box.Height);
        }

        shape.Mask?.At(0, 0).CopyTo(mask, box.Width, box.Height);
    }

    private OverlapError(in OverlapError shared)
    {
        (box, columns, rows, predictor) = (shared.box, shared.columns, shared.rows, shared.predictor.Fork());
        (Sum, source, mask) = (shared.Sum.Borrow(), shared.source.Borrow(), shared.mask.Borrow());
        trials = new Plane<short>(box.Width, 2 * Interpolator.MaxSize);
    }

    public Plane<short> Sum { get; }

    /// <summary>The same sum for one thread to work on, with buffers of its own.</summary>
    public OverlapError Fork() => new(this);

    public Footprint FootprintOf(Block block) =>
        new(columns.Window(block.X, block.SizeLog2), rows.Window(block.Y, block.SizeLog2));

    public void Add(in Footprint footprint, BlockMode mode) => Place(footprint, SumUnder(footprint), mode);

    public void Remove(in Footprint footprint, BlockMode mode) =>
        Combine(footprint, mode, SumUnder(footprint), SumUnder(footprint), remove: true);

    /// <summary>The error under a footprint as it would be without its block. The sum is left as it is.</summary>
    public View<short> Without(in Footprint footprint, BlockMode mode)
    {
        var rest = trials.At(0, 0);
        Combine(footprint, mode, SumUnder(footprint), rest, remove: true);
        return rest;
    }

    /// <summary>Sets the sum under a footprint to the error of the other blocks and of a mode.</summary>
    public void Place(in Footprint footprint, View<short> rest, BlockMode mode) =>
        Combine(footprint, mode, rest, SumUnder(footprint), remove: false);

    /// <summary>The cost under a footprint as things stand.</summary>
    public int Cost(in Footprint footprint, int knee) => Cost(SumUnder(footprint), footprint.Area, knee);

    /// <summary>The cost under a footprint of the other blocks' error and a mode's.</summary>
    public int CostWith(in Footprint footprint, View<short> rest, BlockMode mode, int knee)
    {
        var trial = trials.At(0, Interpolator.MaxSize);
        Combine(footprint, mode, rest, trial, remove: false);
        return Cost(trial, footprint.Area, knee);
    }

    public void Dispose()
    {
        predictor.Dispose();
        source.Dispose();
        mask.Dispose();
        trials.Dispose();
        Sum.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public View<short> SumUnder(in Footprint footprint) => Sum.At(footprint.Across.Start, footprint.Down.Start);

    private int Cost(View<short> errors, Box area, int knee) =>
        HadamardCost.Of(new Errors(errors, mask.At(area.X, area.Y)), area.Width, area.Height, knee);

    private void Combine(in Footprint footprint, BlockMode mode, View<short> from, View<short> target, bool remove)
    {
        var area = footprint.Area;
        var (first, second) = predictor.Locate(mode, area);
        var kernel = new Combining(
            first, second, source.At(area.X, area.Y), footprint.Across.Weights, footprint.Down.Weights,
            from, target, area.Height, remove);
        Columns.Run(ref kernel, area.Width);
    }

    private readonly struct Errors(View<short> errors, View<byte> mask) : IDifferences
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Load<TLanes, T>(int x, int y)
            where TLanes : ILanes<T>
            where T : struct => TLanes.And(
                TLanes.ShiftRight(TLanes.Add(TLanes.Load(errors.Row(y) + x), TLanes.All(1 << (UnitShift - 1))), UnitShift),
                TLanes.LoadMask(mask.Row(y) + x));
    }

    private readonly struct Combining(
        Blend first, Blend second, View<short> source, short* across, short* down,
        View<short> sum, View<short> target, int height, bool remove)
        : IColumnKernel
    {
        public void Run<TLanes, T>(int x)
            where TLanes : ILanes<T>
            where T : struct
        {
            byte* a = first.First.Origin + x, b = second.First.Origin + x;
            short* from = sum.Origin + x;
            nint aStride = first.First.Stride, bStride = second.First.Stride, aOther = first.Second, bOther = second.Second;
            nint stride = sum.Stride, toTarget = (nint)(target.Origin - sum.Origin);
            nint toWanted = (nint)(source.Origin - sum.Origin);
            T column = TLanes.Multiply(TLanes.Load(across + x), TLanes.All(-8));
            bool subtract = remove;
            for (short* row = down, end = down + height; row < end; row++, a += aStride, b += bStride, from += stride)
            {
                T both = TLanes.Add(TLanes.LoadMean(a, a + aOther), TLanes.LoadMean(b, b + bOther));
                T mean = TLanes.Add(TLanes.ShiftLeft(both, UnitShift), TLanes.All(Samples.Min));
                T error = TLanes.MultiplyRound(
                    TLanes.Subtract(mean, TLanes.Load(from + toWanted)), TLanes.Multiply(column, TLanes.All(*row)));
                TLanes.Store(
                    subtract ? TLanes.Subtract(TLanes.Load(from), error) : TLanes.Add(TLanes.Load(from), error), from + toTarget);
            }
        }
    }
}
