using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>Samples a reference between its pixels: eight taps for luma and alpha, four for chroma, at 32 phases.</summary>
[SkipLocalsInit]
internal readonly unsafe struct Interpolator() : IDisposable
{
    /// <summary>The largest area that one call may ask for, each way.</summary>
    public const int MaxSize = 96;
    private const int PhaseBits = 5;
    private const int Phases = 1 << PhaseBits;

    /// <summary>An affine model moves each aligned square of this many samples by one vector.</summary>
    private const int TileSize = 16;

    private static readonly short[] TapTable = LoadTaps();

    private readonly Plane<short> scratch = new(MaxSize + 8, 2 * (MaxSize + 8));

    /// <summary>Eight taps for each phase of luma, then the same room for each phase of chroma.</summary>
    private readonly short* taps = (short*)Unsafe.AsPointer(ref TapTable[0]);

    /// <summary>Predicts an area of the canvas, in the reference plane's samples. Whole-sample motion needs no buffer.</summary>
    public View<short> Move(in SamplePlane reference, bool chroma, Box area, MotionVector vector, View<short> buffer)
    {
        int moveX = ((2 * vector.X) + ((1 << reference.ShiftX) >> 1)) >> reference.ShiftX, phaseX = moveX & (Phases - 1);
        int moveY = ((2 * vector.Y) + ((1 << reference.ShiftY) >> 1)) >> reference.ShiftY, phaseY = moveY & (Phases - 1);
        int x = area.X + (moveX >> PhaseBits) - reference.Box.X, y = area.Y + (moveY >> PhaseBits) - reference.Box.Y;
        int before = chroma ? 1 : 3, after = before + 1;
        var plane = reference.Samples;
        var source = plane.At(x, y);
        if (((x - before) | (y - before) | (plane.Width - x - area.Width - after) | (plane.Height - y - area.Height - after)) < 0)
        {
            source =
                Extend(plane, new Box(x, y, area.Width, area.Height), phaseX == 0 ? 0 : before, phaseY == 0 ? 0 : before, buffer);
        }

        short* table = taps + (chroma ? 8 * Phases : 0);
        if (phaseX != 0)
        {
            int above = phaseY == 0 ? 0 : before, below = phaseY == 0 ? 0 : after;
            var target = phaseY == 0 ? buffer : scratch;
            Filter(source.At(-before, -above), 1, table + (8 * phaseX), chroma, target, area.Width, above + area.Height + below);
            source = target.At(0, above);
        }

        if (phaseY == 0)
        {
            return source;
        }

        Filter(source.At(0, -before), source.Stride, table + (8 * phaseY), chroma, buffer, area.Width, area.Height);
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

    /// <summary>Moves luma up by half a sample. The source has three rows above and four below.</summary>
    public void HalfDown(View<short> source, View<short> target, int width, int height) =>
        Filter(source.At(0, -3), source.Stride, taps + (8 * Phases / 2), fourTaps: false, target, width, height);

    public void Dispose() => scratch.Dispose();

    private static short[] LoadTaps()
    {
        int[] luma = SpecTable.Read("taps-8"), chroma = SpecTable.Read("taps-4");
        short[] table = GC.AllocateArray<short>(2 * 8 * Phases, pinned: true);
        for (int i = 0; i < 8 * Phases; i++)
        {
            table[i] = (short)(luma[i] << 8);
            table[(8 * Phases) + i] = (short)(chroma[(i / 8 * 4) + (i % 4)] << 8);
        }

        return table;
    }

    /// <summary>Filters along one direction, from the sample under the first tap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Filter(
        View<short> source, nint tapStep, short* taps, bool fourTaps, View<short> target, int width, int height)
    {
        var kernel = new Fir(source, tapStep, taps, fourTaps, target, height);
        Columns.Run(ref kernel, width);
    }

    /// <summary>An area near or past the plane's edge, with the samples that each direction's taps reach.</summary>
    private View<short> Extend(in Plane<short> plane, Box area, int left, int top, View<short> buffer)
    {
        int right = left + Math.Min(left, 1), bottom = top + Math.Min(top, 1);
        var needed = Box.FromEdges(area.X - left, area.Y - top, area.Right + right, area.Bottom + bottom);
        if ((needed.X | needed.Y | (plane.Width - needed.Right) | (plane.Height - needed.Bottom)) >= 0)
        {
            return plane.At(area.X, area.Y);
        }

        var copy = (left | top) == 0 ? buffer : scratch.At(0, MaxSize + 8);
        plane.CopyClamped(needed, copy);
        return copy.At(left, top);
    }

    private readonly struct Fir(View<short> source, nint tapStep, short* taps, bool fourTaps, View<short> target, int height)
        : IColumnKernel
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
                for (int rows = height; rows > 0; rows--, from += sourceStride, to += targetStride)
                {
                    TLanes.Store(Four<TLanes, T>(from, step, t0, t1, t2, t3), to);
                }

                return;
            }

            T t4 = TLanes.All(taps[4]), t5 = TLanes.All(taps[5]), t6 = TLanes.All(taps[6]), t7 = TLanes.All(taps[7]);
            for (int rows = height; rows > 0; rows--, from += sourceStride, to += targetStride)
            {
                T firstTaps = Four<TLanes, T>(from, step, t0, t1, t2, t3);
                T lastTaps = Four<TLanes, T>(from + (4 * step), step, t4, t5, t6, t7);
                TLanes.Store(TLanes.Add(firstTaps, lastTaps), to);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Four<TLanes, T>(short* from, nint step, T a, T b, T c, T d)
            where TLanes : ILanes<T>
            where T : struct => TLanes.Add(
                TLanes.Add(TLanes.MultiplyRound(TLanes.Load(from), a), TLanes.MultiplyRound(TLanes.Load(from + step), b)),
                TLanes.Add(
                    TLanes.MultiplyRound(TLanes.Load(from + (2 * step)), c),
                    TLanes.MultiplyRound(TLanes.Load(from + (3 * step)), d)));
    }
}
