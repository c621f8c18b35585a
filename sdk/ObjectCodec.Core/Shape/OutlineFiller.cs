using System.Buffers;

namespace ObjectCodec.Core;

/// <summary>Turns contours into a mask: along a row, each vertical edge switches between outside and inside.</summary>
internal static class OutlineFiller
{
    public static ObjectShape Fill(ObjectShape shape, Outline outline, int canvasWidth, int canvasHeight)
    {
        if (outline.Contours.Length == 0)
        {
            return shape.RenewAsWhole(canvasWidth, canvasHeight);
        }

        var canvas = new Box(0, 0, canvasWidth, canvasHeight);
        var extent = outline.Extent();
        SymbolCoder.Require(extent.Intersect(canvas) == extent, "a copied shape leaves the canvas [shape-inside-canvas]");
        var area = outline.IsInverted ? canvas : extent;
        int[] rented = ArrayPool<int>.Shared.Rent(outline.Headings.Length + (3 * area.Height) + 1);
        Span<int> rows = rented.AsSpan(0, area.Height + 1), crossings = rented.AsSpan(area.Height + 1);
        FindCrossings(outline, area, rows, crossings);
        var (bounds, pixels) = Measure(area, rows, crossings);
        SymbolCoder.Require(pixels > 0, "a shape is empty [shape-not-empty]");
        _ = pixels == canvas.Area
            ? shape.RenewAsWhole(canvasWidth, canvasHeight)
            : shape.Renew(bounds, canvasWidth, canvasHeight);
        for (int y = bounds.Y; y < bounds.Bottom && shape.Mask is { } mask; y++)
        {
            var row = mask.Span(y - shape.Box.Y);
            for (int at = rows[y - area.Y]; at < rows[y - area.Y + 1]; at += 2)
            {
                if (crossings[at] < crossings[at + 1])
                {
                    row[(crossings[at] - shape.Box.X)..(crossings[at + 1] - shape.Box.X)].Fill(ObjectShape.Inside);
                }
            }
        }

        ArrayPool<int>.Shared.Return(rented);
        shape.Outline = outline;
        return shape;
    }

    /// <summary>Lists the columns of the vertical edges in order; those of row r are from rows[r] up to rows[r + 1].</summary>
    private static void FindCrossings(Outline outline, Box area, Span<int> rows, Span<int> crossings)
    {
        rows.Fill(outline.IsInverted ? 2 : 0);
        rows[^1] = 0;
        foreach (var contour in outline.Contours)
        {
            int y = contour.Y - area.Y;
            foreach (byte heading in outline.Headings.Slice(contour.First, contour.Length))
            {
                int next = y + Heading.Y(heading);
                rows[Math.Min(y, next)] += heading & 1;
                y = next;
            }
        }

        for (int row = 1; row < rows.Length; row++)
        {
            rows[row] += rows[row - 1];
        }

        foreach (var contour in outline.Contours)
        {
            int x = contour.X, y = contour.Y - area.Y;
            foreach (byte heading in outline.Headings.Slice(contour.First, contour.Length))
            {
                if ((heading & 1) != 0)
                {
                    crossings[--rows[y + Heading.RightY(heading)]] = x;
                }

                (x, y) = (x + Heading.X(heading), y + Heading.Y(heading));
            }
        }

        for (int row = area.Height - 1; row >= 0; row--)
        {
            if (outline.IsInverted)
            {
                crossings[--rows[row]] = area.X;
                crossings[--rows[row]] = area.Right;
            }

            var columns = crossings[rows[row]..rows[row + 1]];
            if (columns is [var first, var second])
            {
                (columns[0], columns[1]) = (Math.Min(first, second), Math.Max(first, second));
            }
            else
            {
                columns.Sort();
            }
        }
    }

    private static (Box Bounds, long Pixels) Measure(Box area, ReadOnlySpan<int> rows, ReadOnlySpan<int> crossings)
    {
        int left = area.Right, top = area.Bottom, right = 0, bottom = 0;
        long pixels = 0;
        for (int row = 0; row < area.Height; row++)
        {
            for (int at = rows[row]; at < rows[row + 1]; at += 2)
            {
                if (crossings[at] < crossings[at + 1])
                {
                    pixels += crossings[at + 1] - crossings[at];
                    (left, right) = (Math.Min(left, crossings[at]), Math.Max(right, crossings[at + 1]));
                    (top, bottom) = (Math.Min(top, area.Y + row), area.Y + row + 1);
                }
            }
        }

        return (Box.FromEdges(left, top, right, bottom), pixels);
    }
}
