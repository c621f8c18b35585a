namespace ObjectCodec.Core;

/// <summary>Predicts single blocks of one plane and adds them up under their windows.</summary>
internal sealed unsafe class BlockPredictor(PictureGeometry geometry, ReferencePicture[] references, int plane, bool chroma) : IDisposable
{
    private readonly Interpolator interpolator = new();
    private readonly Plane<short> buffers = new(Interpolator.MaxSize, 2 * Interpolator.MaxSize);

    /// <summary>Adds weight times the mean of two predictions to a sum. Equal pointers mean one prediction.</summary>
    public static void Blend(View<short> first, View<short> second, OverlapWindow across, OverlapWindow down, View<short> sum)
    {
        var kernel = new Blending(first, second, across.Weights, down.Weights, sum, down.Length);
        Columns.Run(ref kernel, across.Length);
    }

    /// <summary>What one reference gives for an area of the canvas. It is valid until that reference is asked again.</summary>
    public View<short> Fetch(BlockMode mode, int reference, Box area)
    {
        var buffer = buffers.At(0, reference * Interpolator.MaxSize);
        ref var samples = ref references[reference].Planes[plane];
        return mode.IsGlobal
            ? interpolator.Warp(samples, chroma, area, geometry.Models[reference], buffer)
            : interpolator.Move(samples, chroma, area, mode.Vector(reference), buffer);
    }

    /// <summary>The one or two predictions of a mode, for an area of the canvas.</summary>
    public (View<short> First, View<short> Second) Fetch(BlockMode mode, Box area)
    {
        if (mode.IsFlat)
        {
            var flat = new View<short>(buffers.Origin, 0);
            flat.Fill((short)(mode.Level(plane) << BlockMode.LevelShift), area.Width, 1);
            return (flat, flat);
        }

        var first = Fetch(mode, mode.Uses(0) ? 0 : 1, area);
        return (first, mode.Sources == Sources.Both ? Fetch(mode, 1, area) : first);
    }

    public void Add(BlockMode mode, OverlapWindow across, OverlapWindow down, SamplePlane target)
    {
        var (first, second) = Fetch(mode, new Box(target.Box.X + across.Start, target.Box.Y + down.Start, across.Length, down.Length));
        Blend(first, second, across, down, target.Samples.At(across.Start, down.Start));
    }

    public void Dispose()
    {
        interpolator.Dispose();
        buffers.Dispose();
    }

    /// <summary>Weights are negated, because -1 fits a 15-bit fraction and 1 does not.</summary>
    private readonly struct Blending(View<short> first, View<short> second, short* across, short* down, View<short> sum, int height) : IColumnKernel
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
                    TLanes.Store(TLanes.Subtract(TLanes.Load(to), TLanes.MultiplyRound(TLanes.Load(a), TLanes.Multiply(column, TLanes.All(*row)))), to);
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
