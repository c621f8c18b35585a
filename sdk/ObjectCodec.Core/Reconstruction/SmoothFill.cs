using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>
/// Fills a plane outside its mask with a smooth continuation of the inside, so that motion may point across the outline:
/// means are pushed down a pyramid until nothing is empty, then pulled back up into the gaps.
/// </summary>
internal static unsafe class SmoothFill
{
    public static void Fill(Plane<short> samples, Plane<byte> mask)
    {
        // All smaller levels lie one below another; each rounding up of a height adds at most a row.
        int width = (samples.Width + 1) / 2, rows = samples.Height + (2 * int.Log2(Math.Max(samples.Width, samples.Height))) + 2;
        using var line = new Plane<short>(samples.Width + 2, 2);
        using var levels = new Plane<short>(width, rows);
        using var masks = new Plane<byte>(width, rows);
        Fill(new Level(samples, mask, samples.Width, samples.Height), levels, masks, line);
    }

    private static void Fill(in Level level, View<short> spare, View<byte> spareMask, View<short> line)
    {
        int y = 0;
        while (y < level.Height && !level.HasGap(y))
        {
            y++;
        }

        if (y == level.Height)
        {
            return;
        }

        if (level is { Width: 1, Height: 1 })
        {
            *level.Samples.Origin = 0;
            return;
        }

        var coarse = new Level(spare, spareMask, (level.Width + 1) / 2, (level.Height + 1) / 2);
        for (int row = 0; row < coarse.Height; row++)
        {
            Push(level, row, line, spare.Row(row), spareMask.Row(row));
        }

        Fill(coarse, spare.At(0, coarse.Height), spareMask.At(0, coarse.Height), line);
        for (; y < level.Height; y++)
        {
            if (level.HasGap(y))
            {
                Pull(coarse, y, line, level.Samples.Row(y), level.Mask.Row(y), level.Width);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Mean(Vector<short> a, Vector<short> hasA, Vector<short> b, Vector<short> hasB) =>
        (Vector.ConditionalSelect(hasA, a, b) + Vector.ConditionalSelect(hasB, b, a)) >> 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Nearer(Vector<short> near, Vector<short> far) =>
        (near + near + near + far + new Vector<short>(2)) >> 2;

    private static void Push(in Level level, int y, View<short> line, short* coarse, byte* coarseMask)
    {
        var (samples, mask, width, height) = level;
        int below = Math.Min((2 * y) + 1, height - 1), lanes = Vector<short>.Count;
        short* means = line.Row(0), has = line.Row(1), upper = samples.Row(2 * y), lower = samples.Row(below);
        byte* upperMask = mask.Row(2 * y), lowerMask = mask.Row(below);
        for (int x = 0; x < width; x += lanes)
        {
            Vector<short> hasUpper = Rows.LoadMask(upperMask + x), hasLower = Rows.LoadMask(lowerMask + x);
            Mean(Vector.Load(upper + x), hasUpper, Vector.Load(lower + x), hasLower).Store(means + x);
            (hasUpper | hasLower).Store(has + x);
        }

        has[width] = 0;
        for (int x = 0; 2 * x < width; x += lanes)
        {
            var (left, right) = Split(means + (2 * x));
            var (hasLeft, hasRight) = Split(has + (2 * x));
            Mean(left, hasLeft, right, hasRight).Store(coarse + x);
            Vector.Narrow(hasLeft | hasRight, Vector<short>.Zero).Store((sbyte*)coarseMask + x);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static (Vector<short> Even, Vector<short> Odd) Split(short* pairs)
        {
            Vector<int> a = Vector.Load((int*)pairs), b = Vector.Load((int*)pairs + Vector<int>.Count);
            return (Vector.Narrow(a, b), Vector.Narrow(a >> 16, b >> 16));
        }
    }

    private static void Pull(in Level coarse, int y, View<short> line, short* row, byte* mask, int width)
    {
        int lanes = Vector<short>.Count;
        int farRow = Math.Clamp((y >> 1) + (2 * (y & 1)) - 1, 0, coarse.Height - 1);
        short* near = coarse.Samples.Row(y >> 1), far = coarse.Samples.Row(farRow), mixed = line.Row(0) + 1;
        for (int x = 0; x < coarse.Width; x += lanes)
        {
            Nearer(Vector.Load(near + x), Vector.Load(far + x)).Store(mixed + x);
        }

        (mixed[-1], mixed[coarse.Width]) = (mixed[0], mixed[coarse.Width - 1]);
        for (int x = 0; x < width; x += 2 * lanes)
        {
            short* at = mixed + (x / 2);
            var even = Nearer(Vector.Load(at), Vector.Load(at - 1)).As<short, ushort>();
            var odd = Nearer(Vector.Load(at), Vector.Load(at + 1)).As<short, ushort>();
            Keep(row + x, mask + x, Vector.WidenLower(even) | (Vector.WidenLower(odd) << 16));
            Keep(row + x + lanes, mask + x + lanes, Vector.WidenUpper(even) | (Vector.WidenUpper(odd) << 16));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Keep(short* row, byte* mask, Vector<uint> filling) =>
            Vector.ConditionalSelect(Rows.LoadMask(mask), Vector.Load(row), filling.As<uint, short>()).Store(row);
    }

    private readonly record struct Level(View<short> Samples, View<byte> Mask, int Width, int Height)
    {
        public bool HasGap(int y) => new ReadOnlySpan<byte>(Mask.Row(y), Width).Contains((byte)0);
    }
}
