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
internal unsafe struct OverlapError : IDisposable
{
    /// <summary>Costs are measured in halves of an 8-bit step.</summary>
    public const int UnitsPerLevel = 2;
    private const int UnitShift = Samples.Bits - 9;

    private readonly OverlapAxis columns;
    private readonly OverlapAxis rows;
    private readonly Box box;
    private readonly BlockPredictor predictor;
    private readonly Plane<short> source;
    private readonly Plane<byte> mask;
    private readonly Plane<short> trial = new(Interpolator.MaxSize, Interpolator.MaxSize);
    private Two<Fetched> fetched;

    public OverlapError(in MotionProblem problem, BlockMotion motion)
    {
        var shape = problem.Geometry.Shape;
        (box, columns, rows) = (shape.Box, new(shape.Box.Width, motion.OverlapLog2, 0), new(shape.Box.Height, motion.OverlapLog2, 0));
        predictor = new BlockPredictor(problem.Geometry, problem.References, plane: 0, chroma: false);
        Sum = new Plane<short>(box.Width, box.Height + 8).Fill(0);
        source = new Plane<short>(box.Width, box.Height + 8);
        problem.Source[0].Samples.At(0, 0).CopyTo(source, box.Width, box.Height);
        mask = new Plane<byte>(box.Width, box.Height + 8).Fill(0);
        if (shape.Mask is null)
        {
            mask.At(0, 0).Fill(ObjectShape.Inside, box.Width, box.Height);
        }

        shape.Mask?.At(0, 0).CopyTo(mask, box.Width, box.Height);
    }

    public Plane<short> Sum { get; }

    public readonly Footprint FootprintOf(Block block) => new(columns.Window(block.X, block.SizeLog2), rows.Window(block.Y, block.SizeLog2));

    public void Add(in Footprint footprint, BlockMode mode) => Combine(footprint, mode, SumUnder(footprint), remove: false);

    public void Remove(in Footprint footprint, BlockMode mode) => Combine(footprint, mode, SumUnder(footprint), remove: true);

    /// <summary>The cost under a footprint as things stand.</summary>
    public readonly int Cost(in Footprint footprint, int knee) => Cost(SumUnder(footprint), footprint.Area, knee);

    /// <summary>The cost under a footprint if a block that has been taken out came back with a mode.</summary>
    public int CostWith(in Footprint footprint, BlockMode mode, int knee)
    {
        Combine(footprint, mode, trial, remove: false);
        return Cost(trial, footprint.Area, knee);
    }

    public readonly void Dispose()
    {
        predictor.Dispose();
        source.Dispose();
        mask.Dispose();
        trial.Dispose();
        Sum.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly View<short> SumUnder(in Footprint footprint) => Sum.At(footprint.Across.Start, footprint.Down.Start);

    private readonly int Cost(View<short> errors, Box area, int knee) =>
        HadamardCost.Of(new Errors(errors, mask.At(area.X, area.Y)), area.Width, area.Height, knee);

    /// <summary>Most trials change one vector of two, so the last prediction from each reference is kept.</summary>
    private View<short> Fetch(BlockMode mode, int reference, Box area)
    {
        ref var last = ref fetched[reference];
        var vector = mode.IsGlobal ? new MotionVector(int.MaxValue, 0) : mode.Vector(reference);
        if (last.Area != area || last.Vector != vector)
        {
            last = new Fetched(area, vector, predictor.Fetch(mode, reference, area.Offset(box.X, box.Y)));
        }

        return last.Samples;
    }

    private void Combine(in Footprint footprint, BlockMode mode, View<short> target, bool remove)
    {
        var area = footprint.Area;
        View<short> first, second;
        if (mode.IsFlat)
        {
            fetched[0] = default;
            first = second = predictor.Flat(mode.Level(0), area.Width);
        }
        else
        {
            first = Fetch(mode, mode.Uses(0) ? 0 : 1, area);
            second = mode.Sources == Sources.Both ? Fetch(mode, 1, area) : first;
        }

        var kernel = new Combining(
            first, second, source.At(area.X, area.Y), footprint.Across.Weights, footprint.Down.Weights,
            Sum.At(area.X, area.Y), target, area.Height, remove);
        Columns.Run(ref kernel, area.Width);
    }

    private readonly record struct Fetched(Box Area, MotionVector Vector, View<short> Samples);

    private readonly struct Errors(View<short> errors, View<byte> mask) : IDifferences
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Load<TLanes, T>(int x, int y)
            where TLanes : ILanes<T>
            where T : struct => TLanes.And(
                TLanes.MultiplyRound(TLanes.Load(errors.Row(y) + x), TLanes.All(1 << (15 - UnitShift))),
                TLanes.LoadMask(mask.Row(y) + x));
    }

    private readonly struct Combining(
        View<short> first, View<short> second, View<short> source, short* across, short* down,
        View<short> sum, View<short> target, int height, bool remove)
        : IColumnKernel
    {
        public void Run<TLanes, T>(int x)
            where TLanes : ILanes<T>
            where T : struct
        {
            short* a = first.Origin + x, b = second.Origin + x, wanted = source.Origin + x, from = sum.Origin + x, to = target.Origin + x;
            nint aStride = first.Stride, bStride = second.Stride, stride = sum.Stride, toStride = target.Stride;
            T column = TLanes.Multiply(TLanes.Load(across + x), TLanes.All(-8));
            bool subtract = remove;
            for (short* row = down, end = down + height; row < end;
                row++, a += aStride, b += bStride, wanted += stride, from += stride, to += toStride)
            {
                T mean = TLanes.Add(TLanes.ShiftRight(TLanes.Load(a), 1), TLanes.ShiftRight(TLanes.Load(b), 1));
                T error = TLanes.MultiplyRound(TLanes.Subtract(mean, TLanes.Load(wanted)), TLanes.Multiply(column, TLanes.All(*row)));
                TLanes.Store(subtract ? TLanes.Subtract(TLanes.Load(from), error) : TLanes.Add(TLanes.Load(from), error), to);
            }
        }
    }
}
