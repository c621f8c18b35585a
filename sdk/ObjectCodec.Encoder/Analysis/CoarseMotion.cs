using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Finds a vector for each 16x16 cell of a source toward another source, from the top of their pyramids down.</summary>
[SkipLocalsInit]
internal unsafe struct CoarseMotion() : IDisposable
{
    public const int CellLog2 = 4;
    private const int Size = 8;

    /// <summary>What a quarter pixel of distance from the neighbours' motion costs, in 16ths of a SAD unit.</summary>
    private const int Stiffness = 24;

    private readonly Plane<byte> buffers = new(Size + (4 * Pyramid.Top), Size + (4 * Pyramid.Top));
    private SearchImage current;
    private SearchImage reference;
    private BlockCost.Square block;
    private MotionVector expected;
    private MotionVector best;
    private int bestCost;
    private int left;
    private int top;

    /// <summary>The vectors, in the usual sixteenths of a full-size pixel.</summary>
    public static Plane<MotionVector> Find(Pyramid source, Pyramid reference)
    {
        using var search = new CoarseMotion();
        var coarser = search.Search(source[Pyramid.Top], reference[Pyramid.Top], null, Pyramid.Top);
        for (int level = Pyramid.Top - 1; level >= 1; level--)
        {
            using var used = coarser;
            coarser = search.Search(source[level], reference[level], used, level);
        }

        for (int y = 0; y < coarser.Height; y++)
        {
            foreach (ref var vector in coarser.Span(y))
            {
                vector = new MotionVector(vector.X * 8, vector.Y * 8).Clamp();
            }
        }

        return coarser;
    }

    /// <summary>An 8x8 block at a position in quarter pixels of an image, interpolated linearly. The buffer has 9 rows.</summary>
    public static View<byte> Sample(in SearchImage image, int x, int y, View<byte> buffer)
    {
        int across = x & 3, down = y & 3, extra = (across | down) == 0 ? 0 : 1;
        var from =
            SearchImage.Fetch(image.Pixels, (x >> 2) - image.Box.X, (y >> 2) - image.Box.Y, Size + extra, Size + extra, buffer);
        if (extra == 0)
        {
            return from;
        }

        Vector128<short> near = Narrow.All(4 - across), far = Narrow.All(across), above = Narrow.All(4 - down);
        Vector128<short> below = Narrow.All(down);
        var upper = (Narrow.Load(from.Origin) * near) + (Narrow.Load(from.Origin + 1) * far);
        for (int row = 0; row < Size; row++)
        {
            var lower = (Narrow.Load(from.Row(row + 1)) * near) + (Narrow.Load(from.Row(row + 1) + 1) * far);
            var mixed = (((upper * above) + (lower * below) + Narrow.All(8)) >> 4).AsUInt16();
            *(ulong*)buffer.Row(row) = Vector128.Narrow(mixed, mixed).AsUInt64().ToScalar();
            upper = lower;
        }

        return buffer;
    }

    public readonly void Dispose() => buffers.Dispose();

    /// <summary>One level's vectors, in quarters of its own pixels.</summary>
    private Plane<MotionVector> Search(in SearchImage source, in SearchImage other, Plane<MotionVector>? above, int level)
    {
        (current, reference) = (source, other);
        var coarser = above.GetValueOrDefault();
        var found = new Plane<MotionVector>(source.Pixels.Width / Size, source.Pixels.Height / Size);
        var drift = new MotionVector(
            ((other.Box.X + other.Box.Right - source.Box.X - source.Box.Right) / 2) * 4,
            ((other.Box.Y + other.Box.Bottom - source.Box.Y - source.Box.Bottom) / 2) * 4);
        for (int y = 0; y < found.Height; y++)
        {
            for (int x = 0; x < found.Width; x++)
            {
                (left, top, bestCost) = (x * Size, y * Size, int.MaxValue);
                found[x, y] = expected = above is null ? drift : Twice(coarser[x / 2, y / 2]);
                if (source.Count(left, top, Size, Size) == 0)
                {
                    continue;
                }

                block = new BlockCost.Square(source.Pixels.At(left, top), source.MaskAt(left, top));
                Try(expected);
                Try(default);
                for (int corner = 0; corner < 2 && above is not null; corner++)
                {
                    int across = corner * ((2 * (x & 1)) - 1), down = (1 - corner) * ((2 * (y & 1)) - 1);
                    Try(Twice(coarser.Clamped((x / 2) + across, (y / 2) + down)));
                }

                Try(x > 0 ? found[x - 1, y] : drift);
                Try(y > 0 ? found[x, y - 1] : drift);
                Around(best.Round(2), level >= 3 ? 2 * level : 1);
                if (level == 1)
                {
                    Cross(2);
                    Cross(1);
                }

                found[x, y] = best;
            }
        }

        return found;

        static MotionVector Twice(MotionVector vector) => vector + vector;
    }

    /// <summary>Tries every whole-pixel vector near one.</summary>
    private void Around(MotionVector centre, int reach)
    {
        int x0 = current.Box.X + left + (centre.X >> 2) - reach - reference.Box.X;
        int y0 = current.Box.Y + top + (centre.Y >> 2) - reach - reference.Box.Y;
        var window = SearchImage.Fetch(reference.Pixels, x0, y0, Size + (2 * reach), Size + (2 * reach), buffers);
        for (int y = 0; y <= 2 * reach; y++)
        {
            for (int x = 0; x <= 2 * reach; x++)
            {
                var vector = centre + new MotionVector(4 * (x - reach), 4 * (y - reach));
                Keep(vector, Penalty(vector) + (16 * block.Sad(window.At(x, y))));
            }
        }
    }

    private void Cross(int step)
    {
        var centre = best;
        Try(centre + new MotionVector(step, 0));
        Try(centre - new MotionVector(step, 0));
        centre = best;
        Try(centre + new MotionVector(0, step));
        Try(centre - new MotionVector(0, step));
    }

    private void Try(MotionVector vector)
    {
        int cost = Penalty(vector);
        if (cost < bestCost && (vector.X != best.X || vector.Y != best.Y || bestCost == int.MaxValue))
        {
            var match =
                Sample(reference, (4 * (current.Box.X + left)) + vector.X, (4 * (current.Box.Y + top)) + vector.Y, buffers);
            Keep(vector, cost + (16 * block.Sad(match)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Penalty(MotionVector vector) =>
        Stiffness * Math.Min(Math.Abs(vector.X - expected.X) + Math.Abs(vector.Y - expected.Y), 24);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(MotionVector vector, int cost)
    {
        if (cost < bestCost)
        {
            (best, bestCost) = (vector, cost);
        }
    }
}
