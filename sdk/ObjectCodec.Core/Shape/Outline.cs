namespace ObjectCodec.Core;

/// <summary>A closed path along pixel edges with its region on the right. It starts at its top left corner.</summary>
/// <param name="X">The column of the pixel whose top left corner is the start.</param>
/// <param name="Y">The row of that pixel.</param>
/// <param name="First">The index of its first edge in <see cref="Outline.Headings"/>.</param>
/// <param name="Length">The number of its edges.</param>
internal readonly record struct Contour(int X, int Y, int First, int Length);

/// <summary>The directions of edges, clockwise.</summary>
internal static class Heading
{
    public const int East = 0;
    public const int South = 1;
    public const int West = 2;
    public const int North = 3;

    public static int X(int heading) => (1 - heading) & ((heading & 1) - 1);

    public static int Y(int heading) => (2 - heading) & -(heading & 1);

    /// <summary>With <see cref="RightY"/>, the way from a corner to the pixel on the right of the edge that leaves it.</summary>
    public static int RightX(int heading) => -(((heading + 1) >> 1) & 1);

    public static int RightY(int heading) => -((heading >> 1) & 1);
}

/// <summary>What a corner adds to the heading, modulo 4.</summary>
internal static class Turn
{
    public const int None = 0;
    public const int Right = 1;
    public const int Left = 3;

    public static int Opposite(int turn) => turn ^ 2;
}

/// <summary>A shape as contours. An island's first edge goes east and a hole's goes south.</summary>
/// <param name="IsInverted">Whether the contours enclose what the shape leaves out of the canvas.</param>
/// <param name="Contours">In the raster order of their starts.</param>
/// <param name="Headings">The edges of all contours, one after another.</param>
internal sealed record Outline(bool IsInverted, Contour[] Contours, byte[] Headings)
{
    public static readonly Outline Whole = new(IsInverted: true, [], []);

    public bool IsHole(int contour) => Headings[Contours[contour].First] == Heading.South;

    public Outline Offset(int dx, int dy) =>
        this with { Contours = Array.ConvertAll(Contours, contour => contour with { X = contour.X + dx, Y = contour.Y + dy }) };

    /// <summary>The offset that turns this outline into another, if both have contours and there is one.</summary>
    public (int X, int Y)? OffsetTo(Outline other)
    {
        if (IsInverted != other.IsInverted || Headings.Length == 0 || !Headings.AsSpan().SequenceEqual(other.Headings))
        {
            return null;
        }

        int dx = other.Contours[0].X - Contours[0].X, dy = other.Contours[0].Y - Contours[0].Y;
        return Offset(dx, dy).Contours.AsSpan().SequenceEqual(other.Contours) ? (dx, dy) : null;
    }

    /// <summary>The smallest rectangle around the contours, of which there must be one.</summary>
    public Box Extent()
    {
        int left = int.MaxValue, top = int.MaxValue, right = int.MinValue, bottom = int.MinValue;
        foreach (var contour in Contours)
        {
            int x = contour.X, y = contour.Y;
            foreach (byte heading in Headings.AsSpan(contour.First, contour.Length))
            {
                (x, y) = (x + Heading.X(heading), y + Heading.Y(heading));
                (left, top, right, bottom) = (Math.Min(left, x), Math.Min(top, y), Math.Max(right, x), Math.Max(bottom, y));
            }
        }

        return Box.FromEdges(left, top, right, bottom);
    }
}
