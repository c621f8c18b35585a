using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>Derives the masks of smaller planes from a shape. Every mask byte is 0 or <see cref="ObjectShape.Inside"/>.</summary>
internal static unsafe class Masks
{
    /// <summary>The mask of a shape's box, keeping every 2^reduction-th column and row. It is to be read and disposed.</summary>
    public static Plane<byte> Of(ObjectShape shape, int reduction = 0)
    {
        var box = shape.Box.Reduce(reduction, reduction);
        if (shape.Mask is not { } own)
        {
            return new Plane<byte>(box.Width, box.Height).Fill(ObjectShape.Inside);
        }

        if (reduction == 0)
        {
            return own.Borrow();
        }

        using var larger = Of(shape, reduction - 1);
        var mask = new Plane<byte>(box.Width, box.Height).Clear();
        Subsample(larger, mask, box.Width, box.Height);
        return mask;
    }

    /// <summary>Keeps the even columns of the even rows.</summary>
    public static void Subsample(View<byte> source, View<byte> target, int width, int height)
    {
        for (int y = 0; y < height; y++)
        {
            ushort* from = (ushort*)source.Row(2 * y);
            byte* to = target.Row(y);
            for (int x = 0; x < width; x += Vector<byte>.Count)
            {
                StoreUpTo(Vector.Narrow(Vector.Load(from + x), Vector.Load(from + x + Vector<ushort>.Count)), to + x, width - x);
            }
        }
    }

    /// <summary>
    /// A new mask at half width, and half height if asked, that holds each sample with any of its pixels inside.
    /// </summary>
    public static Plane<byte> Cover(Plane<byte> luma, int shiftY)
    {
        var mask = new Plane<byte>((luma.Width + 1) / 2, Dimensions.Reduce(luma.Height, shiftY)).Clear();
        for (int y = 0; y < mask.Height; y++)
        {
            byte* upper = luma.Row(y << shiftY), lower = luma.Row(Math.Min((y << shiftY) + shiftY, luma.Height - 1));
            AnyOfPairs(upper, lower, upper, lower, mask.Row(y), mask.Width);
        }

        return mask;
    }

    /// <summary>Marks each pair of columns that has a mark in any of four rows.</summary>
    public static void AnyOfPairs(byte* a, byte* b, byte* c, byte* d, byte* target, int pairs)
    {
        for (int x = 0; x < pairs; x += Vector<byte>.Count)
        {
            StoreUpTo(
                Vector.Narrow(Any(a, b, c, d, 2 * x), Any(a, b, c, d, (2 * x) + Vector<byte>.Count)), target + x, pairs - x);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<ushort> Any(byte* a, byte* b, byte* c, byte* d, int x) => ~Vector.Equals(
            (Vector.Load(a + x) | Vector.Load(b + x) | Vector.Load(c + x) | Vector.Load(d + x)).As<byte, ushort>(),
            Vector<ushort>.Zero);
    }

    /// <summary>A new mask of a shape's box, without the pixels of another shape.</summary>
    public static Plane<byte> Without(ObjectShape shape, ObjectShape removed)
    {
        using var whole = Of(shape);
        var mask = whole.Clone();
        var both = shape.Box.Intersect(removed.Box);
        for (int y = both.Y; y < both.Bottom; y++)
        {
            byte* to = mask.Row(y - shape.Box.Y) + both.X - shape.Box.X;
            byte* taken = removed.Mask is { } other ? other.Row(y - removed.Box.Y) + both.X - removed.Box.X : to;
            for (int x = 0; x < both.Width; x += Vector<byte>.Count)
            {
                StoreUpTo(Vector.AndNot(Vector.Load(to + x), Vector.Load(taken + x)), to + x, both.Width - x);
            }
        }

        return mask;
    }

    /// <summary>Stores no more than some lanes; the rest of the vector's place is written back as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreUpTo(Vector<byte> marks, byte* to, int count)
    {
        if (count < Vector<byte>.Count)
        {
            var wanted = Vector.LessThan(Vector<sbyte>.Indices, new Vector<sbyte>((sbyte)count));
            marks = Vector.ConditionalSelect(wanted.As<sbyte, byte>(), marks, Vector.Load(to));
        }

        marks.Store(to);
    }
}
