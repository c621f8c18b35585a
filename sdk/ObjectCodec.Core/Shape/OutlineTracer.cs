using System.Collections;

namespace ObjectCodec.Core;

/// <summary>Finds the contours of a mask. Pixels of the enclosed region that touch only at a corner are not joined.</summary>
internal static class OutlineTracer
{
    public static Outline Trace(ObjectShape shape, int canvasWidth, int canvasHeight)
    {
        if (shape.Mask is null)
        {
            return Outline.Whole;
        }

        bool inverted = CoversMostOfBorder(shape, canvasWidth, canvasHeight);
        var area = inverted ? new Box(0, 0, canvasWidth, canvasHeight) : shape.Bounds;
        var contours = new List<Contour>();
        var headings = new List<byte>();
        var leftEdgeTraced = new BitArray((area.Width + 1) * area.Height);
        for (int y = area.Y; y < area.Bottom; y++)
        {
            for (int x = area.X; x < area.Right; x = EndOfRun(shape, x, y, area.Right))
            {
                bool encloses = Encloses(x, y);
                if (encloses != Encloses(x - 1, y) && !leftEdgeTraced[Index(x, y)])
                {
                    Follow(x, y, encloses ? Heading.East : Heading.South);
                }
            }
        }

        return new Outline(inverted, [.. contours], [.. headings]);

        int Index(int x, int y) => ((y - area.Y) * (area.Width + 1)) + x - area.X;

        bool Encloses(int x, int y) =>
            (uint)x < (uint)canvasWidth && (uint)y < (uint)canvasHeight && shape.Contains(x, y) != inverted;

        bool EnclosesRightOf(int x, int y, int heading) => Encloses(x + Heading.RightX(heading), y + Heading.RightY(heading));

        void Follow(int startX, int startY, int heading)
        {
            int x = startX, y = startY, first = headings.Count;
            do
            {
                headings.Add((byte)heading);
                if (heading is Heading.South or Heading.North)
                {
                    leftEdgeTraced[Index(x, y + Heading.RightY(heading))] = true;
                }

                (x, y) = (x + Heading.X(heading), y + Heading.Y(heading));
                int left = (heading + Turn.Left) & 3;
                heading = !EnclosesRightOf(x, y, heading) ? (heading + Turn.Right) & 3
                    : EnclosesRightOf(x, y, left) ? left : heading;
            }
            while (x != startX || y != startY);
            contours.Add(new Contour(startX, startY, first, headings.Count - first));
        }
    }

    /// <summary>The next column at which the mask may change.</summary>
    private static int EndOfRun(ObjectShape shape, int x, int y, int end)
    {
        var box = shape.Box;
        if (y < box.Y || y >= box.Bottom || x >= box.Right)
        {
            return end;
        }

        if (x < box.X)
        {
            return box.X;
        }

        var rest = shape.Mask!.Span(y - box.Y)[(x - box.X)..];
        int length = rest.IndexOfAnyExcept(rest[0]);
        return length < 0 ? box.Right : x + length;
    }

    /// <summary>Such a shape has a longer outline than the rest of the canvas has.</summary>
    private static bool CoversMostOfBorder(ObjectShape shape, int canvasWidth, int canvasHeight)
    {
        var bounds = shape.Bounds;
        int covered = 0;
        for (int x = bounds.X; x < bounds.Right; x++)
        {
            covered += (shape.Contains(x, 0) ? 1 : 0) + (shape.Contains(x, canvasHeight - 1) ? 1 : 0);
        }

        for (int y = bounds.Y; y < bounds.Bottom; y++)
        {
            covered += (shape.Contains(0, y) ? 1 : 0) + (shape.Contains(canvasWidth - 1, y) ? 1 : 0);
        }

        return covered > canvasWidth + canvasHeight;
    }
}
