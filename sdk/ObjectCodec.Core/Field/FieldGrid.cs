namespace ObjectCodec.Core;

/// <summary>
/// The cells of 4x4 pixels over an object's box, numbered in raster order, on which the motion field is sampled.
/// </summary>
internal sealed class FieldGrid
{
    public const int CellBits = 2;
    public const int CellSize = 1 << CellBits;

    private static readonly (int X, int Y)[] Neighbors = [(-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, -1), (-1, 1), (1, 1)];

    public FieldGrid(ObjectShape shape, bool keepsHidden = false)
    {
        (Box, KeepsHidden) = (shape.Box, keepsHidden);
        (Columns, Rows) = (Dimensions.Reduce(Box.Width, CellBits), Dimensions.Reduce(Box.Height, CellBits));
        Active = new bool[Columns * Rows];
        Array.Fill(Active, shape.Mask is null || keepsHidden);
        for (int y = 0; !keepsHidden && y < Box.Height && shape.Mask is { } mask; y++)
        {
            var row = mask.Span(y);
            for (int x = 0; x < row.Length; x++)
            {
                Active[CellAt(x, y)] |= row[x] != 0;
            }
        }
    }

    public Box Box { get; }

    /// <summary>Whether pixels outside the shape are predicted too, so that every cell counts as part of the object.</summary>
    public bool KeepsHidden { get; }

    public int Columns { get; }

    public int Rows { get; }

    public int Count => Active.Length;

    /// <summary>Whether each cell holds a pixel of the object.</summary>
    public bool[] Active { get; }

    /// <summary>The cell of a pixel counted from the box's corner.</summary>
    public int CellAt(int x, int y) => ((y >> CellBits) * Columns) + (x >> CellBits);

    /// <summary>The smallest rectangle of cells around some cells in raster order.</summary>
    public Box Bounds(int[] cells) => cells.Length == 0 ? default : Box.FromEdges(
        cells.Min(cell => cell % Columns), cells[0] / Columns, cells.Max(cell => cell % Columns) + 1, (cells[^1] / Columns) + 1);

    /// <summary>
    /// Gives each unknown cell the value of its first known neighbour, so that interpolation never meets a gap.
    /// </summary>
    public void Extend<T>(T[] values, bool[] known)
    {
        for (int cell = 0; cell < Count; cell++)
        {
            for (int i = 0; !known[cell] && i < Neighbors.Length; i++)
            {
                int x = (cell % Columns) + Neighbors[i].X, y = (cell / Columns) + Neighbors[i].Y;
                if ((uint)x < (uint)Columns && (uint)y < (uint)Rows && known[(y * Columns) + x])
                {
                    values[cell] = values[(y * Columns) + x];
                    break;
                }
            }
        }
    }

    /// <summary>Interpolates one row of pixels bilinearly between the cells' centres.</summary>
    /// <param name="values">A value for each cell.</param>
    /// <param name="y">The row, from the box's top.</param>
    /// <param name="row">Room for <see cref="CellSize"/> pixels per column of cells.</param>
    public void Interpolate(int[] values, int y, Span<int> row)
    {
        // In eighths of a cell, pixel p lies 2p - 3 from the first centre.
        int position = (2 * y) - 3, share = position & 7;
        int upper = Math.Max(position >> 3, 0) * Columns, lower = Math.Min((position >> 3) + 1, Rows - 1) * Columns;
        int Column(int x) => (values[upper + x] * (8 - share)) + (values[lower + x] * share);
        for (int x = 0, left = Column(0), middle = left; x < Columns; x++)
        {
            int right = Column(Math.Min(x + 1, Columns - 1));
            row[4 * x] = ((3 * left) + (5 * middle) + 32) >> 6;
            row[(4 * x) + 1] = (left + (7 * middle) + 32) >> 6;
            row[(4 * x) + 2] = ((7 * middle) + right + 32) >> 6;
            row[(4 * x) + 3] = ((5 * middle) + (3 * right) + 32) >> 6;
            (left, middle) = (middle, right);
        }
    }
}
