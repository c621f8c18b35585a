using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>Predicts single blocks of one plane and adds them up under their windows.</summary>
[SkipLocalsInit]
internal readonly unsafe struct BlockPredictor(PictureGeometry geometry, ReferencePicture[] references, int plane, bool chroma)
    : IDisposable
{
    private readonly Interpolator interpolator = new();
    private readonly Plane<short> buffers = new(Interpolator.MaxSize, 2 * Interpolator.MaxSize);

    /// <summary>Adds weight times the mean of two predictions to a sum. Equal pointers mean one prediction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Blend(View<short> first, View<short> second, OverlapWindow across, OverlapWindow down, View<short> sum)
    {
        var kernel = new Blending(first, second, across.Weights, down.Weights, sum, down.Length);
        Columns.Run(ref kernel, across.Length);
    }

    /// <summary>Adds a block to this predictor's plane, and to any that follow it at the same size.</summary>
    public void Add(BlockMode mode, OverlapWindow across, OverlapWindow down, ReadOnlySpan<SamplePlane> targets)
    {
        var area = new Box(targets[0].Box.X + across.Start, targets[0].Box.Y + down.Start, across.Length, down.Length);
        for (int index = 0; index < targets.Length; index++)
        {
            var first = mode.IsFlat
                ? Flat(mode.Level(plane + index), area.Width)
                : Fetch(mode, ~(int)mode.Sources & 1, area, plane + index);
            var second = mode.Sources == Sources.Both ? Fetch(mode, 1, area, plane + index) : first;
            Blend(first, second, across, down, targets[index].Samples.At(across.Start, down.Start));
        }
    }

    public void Dispose()
    {
        interpolator.Dispose();
        buffers.Dispose();
    }

    /// <summary>A flat block of a width, in the first reference's buffer.</summary>
    private View<short> Flat(int level, int width)
    {
        new Span<short>(buffers.Origin, width).Fill((short)(level << BlockMode.LevelShift));
        return new View<short>(buffers.Origin, 0);
    }

    /// <summary>What one reference gives for an area of the canvas. It is valid until that reference is asked again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private View<short> Fetch(BlockMode mode, int reference, Box area, int wanted)
    {
        var buffer = buffers.At(0, reference * Interpolator.MaxSize);
        ref var samples = ref references[reference].Planes[wanted];
        return mode.IsGlobal
            ? interpolator.Warp(samples, chroma, area, geometry.Models[reference], buffer)
            : interpolator.Move(samples, chroma, area, mode.Vector(reference), buffer);
    }

    /// <summary>Weights are negated, because -1 fits a 15-bit fraction and 1 does not.</summary>
    private readonly struct Blending(
        View<short> first, View<short> second, short* across, short* down, View<short> sum, int height) : IColumnKernel
    {
        public void Run<TLanes, T>(int x)
            where TLanes : ILanes<T>
            where T : struct
        {
            short* a = first.Origin + x, b = second.Origin + x, to = sum.Origin + x, row = down, end = down + height;
            nint aStride = first.Stride, bStride = second.Stride, stride = sum.Stride;
            T column = TLanes.Multiply(TLanes.Load(across + x), TLanes.All(a == b ? -8 : -4));
            if (a == b)
            {
                for (; row < end; row++, a += aStride, to += stride)
                {
                    T weight = TLanes.Multiply(column, TLanes.All(*row));
                    TLanes.Store(TLanes.Subtract(TLanes.Load(to), TLanes.MultiplyRound(TLanes.Load(a), weight)), to);
                }

                return;
            }

            for (; row < end; row++, a += aStride, b += bStride, to += stride)
            {
                T weight = TLanes.Multiply(column, TLanes.All(*row));
                T both = TLanes.Add(TLanes.MultiplyRound(TLanes.Load(a), weight), TLanes.MultiplyRound(TLanes.Load(b), weight));
                TLanes.Store(TLanes.Subtract(TLanes.Load(to), both), to);
            }
        }
    }
}
