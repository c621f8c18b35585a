using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>The samples of one plane that are coded, and the coefficients and trees that exist because of them.</summary>
internal sealed unsafe class PlaneSupport : IDisposable
{
    private readonly Plane<byte>[] masks;

    /// <summary>Takes over a mask of the plane's samples.</summary>
    public PlaneSupport(Plane<byte> mask, bool isRectangle, int spatialLayers)
    {
        IsRectangle = isRectangle;
        Layout = SubbandLayout.For(mask.Width, mask.Height, spatialLayers);
        Coefficients = new Plane<byte>(Layout.Width, Layout.Height).Fill(0);
        Trees = new Plane<byte>(Layout.Width / 2, Layout.Height / 2).Fill(0);
        masks = new Plane<byte>[Layout.Levels + 1];
        masks[0] = mask;
        for (int level = 1; level <= Layout.Levels; level++)
        {
            var (width, height) = Layout.LowSize(level);
            masks[level] = new Plane<byte>(width, height);
            Masks.Subsample(masks[level - 1], masks[level], width, height);
            for (int orientation = 1; orientation < 4; orientation++)
            {
                var band = Layout.Band(level, orientation);
                var phase = masks[level - 1].At(orientation & 1, orientation >> 1);
                Masks.Subsample(phase, Coefficients.At(band.X, band.Y), band.Width, band.Height);
                MarkTrees(level, band);
            }
        }

        masks[^1].At(0, 0).CopyTo(Coefficients, masks[^1].Width, masks[^1].Height);
    }

    public SubbandLayout Layout { get; }

    /// <summary>Whether every sample is coded.</summary>
    public bool IsRectangle { get; }

    /// <summary>Not 0 where a coefficient exists.</summary>
    public Plane<byte> Coefficients { get; }

    /// <summary>For each 2x2 block of high coefficients: not 0 if it or any of its descendants exists.</summary>
    public Plane<byte> Trees { get; }

    /// <summary>The mask of the low band after some levels; level 0 is the plane itself.</summary>
    public Plane<byte> Mask(int level) => masks[level];

    public void Dispose()
    {
        Coefficients.Dispose();
        Trees.Dispose();
        Array.ForEach(masks, mask => mask.Dispose());
    }

    private void MarkTrees(int level, Box band)
    {
        // A child can exist under a parent that lies just past the end of its own band.
        int columns = (Dimensions.Reduce(Layout.PlaneWidth, level) + 1) / 2, rows = (Dimensions.Reduce(Layout.PlaneHeight, level) + 1) / 2;
        for (int y = 0; y < rows; y++)
        {
            var own = Coefficients.At(band.X, band.Y + (2 * y));
            var below = level > 1 ? Trees.At(band.X, band.Y + (2 * y)) : own;
            ushort* a = (ushort*)own.Row(0), b = (ushort*)own.Row(1), c = (ushort*)below.Row(0), d = (ushort*)below.Row(1);
            byte* trees = Trees.Row((band.Y / 2) + y) + (band.X / 2);
            int x = 0;
            for (; x + Vector<byte>.Count <= columns; x += Vector<byte>.Count)
            {
                Vector.Narrow(Any(a, b, c, d, x), Any(a, b, c, d, x + Vector<ushort>.Count)).Store(trees + x);
            }

            for (; x < columns; x++)
            {
                trees[x] = (a[x] | b[x] | c[x] | d[x]) == 0 ? (byte)0 : ObjectShape.Inside;
            }
        }

        static Vector<ushort> Any(ushort* a, ushort* b, ushort* c, ushort* d, int x) =>
            ~Vector.Equals(Vector.Load(a + x) | Vector.Load(b + x) | Vector.Load(c + x) | Vector.Load(d + x), Vector<ushort>.Zero);
    }
}
