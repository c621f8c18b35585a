using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>A rectangle of samples.</summary>
internal readonly record struct Box(int X, int Y, int Width, int Height)
{
    public int Right => X + Width;

    public int Bottom => Y + Height;

    public long Area => (long)Width * Height;

    public bool IsEmpty => Width <= 0 || Height <= 0;

    public static Box FromEdges(int left, int top, int right, int bottom) => new(left, top, right - left, bottom - top);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box Intersect(Box other) => FromEdges(
        Math.Max(X, other.X), Math.Max(Y, other.Y), Math.Min(Right, other.Right), Math.Min(Bottom, other.Bottom));

    public Box Offset(int dx, int dy) => new(X + dx, Y + dy, Width, Height);

    /// <summary>The samples of this box that remain when only every 2^shift-th column and row is kept.</summary>
    public Box Reduce(int shiftX, int shiftY) => FromEdges(
        Dimensions.Reduce(X, shiftX), Dimensions.Reduce(Y, shiftY),
        Dimensions.Reduce(Right, shiftX), Dimensions.Reduce(Bottom, shiftY));
}
