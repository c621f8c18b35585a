using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Finds, by dynamic programming over rows, the stack of rectangles with the best trade of wrong cells against knots.
/// </summary>
internal static class RectangleApproximation
{
    // A rectangle must put this many cells right to be worth its bits.
    private const int RectangleCost = 8;

    // Bounds the work for a large region.
    private const int MaxHeight = 64;

    public static RectangleOutline Of(FieldGrid grid, byte[] mask)
    {
        var bounds = grid.Bounds([.. Enumerable.Range(0, mask.Length).Where(cell => mask[cell] != 0)]);

        // The best stack that ends above each row, as its gain and its last rectangle; an empty stack gains nothing.
        var stacks = new (int Gain, Box Last)[bounds.Height + 1];
        var columnGains = new int[bounds.Width];
        int end = 1;
        for (int bottom = 1; bottom <= bounds.Height; bottom++)
        {
            Array.Clear(columnGains);
            stacks[bottom].Gain = int.MinValue;
            for (int top = bottom - 1; top >= Math.Max(0, bottom - MaxHeight); top--)
            {
                for (int x = 0, left = 0, run = 0, row = (bounds.Y + top) * grid.Columns; x < bounds.Width; x++)
                {
                    columnGains[x] += !grid.Active[row + bounds.X + x] ? 0 : mask[row + bounds.X + x] != 0 ? 1 : -1;
                    (left, run) = run < 0 ? (x, columnGains[x]) : (left, run + columnGains[x]);
                    int gain = Math.Max(0, stacks[top].Gain) + run - RectangleCost;
                    stacks[bottom] =
                        gain > stacks[bottom].Gain ? (gain, Box.FromEdges(left, top, x + 1, bottom)) : stacks[bottom];
                }
            }

            end = stacks[bottom].Gain > stacks[end].Gain ? bottom : end;
        }

        Stack<Box> rectangles = [];
        do
        {
            rectangles.Push(stacks[end].Last.Offset(bounds.X, bounds.Y));
            end = stacks[end].Last.Y;
        }
        while (stacks[end].Gain > 0);
        return new RectangleOutline([.. rectangles]);
    }
}
