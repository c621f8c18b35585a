namespace ObjectCodec.Core;

/// <summary>The exact, non-empty set of canvas pixels that an object covers in one picture.</summary>
internal sealed unsafe class ObjectShape : IDisposable
{
    public const byte Inside = 0xFF;
    private const int Margin = 8;
    private const int Alignment = 16;

    /// <summary>Creates a shape whose mask is all outside; the caller then marks pixels that reach each edge of the bounds.</summary>
    public ObjectShape(Box bounds, int canvasWidth, int canvasHeight)
    {
        Bounds = bounds;
        Box = BoxAround(bounds, canvasWidth, canvasHeight);
        Mask = new Plane<byte>(Box.Width, Box.Height).Fill(0);
    }

    private ObjectShape(Box canvas) => Bounds = Box = canvas;

    /// <summary>The smallest rectangle around the shape.</summary>
    public Box Bounds { get; }

    /// <summary>The part of the canvas in which motion and texture are coded.</summary>
    public Box Box { get; }

    /// <summary>0 or <see cref="Inside"/> for each pixel of <see cref="Box"/>; null if the shape is the whole canvas.</summary>
    public Plane<byte>? Mask { get; }

    /// <summary>The contours, once <see cref="ShapeCoder"/> has traced or read them. The mask must not change after that.</summary>
    public Outline? Outline { get; set; }

    /// <summary>The mesh whose triangles make up this shape, if it follows from one.</summary>
    public TrackedMesh? Nodes { get; set; }

    public static ObjectShape Whole(int canvasWidth, int canvasHeight) => new(new Box(0, 0, canvasWidth, canvasHeight));

    /// <summary>The shape of the pixels that are not 0 in a canvas-sized mask; null if there are none.</summary>
    public static ObjectShape? FromMask(ReadOnlySpan<byte> mask, int canvasWidth, int canvasHeight)
    {
        int first = mask.IndexOfAnyExcept((byte)0);
        if (first < 0)
        {
            return null;
        }

        if (!mask.Contains((byte)0))
        {
            return Whole(canvasWidth, canvasHeight);
        }

        int top = first / canvasWidth, bottom = (mask.LastIndexOfAnyExcept((byte)0) / canvasWidth) + 1;
        int left = canvasWidth, right = 0;
        for (int y = top; y < bottom; y++)
        {
            var row = mask.Slice(y * canvasWidth, canvasWidth);
            int start = row.IndexOfAnyExcept((byte)0);
            if (start >= 0)
            {
                (left, right) = (Math.Min(left, start), Math.Max(right, row.LastIndexOfAnyExcept((byte)0) + 1));
            }
        }

        var shape = new ObjectShape(Box.FromEdges(left, top, right, bottom), canvasWidth, canvasHeight);
        for (int y = top; y < bottom; y++)
        {
            byte* marks = shape.Mask!.Row(y - shape.Box.Y) - shape.Box.X;
            for (int x = left; x < right; x++)
            {
                marks[x] = mask[(y * canvasWidth) + x] == 0 ? (byte)0 : Inside;
            }
        }

        return shape;
    }

    /// <summary>Whether a canvas position is inside; any position may be asked.</summary>
    public bool Contains(int x, int y) =>
        (uint)(x - Box.X) < (uint)Box.Width && (uint)(y - Box.Y) < (uint)Box.Height && (Mask is null || Mask[x - Box.X, y - Box.Y] != 0);

    /// <summary>Whether a square, given from the corner of <see cref="Box"/>, holds any pixel of the shape.</summary>
    public bool Touches(int x, int y, int size) => Mask is null ? x < Box.Width && y < Box.Height : MaskTouches(Mask, x, y, size);

    private bool MaskTouches(Plane<byte> mask, int x, int y, int size)
    {
        var area = new Box(x, y, size, size).Intersect(Bounds.Offset(-Box.X, -Box.Y));
        for (int row = area.Y; row < area.Bottom && area.Width > 0; row++)
        {
            if (mask.Span(row).Slice(area.X, area.Width).Contains(Inside))
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose() => Mask?.Dispose();

    public static Box BoxAround(Box bounds, int canvasWidth, int canvasHeight) => Box.FromEdges(
        Math.Max(0, bounds.X - Margin) & -Alignment,
        Math.Max(0, bounds.Y - Margin) & -Alignment,
        Math.Min(canvasWidth, (bounds.Right + Margin + Alignment - 1) & -Alignment),
        Math.Min(canvasHeight, (bounds.Bottom + Margin + Alignment - 1) & -Alignment));
}
