namespace ObjectCodec.Core;

/// <summary>The samples of one plane that are coded, and the coefficients and trees that exist because of them.</summary>
internal sealed unsafe class PlaneSupport : IDisposable
{
    private readonly Plane<byte>[] masks = new Plane<byte>[SubbandLayout.MaxLevels + 1];

    public SubbandLayout Layout { get; private set; }

    /// <summary>Whether every sample is coded.</summary>
    public bool IsRectangle { get; private set; }

    /// <summary>Not 0 where a coefficient exists.</summary>
    public Plane<byte> Coefficients { get; private set; }

    /// <summary>For each 2x2 block of high coefficients: not 0 if it or any of its descendants exists.</summary>
    public Plane<byte> Trees { get; private set; }

    /// <summary>Takes over a mask of the plane's samples. The support must be new or disposed.</summary>
    public PlaneSupport Build(Plane<byte> mask, bool isRectangle, int spatialLayers)
    {
        IsRectangle = isRectangle;
        Layout = SubbandLayout.For(mask.Width, mask.Height, spatialLayers);
        Coefficients = new Plane<byte>(Layout.Width, Layout.Height).Clear();
        Trees = new Plane<byte>(Layout.Width / 2, Layout.Height / 2).Clear();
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

        var low = masks[Layout.Levels];
        low.At(0, 0).CopyTo(Coefficients, low.Width, low.Height);
        return this;
    }

    /// <summary>The mask of the low band after some levels; level 0 is the plane itself.</summary>
    public Plane<byte> Mask(int level) => masks[level];

    public void Dispose()
    {
        Coefficients.Dispose();
        Trees.Dispose();
        foreach (var mask in masks.AsSpan(0, Layout.Levels + 1))
        {
            mask.Dispose();
        }
    }

    private void MarkTrees(int level, Box band)
    {
        // A child can exist under a parent that lies just past the end of its own band.
        int columns = (Dimensions.Reduce(Layout.PlaneWidth, level) + 1) / 2;
        int rows = (Dimensions.Reduce(Layout.PlaneHeight, level) + 1) / 2;
        for (int y = 0; y < rows; y++)
        {
            var own = Coefficients.At(band.X, band.Y + (2 * y));
            var below = level > 1 ? Trees.At(band.X, band.Y + (2 * y)) : own;
            Masks.AnyOfPairs(
                own.Row(0), own.Row(1), below.Row(0), below.Row(1), Trees.Row((band.Y / 2) + y) + (band.X / 2), columns);
        }
    }
}
