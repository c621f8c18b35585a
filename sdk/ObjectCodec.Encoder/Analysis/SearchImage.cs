using System.Numerics;
using System.Runtime.CompilerServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>An object's luma at 8 bits, which is enough to search for motion, padded to whole 8x8 blocks.</summary>
internal readonly unsafe struct SearchImage : IDisposable
{
    private static readonly Plane<byte> Everywhere = new Plane<byte>(Interpolator.MaxSize, 1).Fill(ObjectShape.Inside);

    /// <summary>The shape's mask; it has no samples if every pixel is inside.</summary>
    private readonly Plane<byte> inside;
    private readonly View<byte> everywhere = new(Everywhere.Origin, 0);

    public SearchImage(SamplePlane luma, Plane<byte>? mask)
        : this(luma.Box, mask is not null)
    {
        ToBytes(luma.Samples, Pixels, Box.Width, Box.Height);
        mask?.At(0, 0).CopyTo(inside, Box.Width, Box.Height);
        PadEdges();
    }

    private SearchImage(Box box, bool hasMask)
    {
        Box = box;
        Pixels = new Plane<byte>((box.Width + 7) & ~7, (box.Height + 7) & ~7);
        inside = hasMask ? new Plane<byte>(Pixels.Width, Pixels.Height).Clear() : default;
    }

    /// <summary>Where the image lies on the canvas, in its own pixels.</summary>
    public Box Box { get; }

    public Plane<byte> Pixels { get; }

    private bool IsMasked => inside.Origin != null;

    /// <summary>Rounds samples to 8 bits, on to a whole vector of bytes.</summary>
    public static void ToBytes(View<short> samples, View<byte> bytes, int width, int height)
    {
        for (int y = 0; y < height; y++)
        {
            short* from = samples.Row(y);
            for (int x = 0; x < width; x += Vector<byte>.Count)
            {
                Vector.Narrow(Round(from + x), Round(from + x + Vector<short>.Count)).Store(bytes.Row(y) + x);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<ushort> Round(short* at) => Vector.Clamp(
            (Vector.Load(at) + new Vector<short>((Samples.Unit / 2) - Samples.Min)) >> (Samples.Bits - 8),
            Vector<short>.Zero,
            new Vector<short>(byte.MaxValue)).As<short, ushort>();
    }

    /// <summary>A block of a plane; one that reaches outside is built in the buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static View<byte> Fetch(in Plane<byte> plane, int x, int y, int width, int height, View<byte> buffer)
    {
        if ((x | y) >= 0 && x + width <= plane.Width && y + height <= plane.Height)
        {
            return plane.At(x, y);
        }

        plane.CopyClamped(new Box(x, y, width, height), buffer);
        return buffer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public View<byte> MaskAt(int x, int y) => IsMasked ? inside.At(x, y) : everywhere;

    /// <summary>How many pixels of a block are inside.</summary>
    public int Count(int x, int y, int width, int height) =>
        IsMasked ? BlockCost.Sad(inside.At(x, y), Level(0), inside.At(x, y), width, height) / byte.MaxValue : width * height;

    /// <summary>The mean of a block's pixels that are inside, of which there are some.</summary>
    public int Mean(int x, int y, int width, int height, int count) =>
        (BlockCost.Sad(Pixels.At(x, y), Level(0), MaskAt(x, y), width, height) + (count / 2)) / count;

    /// <summary>A flat block of any size.</summary>
    public static View<byte> Level(int value) => new(Flats.Plane.Row(value), 0);

    public SearchImage Halve()
    {
        var half = new SearchImage(Box.Reduce(1, 1), IsMasked);
        for (int y = 0; y < half.Box.Height; y++)
        {
            ushort* upper = (ushort*)Pixels.Row(2 * y), lower = (ushort*)Pixels.Row((2 * y) + 1);
            for (int x = 0; x < half.Box.Width; x += Vector<byte>.Count)
            {
                int next = x + Vector<ushort>.Count;
                Vector.Narrow(Mean(upper + x, lower + x), Mean(upper + next, lower + next)).Store(half.Pixels.Row(y) + x);
            }
        }

        if (IsMasked)
        {
            using var covered = Masks.Cover(inside, 1);
            covered.At(0, 0).CopyTo(half.inside, half.Box.Width, half.Box.Height);
        }

        half.PadEdges();
        return half;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<ushort> Mean(ushort* upper, ushort* lower)
        {
            Vector<ushort> a = Vector.Load(upper), b = Vector.Load(lower), low = new(byte.MaxValue);
            return ((a & low) + (a >> 8) + (b & low) + (b >> 8) + new Vector<ushort>(2)) >> 2;
        }
    }

    public void Dispose()
    {
        Pixels.Dispose();
        inside.Dispose();
    }

    private void PadEdges()
    {
        for (int y = 0; y < Pixels.Height; y++)
        {
            if (y < Box.Height)
            {
                Pixels.Span(y)[Box.Width..].Fill(Pixels[Box.Width - 1, y]);
            }
            else
            {
                Pixels.Span(y - 1).CopyTo(Pixels.Span(y));
            }
        }
    }

    private static class Flats
    {
        public static readonly Plane<byte> Plane = Build();

        private static Plane<byte> Build()
        {
            var flats = new Plane<byte>(Interpolator.MaxSize, 256);
            for (int value = 0; value < flats.Height; value++)
            {
                flats.Span(value).Fill((byte)value);
            }

            return flats;
        }
    }
}
