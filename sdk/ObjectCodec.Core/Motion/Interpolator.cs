using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>Samples a reference between its pixels: eight taps for luma and alpha, four for chroma, at 32 phases.</summary>
[SkipLocalsInit]
internal sealed unsafe class Interpolator : IDisposable
{
    /// <summary>The largest area that one call may ask for, each way.</summary>
    public const int MaxSize = 96;
    public const int PhaseBits = 5;

    /// <summary>An affine model moves each aligned square of this many samples by one vector.</summary>
    private const int TileSize = 16;

    private static readonly short[] Taps8 = LoadTaps("taps-8");
    private static readonly short[] Taps4 = LoadTaps("taps-4");

    private readonly Plane<short> scratch = new(MaxSize + 8, 2 * (MaxSize + 8));

    /// <summary>Filters along one direction; <paramref name="source"/> is the sample before the position wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Filter(View<short> source, nint tapStep, int phase, bool chroma, View<short> target, int width, int height)
    {
        fixed (short* taps = &(chroma ? Taps4 : Taps8)[phase * (chroma ? 4 : 8)])
        {
            var kernel = new Fir(source, tapStep, taps, chroma, target, height);
            Columns.Run(ref kernel, width);
        }
    }

    /// <summary>Predicts an area of the canvas, in the reference plane's samples. Whole-sample motion needs no buffer.</summary>
    public View<short> Move(in SamplePlane reference, bool chroma, Box area, MotionVector vector, View<short> buffer)
    {
        int moveX = ((2 * vector.X) + ((1 << reference.ShiftX) >> 1)) >> reference.ShiftX, phaseX = moveX & 31;
        int moveY = ((2 * vector.Y) + ((1 << reference.ShiftY) >> 1)) >> reference.ShiftY, phaseY = moveY & 31;
        int x = area.X + (moveX >> PhaseBits) - reference.Box.X, y = area.Y + (moveY >> PhaseBits) - reference.Box.Y;
        int before = chroma ? 1 : 3, extra = chroma ? 3 : 7;
        int left = phaseX == 0 ? 0 : before, top = phaseY == 0 ? 0 : before;
        var needed = new Box(x - left, y - top, area.Width + (phaseX == 0 ? 0 : extra), area.Height + (phaseY == 0 ? 0 : extra));
        var plane = reference.Samples;
        View<short> source;
        if (needed.X >= 0 && needed.Y >= 0 && needed.Right <= plane.Width && needed.Bottom <= plane.Height)
        {
            source = plane.At(x, y);
        }
        else
        {
            source = (phaseX | phaseY) == 0 ? buffer : scratch.At(0, MaxSize + 8);
            plane.CopyClamped(needed, source);
            source = source.At(left, top);
        }

        if (phaseY == 0)
        {
            if (phaseX == 0)
            {
                return source;
            }

            Filter(source, 1, phaseX, chroma, buffer, area.Width, area.Height);
            return buffer;
        }

        if (phaseX != 0)
        {
            Filter(source.At(0, -top), 1, phaseX, chroma, scratch, area.Width, needed.Height);
            source = scratch.At(0, top);
        }

        Filter(source, source.Stride, phaseY, chroma, buffer, area.Width, area.Height);
        return buffer;
    }

    public View<short> Warp(in SamplePlane reference, bool chroma, Box area, in AffineModel model, View<short> buffer)
    {
        if (model.IsTranslation)
        {
            return Move(reference, chroma, area, model.Translation, buffer);
        }

        for (int y = area.Y & -TileSize; y < area.Bottom; y += TileSize)
        {
            for (int x = area.X & -TileSize; x < area.Right; x += TileSize)
            {
                var part = new Box(x, y, TileSize, TileSize).Intersect(area);
                var vector = model.At((x + (TileSize / 2)) << reference.ShiftX, (y + (TileSize / 2)) << reference.ShiftY);
                var target = buffer.At(part.X - area.X, part.Y - area.Y);
                var moved = Move(reference, chroma, part, vector, target);
                if (moved.Origin != target.Origin)
                {
                    moved.CopyTo(target, part.Width, part.Height);
                }
            }
        }

        return buffer;
    }

    public void Dispose() => scratch.Dispose();

    private static short[] LoadTaps(string table) => Array.ConvertAll(SpecTable.Read(table), tap => (short)(tap << 8));

    private readonly struct Fir(View<short> source, nint tapStep, short* taps, bool fourTaps, View<short> target, int height) : IColumnKernel
    {
        public void Run<TLanes, T>(int x)
            where TLanes : ILanes<T>
            where T : struct
        {
            nint step = tapStep, sourceStride = source.Stride, targetStride = target.Stride;
            short* from = source.Origin + x, to = target.Origin + x;
            T t0 = TLanes.All(taps[0]), t1 = TLanes.All(taps[1]), t2 = TLanes.All(taps[2]), t3 = TLanes.All(taps[3]);
            if (fourTaps)
            {
                from -= step;
                for (int rows = height; rows > 0; rows--, from += sourceStride, to += targetStride)
                {
                    TLanes.Store(Four<TLanes, T>(from, step, t0, t1, t2, t3), to);
                }

                return;
            }

            T t4 = TLanes.All(taps[4]), t5 = TLanes.All(taps[5]), t6 = TLanes.All(taps[6]), t7 = TLanes.All(taps[7]);
            from -= 3 * step;
            for (int rows = height; rows > 0; rows--, from += sourceStride, to += targetStride)
            {
                TLanes.Store(TLanes.Add(Four<TLanes, T>(from, step, t0, t1, t2, t3), Four<TLanes, T>(from + (4 * step), step, t4, t5, t6, t7)), to);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Four<TLanes, T>(short* from, nint step, T a, T b, T c, T d)
            where TLanes : ILanes<T>
            where T : struct => TLanes.Add(
                TLanes.Add(TLanes.MultiplyRound(TLanes.Load(from), a), TLanes.MultiplyRound(TLanes.Load(from + step), b)),
                TLanes.Add(TLanes.MultiplyRound(TLanes.Load(from + (2 * step)), c), TLanes.MultiplyRound(TLanes.Load(from + (3 * step)), d)));
    }
}
