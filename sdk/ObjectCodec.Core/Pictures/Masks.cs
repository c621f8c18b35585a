using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>Derives the masks of smaller planes from a shape. Every mask byte is 0 or <see cref="ObjectShape.Inside"/>.</summary>
internal static unsafe class Masks
{
    /// <summary>A new mask of a shape's box, keeping every 2^reduction-th column and row.</summary>
    public static Plane<byte> Of(ObjectShape shape, int reduction = 0)
    {
        var box = shape.Box.Reduce(reduction, reduction);
        if (shape.Mask is null)
        {
            return new Plane<byte>(box.Width, box.Height).Fill(ObjectShape.Inside);
        }

        if (reduction == 0)
        {
            return shape.Mask.Clone();
        }

        using var larger = reduction > 1 ? Of(shape, reduction - 1) : null;
        var mask = new Plane<byte>(box.Width, box.Height).Fill(0);
        Subsample(larger ?? shape.Mask, mask, box.Width, box.Height);
        return mask;
    }

    /// <summary>Keeps the even columns of the even rows.</summary>
    public static void Subsample(View<byte> source, View<byte> target, int width, int height)
    {
        for (int y = 0; y < height; y++)
        {
            byte* from = source.Row(2 * y), to = target.Row(y);
            int x = 0;
            for (; x + Vector<byte>.Count <= width; x += Vector<byte>.Count)
            {
                Vector.Narrow(Vector.Load((ushort*)from + x), Vector.Load((ushort*)from + x + Vector<ushort>.Count)).Store(to + x);
            }

            for (; x < width; x++)
            {
                to[x] = from[2 * x];
            }
        }
    }

    /// <summary>A new mask at half width, and half height if asked, that holds each sample with any of its pixels inside.</summary>
    public static Plane<byte> Cover(Plane<byte> luma, int shiftY)
    {
        var mask = new Plane<byte>((luma.Width + 1) / 2, Dimensions.Reduce(luma.Height, shiftY)).Fill(0);
        for (int y = 0; y < mask.Height; y++)
        {
            ushort* upper = (ushort*)luma.Row(y << shiftY), lower = (ushort*)luma.Row(Math.Min((y << shiftY) + shiftY, luma.Height - 1));
            byte* to = mask.Row(y);
            int x = 0;
            for (; x + Vector<byte>.Count <= mask.Width; x += Vector<byte>.Count)
            {
                int next = x + Vector<ushort>.Count;
                Vector.Narrow(Any(upper + x, lower + x), Any(upper + next, lower + next)).Store(to + x);
            }

            for (; x < mask.Width; x++)
            {
                to[x] = (upper[x] | lower[x]) == 0 ? (byte)0 : ObjectShape.Inside;
            }
        }

        return mask;

        static Vector<ushort> Any(ushort* upper, ushort* lower) =>
            ~Vector.Equals(Vector.Load(upper) | Vector.Load(lower), Vector<ushort>.Zero);
    }

    /// <summary>Takes another shape's pixels out of the mask of a box.</summary>
    public static void Remove(Plane<byte> mask, Box box, ObjectShape removed)
    {
        var both = box.Intersect(removed.Bounds);
        for (int y = both.Y; y < both.Bottom; y++)
        {
            for (int x = both.X; x < both.Right; x++)
            {
                if (removed.Contains(x, y))
                {
                    mask[x - box.X, y - box.Y] = 0;
                }
            }
        }
    }
}
