using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// A reconstructed luma plane at 8 bits and at each half-pixel offset. The mean of two of them is close enough to any
/// quarter-pixel prediction to search with, and far cheaper.
/// </summary>
internal readonly unsafe struct SearchReference : IDisposable, ILoopBody
{
    /// <summary>The planes reach this far past the box, so that most vectors that leave it need no copy.</summary>
    private const int Padding = 16;

    private readonly Four<Plane<byte>> planes;
    private readonly SamplePlane luma;
    private readonly Box box;

    public SearchReference(SamplePlane luma)
    {
        this.luma = luma;
        box = Box.FromEdges(luma.Box.X - Padding, luma.Box.Y - Padding, luma.Box.Right + Padding, luma.Box.Bottom + Padding);
        foreach (ref var plane in planes)
        {
            plane = new Plane<byte>(box.Width, box.Height);
        }

        JobGraph.For(2, luma.Box, this);
    }

    /// <summary>Builds the two planes at one offset across, which share their first pass.</summary>
    public void Run(int part)
    {
        const int Tile = Interpolator.MaxSize, Before = 3, After = 4, TileRows = Tile - Before - After;
        using var interpolator = new Interpolator();
        using Plane<short> across = new(Tile, Tile), down = new(Tile, Tile);
        for (int y = 0; y < box.Height; y += TileRows)
        {
            for (int x = 0; x < box.Width; x += Tile)
            {
                int width = Math.Min(Tile, box.Width - x), height = Math.Min(TileRows, box.Height - y);
                var area = new Box(box.X + x, box.Y + y - Before, width, Before + height + After);
                var moved = interpolator.Move(luma, chroma: false, area, new MotionVector(8 * part, 0), across).At(0, Before);
                SearchImage.ToBytes(moved, planes[part].At(x, y), width, height);
                interpolator.HalfDown(moved, down, width, height);
                SearchImage.ToBytes(down, planes[2 + part].At(x, y), width, height);
            }
        }
    }

    /// <summary>
    /// Finds an area of the canvas at the nearest quarter pixel. Near the edges it is built in the buffers, which have one stride.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Blend Locate(Box area, MotionVector vector, View<byte> buffer, View<byte> spare)
    {
        int x = (4 * (area.X - box.X)) + ((vector.X + 2) >> 2), y = (4 * (area.Y - box.Y)) + ((vector.Y + 2) >> 2);

        // On a diagonal, take the two neighbours that are filtered in one direction each, as H.264 does.
        int flip = x & y & ~((x ^ y) >> 1) & 1, x0 = x >> 1, y0 = (y >> 1) + flip, x1 = (x + 1) >> 1, y1 = ((y + 1) >> 1) - flip;
        if ((x | y | (box.Width - area.Width - (x1 >> 1)) | (box.Height - area.Height - ((y + 1) >> 2))) < 0)
        {
            return Build(area, x0, y0, x1, y1, buffer, spare);
        }

        var first = Half(x0, y0).At(x0 >> 1, y0 >> 1);
        return new Blend(first, (nint)(Half(x1, y1).At(x1 >> 1, y1 >> 1).Origin - first.Origin));
    }

    /// <summary>Predicts an area of the canvas. Both buffers may be written.</summary>
    public View<byte> Predict(Box area, MotionVector vector, View<byte> buffer, View<byte> spare)
    {
        var (first, second) = Locate(area, vector, buffer, spare);
        if (second == 0)
        {
            return first;
        }

        BlockCost.Average(first, new View<byte>(first.Origin + second, first.Stride), buffer, area.Width, area.Height);
        return buffer;
    }

    public void Dispose()
    {
        foreach (ref readonly var plane in planes)
        {
            plane.Dispose();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [UnscopedRef]
    private ref readonly Plane<byte> Half(int x, int y) => ref planes[(x & 1) + (2 * (y & 1))];

    private Blend Build(Box area, int x0, int y0, int x1, int y1, View<byte> buffer, View<byte> spare)
    {
        Half(x0, y0).CopyClamped(area with { X = x0 >> 1, Y = y0 >> 1 }, buffer);
        if (x0 == x1 && y0 == y1)
        {
            return new Blend(buffer, 0);
        }

        Half(x1, y1).CopyClamped(area with { X = x1 >> 1, Y = y1 >> 1 }, spare);
        return new Blend(buffer, (nint)(spare.Origin - buffer.Origin));
    }
}
