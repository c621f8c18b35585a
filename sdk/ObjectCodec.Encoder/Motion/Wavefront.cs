using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>One pass over a picture's blocks, given row by row.</summary>
internal interface IRowPass
{
    /// <summary>Works through the roots of one row, from left to right, with buffers of its own.</summary>
    void Run(RootRow roots);
}

/// <summary>
/// Shares the rows of roots among threads. Each root waits for the one above and to its right, which is the last that it can
/// see or overlap, so the result is that of raster order.
/// </summary>
internal readonly unsafe struct Wavefront<TPass>(TPass pass, BlockField field, Plane<int> progress) : ILoopBody
    where TPass : struct, IRowPass
{
    public static void Run(TPass pass, BlockField field)
    {
        using var progress = new Plane<int>(1, field.RootCount / field.RootColumns).Clear();
        JobGraph.For(progress.Height, field.Geometry.Shape.Box, new Wavefront<TPass>(pass, field, progress));
    }

    /// <summary>Rows are taken in order, so the one above is always under way or done.</summary>
    public void Run(int part)
    {
        try
        {
            pass.Run(new RootRow(field, part, part > 0 ? progress.Row(part - 1) : null, progress.Row(part)));
        }
        finally
        {
            Volatile.Write(ref *progress.Row(part), int.MaxValue);
        }
    }
}

/// <summary>The roots of one row, each given when it may be worked on.</summary>
internal unsafe struct RootRow(BlockField blocks, int row, int* doneAbove, int* done)
{
    private int column = -1;

    public readonly Block Current => blocks.Root((row * blocks.RootColumns) + column);

    public readonly RootRow GetEnumerator() => this;

    public bool MoveNext()
    {
        Volatile.Write(ref *done, ++column);
        var spinner = default(SpinWait);
        while (column < blocks.RootColumns && doneAbove != null && Volatile.Read(ref *doneAbove) < column + 2)
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }

        return column < blocks.RootColumns;
    }
}
