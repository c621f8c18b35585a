using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// What each reference gives for a block's luma, at 8 bits and without interpolating anew. Choosing modes by this costs 0.3% more
/// bytes than by the real prediction, in a fraction of the time.
/// </summary>
internal readonly struct RoughPredictor : IDisposable
{
    private const int Size = Interpolator.MaxSize;

    private readonly Reference first;
    private readonly Reference second;

    public RoughPredictor(in MotionProblem problem)
    {
        first = new Reference(problem, 0);
        second = problem.References.Length > 1 ? new Reference(problem, 1) : default;
    }

    private RoughPredictor(in RoughPredictor shared) => (first, second) = (shared.first.Fork(), shared.second.Fork());

    [UnscopedRef]
    public ref readonly Reference this[int index] => ref index == 0 ? ref first : ref second;

    /// <summary>A predictor for one more thread, with buffers of its own.</summary>
    public RoughPredictor Fork() => new(this);

    /// <summary>The two halves of a mode's prediction, which are the same if it has one reference or none.</summary>
    public (Blend First, Blend Second) Locate(BlockMode mode, Box area)
    {
        int index = mode.Uses(0) ? 0 : 1;
        var half = mode.IsFlat ? Flat(mode.Level(0)) : this[index].Locate(mode, index, area);
        return (half, mode.Sources == Sources.Both ? second.Locate(mode, 1, area) : half);
    }

    public void Dispose()
    {
        first.Dispose();
        second.Dispose();
    }

    private static Blend Flat(int level) =>
        new(SearchImage.Level(((level << BlockMode.LevelShift) - Samples.Min) / Samples.Unit), 0);

    public readonly struct Reference : IDisposable, ILoopBody
    {
        private const int RowsBelow = 8;

        private readonly SearchReference search;
        private readonly Box box;
        private readonly SamplePlane luma;
        private readonly AffineModel model;

        /// <summary>The whole box as the affine model predicts it, and the rows below that a window may reach.</summary>
        private readonly Plane<byte> warped;

        /// <summary>Two blocks, for what reaches past the reference's edges.</summary>
        private readonly Plane<byte> buffers = new(Size, 2 * Size);

        public Reference(in MotionProblem problem, int index)
        {
            (search, box) = (problem.Picture.References[index].Search, problem.Geometry.Shape.Box);
            (luma, model) = (problem.References[index].Planes[0], problem.Geometry.Models[index]);
            warped = new Plane<byte>((box.Width + 7) & ~7, ((box.Height + 7) & ~7) + RowsBelow);
            JobGraph.For((box.Height + Size - 1) / Size, box, this);
        }

        private Reference(in Reference shared) => (search, box, warped) = (shared.search, shared.box, shared.warped.Borrow());

        public Reference Fork() => new(this);

        /// <summary>Warps one row of tiles.</summary>
        public void Run(int part)
        {
            using var interpolator = new Interpolator();
            using var tile = new Plane<short>(Size, Size);
            for (int x = 0, y = part * Size; x < warped.Width; x += Size)
            {
                int width = Math.Min(Size, warped.Width - x), height = Math.Min(Size, warped.Height - RowsBelow - y);
                var samples = interpolator.Warp(luma, chroma: false, new Box(box.X + x, box.Y + y, width, height), model, tile);
                SearchImage.ToBytes(samples, warped.At(x, y), width, height);
            }
        }

        /// <summary>An area, given from the corner of the box. It is valid until this reference is asked again.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Blend Locate(MotionVector vector, Box area) =>
            search.Locate(new Box(box.X + area.X, box.Y + area.Y, area.Width, area.Height), vector, buffers, Size);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Blend Locate(BlockMode mode, int index, Box area) =>
            mode.IsGlobal ? new Blend(warped.At(area.X, area.Y), 0) : Locate(mode.Vector(index), area);

        public void Dispose()
        {
            warped.Dispose();
            buffers.Dispose();
        }
    }
}
