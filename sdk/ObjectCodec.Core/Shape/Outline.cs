using System.Runtime.InteropServices;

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
internal sealed class Outline
{
    private readonly List<Contour> contours = [];
    private readonly List<byte> headings = [];
    private int first;

    /// <summary>The outline of the whole canvas. It is shared, and must not be changed.</summary>
    public static Outline Whole { get; } = new() { IsInverted = true };

    /// <summary>Whether the contours enclose what the shape leaves out of the canvas.</summary>
    public bool IsInverted { get; set; }

    /// <summary>In the raster order of their starts.</summary>
    public ReadOnlySpan<Contour> Contours => CollectionsMarshal.AsSpan(contours);

    /// <summary>The edges of all contours, one after another.</summary>
    public ReadOnlySpan<byte> Headings => CollectionsMarshal.AsSpan(headings);

    /// <summary>How many edges have been added since the last contour was closed.</summary>
    public int OpenEdges => headings.Count - first;

    public bool IsHole(int contour) => Headings[Contours[contour].First] == Heading.South;

    public Outline Clear(bool inverted)
    {
        contours.Clear();
        headings.Clear();
        (IsInverted, first) = (inverted, 0);
        return this;
    }

    public void AddEdge(int heading) => headings.Add((byte)heading);

    /// <summary>Makes a contour of the open edges, from a corner.</summary>
    public void Close(int x, int y)
    {
        contours.Add(new Contour(x, y, first, OpenEdges));
        first = headings.Count;
    }

    /// <summary>Becomes another outline, moved.</summary>
    public Outline CopyFrom(Outline source, int dx, int dy)
    {
        Clear(source.IsInverted);
        foreach (var contour in source.Contours)
        {
            headings.AddRange(source.Headings.Slice(contour.First, contour.Length));
            Close(contour.X + dx, contour.Y + dy);
        }

        return this;
    }

    /// <summary>The offset that turns this outline into another, if both have contours and there is one.</summary>
    public (int X, int Y)? OffsetTo(Outline other)
    {
        if (IsInverted != other.IsInverted || Headings.IsEmpty || contours.Count != other.contours.Count
            || !Headings.SequenceEqual(other.Headings))
        {
            return null;
        }

        int dx = other.contours[0].X - contours[0].X, dy = other.contours[0].Y - contours[0].Y;
        for (int index = 0; index < contours.Count; index++)
        {
            if (contours[index] with { X = contours[index].X + dx, Y = contours[index].Y + dy } != other.contours[index])
            {
                return null;
            }
        }

        return (dx, dy);
    }

    /// <summary>The smallest rectangle around the contours, of which there must be one.</summary>
    public Box Extent()
    {
        int left = int.MaxValue, top = int.MaxValue, right = int.MinValue, bottom = int.MinValue;
        foreach (var contour in Contours)
        {
            int x = contour.X, y = contour.Y;
            foreach (byte heading in Headings.Slice(contour.First, contour.Length))
            {
                (x, y) = (x + Heading.X(heading), y + Heading.Y(heading));
                (left, top, right, bottom) = (Math.Min(left, x), Math.Min(top, y), Math.Max(right, x), Math.Max(bottom, y));
            }
        }

        return Box.FromEdges(left, top, right, bottom);
    }
}
