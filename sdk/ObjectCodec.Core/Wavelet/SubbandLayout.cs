namespace ObjectCodec.Core;

/// <summary>
/// Where a plane's subbands lie in one array. Each band is twice the size of its parent, so the children of (x, y) start at
/// (2x, 2y), and ends in a gap of absent coefficients, so that looking at a neighbour never reaches another band.
/// Level 1 is the finest. Orientation 0 is the low band, 1 is high across, 2 is high down, 3 is both.
/// </summary>
internal readonly record struct SubbandLayout(int PlaneWidth, int PlaneHeight, int Levels)
{
    public const int MaxLevels = 6;

    public int Width => Pitch(0).X;

    public int Height => Pitch(0).Y;

    public static SubbandLayout For(int width, int height, int spatialLayers) =>
        new(width, height, Math.Clamp(int.Log2(Math.Max(width, height)) - 2, Math.Max(2, spatialLayers - 1), MaxLevels));

    /// <summary>The distance between the bands of one level.</summary>
    public (int X, int Y) Pitch(int level) => (
        ((Dimensions.Reduce(PlaneWidth, Levels + 1) + 1) << (Levels + 1)) >> level,
        ((Dimensions.Reduce(PlaneHeight, Levels + 1) + 1) << (Levels + 1)) >> level);

    /// <summary>The size of the low band after some levels.</summary>
    public (int Width, int Height) LowSize(int level) =>
        (Dimensions.Reduce(PlaneWidth, level), Dimensions.Reduce(PlaneHeight, level));

    public Box Band(int level, int orientation)
    {
        var (width, height) = LowSize(level - 1);
        int across = orientation & 1, down = orientation >> 1;
        return new Box(across * Pitch(level).X, down * Pitch(level).Y, (width + 1 - across) >> 1, (height + 1 - down) >> 1);
    }
}
