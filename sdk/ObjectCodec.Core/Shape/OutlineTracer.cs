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
        var outline = shape.SpareOutline.Clear(inverted);
        using var leftEdgeTraced = new Plane<bool>(area.Width + 1, area.Height).Clear();
        for (int y = area.Y; y < area.Bottom; y++)
        {
            for (int x = area.X; x < area.Right; x = EndOfRun(shape, x, y, area.Right))
            {
                bool encloses = Encloses(x, y);
                if (encloses != Encloses(x - 1, y) && !leftEdgeTraced[x - area.X, y - area.Y])
                {
                    Follow(x, y, encloses ? Heading.East : Heading.South);
                }
            }
        }

        return outline;

        bool Encloses(int x, int y) =>
            (uint)x < (uint)canvasWidth && (uint)y < (uint)canvasHeight && shape.Contains(x, y) != inverted;

        bool EnclosesRightOf(int x, int y, int heading) => Encloses(x + Heading.RightX(heading), y + Heading.RightY(heading));

        void Follow(int startX, int startY, int heading)
        {
            int x = startX, y = startY;
            do
            {
                outline.AddEdge(heading);
                if (heading is Heading.South or Heading.North)
                {
                    leftEdgeTraced[x - area.X, y + Heading.RightY(heading) - area.Y] = true;
                }

                (x, y) = (x + Heading.X(heading), y + Heading.Y(heading));
                int left = (heading + Turn.Left) & 3;
                heading = !EnclosesRightOf(x, y, heading) ? (heading + Turn.Right) & 3
                    : EnclosesRightOf(x, y, left) ? left : heading;
            }
            while (x != startX || y != startY);
            outline.Close(startX, startY);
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

        var rest = shape.Mask!.Value.Span(y - box.Y)[(x - box.X)..];
        int length = rest.IndexOfAnyExcept(rest[0]);
        return length < 0 ? box.Right : x + length;
    }

    /// <summary>
    /// Such a shape has a longer outline than the rest of the canvas has. For an encoder this is a choice, but for a tracked
    /// shape, which the decoder traces, it is normative (mesh.md): corners count twice, and a tie is not inverted.
    /// </summary>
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
