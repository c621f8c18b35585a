using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>The exact, non-empty set of canvas pixels that an object covers in one picture.</summary>
internal sealed unsafe class ObjectShape : IDisposable
{
    public const byte Inside = 0xFF;
    private const int Alignment = 16;

    /// <summary>The smallest rectangle around the shape.</summary>
    public Box Bounds { get; private set; }

    /// <summary>The part of the canvas in which motion and texture are coded.</summary>
    public Box Box { get; private set; }

    /// <summary>0 or <see cref="Inside"/> for each pixel of <see cref="Box"/>; null if the shape is the whole canvas.</summary>
    public Plane<byte>? Mask { get; private set; }

    /// <summary>
    /// The contours, once <see cref="ShapeCoder"/> has traced or read them. The mask must not change after that.
    /// </summary>
    public Outline? Outline { get; set; }

    /// <summary>Room for the contours, which stays with this instance from shape to shape.</summary>
    public Outline SpareOutline => field ??= new Outline();

    /// <summary>The mesh whose triangles make up this shape, if it follows from one.</summary>
    public TrackedMesh? Nodes { get; set; }

    public static ObjectShape Whole(int canvasWidth, int canvasHeight) =>
        new ObjectShape().RenewAsWhole(canvasWidth, canvasHeight);

    /// <summary>The shape of the pixels that are not 0 in a canvas-sized mask; null if there are none.</summary>
    public static ObjectShape? FromMask(ReadOnlySpan<byte> mask, int canvasWidth, int canvasHeight) =>
        new ObjectShape().RenewFrom(mask, canvasWidth, canvasHeight);

    public static Box BoxAround(Box bounds, int canvasWidth, int canvasHeight) => Box.FromEdges(
        bounds.X & -Alignment,
        bounds.Y & -Alignment,
        Math.Min(canvasWidth, (bounds.Right + Alignment - 1) & -Alignment),
        Math.Min(canvasHeight, (bounds.Bottom + Alignment - 1) & -Alignment));

    /// <summary>
    /// Becomes a shape whose mask is all outside; the caller then marks pixels that reach each edge of the bounds.
    /// </summary>
    public ObjectShape Renew(Box bounds, int canvasWidth, int canvasHeight)
    {
        RenewAsWhole(canvasWidth, canvasHeight);
        (Bounds, Box, Outline) = (bounds, BoxAround(bounds, canvasWidth, canvasHeight), null);
        Mask = new Plane<byte>(Box.Width, Box.Height).Clear();
        return this;
    }

    public ObjectShape RenewAsWhole(int canvasWidth, int canvasHeight)
    {
        Dispose();
        Bounds = Box = new Box(0, 0, canvasWidth, canvasHeight);
        (Mask, Outline, Nodes) = (null, Outline.Whole, null);
        return this;
    }

    public ObjectShape? RenewFrom(ReadOnlySpan<byte> mask, int canvasWidth, int canvasHeight)
    {
        fixed (byte* marks = mask[..(canvasWidth * canvasHeight)])
        {
            return RenewFrom(
                new View<byte>(marks, canvasWidth), new Box(0, 0, canvasWidth, canvasHeight), canvasWidth, canvasHeight);
        }
    }

    /// <summary>Becomes the shape of the marks that are not 0 in an area of the canvas; null if there are none.</summary>
    public ObjectShape? RenewFrom(View<byte> marks, Box area, int canvasWidth, int canvasHeight)
    {
        int left = area.Width, top = area.Height, right = 0, bottom = 0;
        bool isWhole = area == new Box(0, 0, canvasWidth, canvasHeight);
        for (int y = 0; y < area.Height; y++)
        {
            var row = new ReadOnlySpan<byte>(marks.Row(y), area.Width);
            isWhole = isWhole && !row.Contains((byte)0);
            if (row.IndexOfAnyExcept((byte)0) is >= 0 and var start)
            {
                (left, right) = (Math.Min(left, start), Math.Max(right, row.LastIndexOfAnyExcept((byte)0) + 1));
                (top, bottom) = (Math.Min(top, y), y + 1);
            }
        }

        if (isWhole || bottom == 0)
        {
            return isWhole ? RenewAsWhole(canvasWidth, canvasHeight) : null;
        }

        Renew(Box.FromEdges(left, top, right, bottom).Offset(area.X, area.Y), canvasWidth, canvasHeight);
        var inside = Mask!.Value.At(Bounds.X - Box.X, Bounds.Y - Box.Y);
        for (int y = 0; y < Bounds.Height; y++)
        {
            CopyMarks(marks.Row(top + y) + left, inside.Row(y), Bounds.Width);
        }

        return this;
    }

    /// <summary>Whether a canvas position is inside; any position may be asked.</summary>
    public bool Contains(int x, int y) => (uint)(x - Box.X) < (uint)Box.Width && (uint)(y - Box.Y) < (uint)Box.Height
        && (Mask is not { } mask || mask[x - Box.X, y - Box.Y] != 0);

    /// <summary>Whether a square, given from the corner of <see cref="Box"/>, holds any pixel of the shape.</summary>
    public bool Touches(int x, int y, int size) =>
        Mask is { } mask ? MaskTouches(mask, x, y, size) : x < Box.Width && y < Box.Height;

    public void Dispose() => Mask?.Dispose();

    private static void CopyMarks(byte* from, byte* to, int count)
    {
        int x = 0;
        for (; x + Vector<byte>.Count <= count; x += Vector<byte>.Count)
        {
            (~Vector.IsZero(Vector.Load(from + x))).Store(to + x);
        }

        for (; x < count; x++)
        {
            to[x] = from[x] == 0 ? (byte)0 : Inside;
        }
    }

    private bool MaskTouches(View<byte> mask, int x, int y, int size)
    {
        var area = new Box(x, y, size, size).Intersect(Bounds.Offset(-Box.X, -Box.Y));
        for (int row = area.Y; row < area.Bottom && area.Width > 0; row++)
        {
            if (new ReadOnlySpan<byte>(mask.Row(row) + area.X, area.Width).Contains(Inside))
            {
                return true;
            }
        }

        return false;
    }
}
