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

    /// <summary>The four planes, one below another: whole, half across, half down, and half both ways.</summary>
    private readonly Plane<byte> planes;
    private readonly SamplePlane luma;
    private readonly Box box;

    public SearchReference(SamplePlane luma)
    {
        this.luma = luma;
        box = Box.FromEdges(luma.Box.X - Padding, luma.Box.Y - Padding, luma.Box.Right + Padding, luma.Box.Bottom + Padding);
        planes = new Plane<byte>(box.Width, 4 * box.Height);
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
                SearchImage.ToBytes(moved, Half(part, 0).At(x, y), width, height);
                interpolator.HalfDown(moved, down, width, height);
                SearchImage.ToBytes(down, Half(part, 1).At(x, y), width, height);
            }
        }
    }

    /// <summary>
    /// Finds an area of the canvas at the nearest quarter pixel. Past the edges it is built in a buffer with room for two,
    /// some rows apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Blend Locate(Box area, MotionVector vector, View<byte> buffer, int rowsApart)
    {
        int x = (4 * (area.X - box.X)) + ((vector.X + 2) >> 2), y = (4 * (area.Y - box.Y)) + ((vector.Y + 2) >> 2);

        // On a diagonal, take the two neighbours that are filtered in one direction each, as H.264 does.
        int flip = x & y & ~((x ^ y) >> 1) & 1, x0 = x >> 1, y0 = (y >> 1) + flip, x1 = (x + 1) >> 1, y1 = ((y + 1) >> 1) - flip;
        if ((x | y | (box.Width - area.Width - (x1 >> 1)) | (box.Height - area.Height - ((y + 1) >> 2))) < 0)
        {
            return Build(area, x0, y0, x1, y1, buffer, buffer.At(0, rowsApart));
        }

        nint stride = planes.Stride, first = Offset(x0, y0, stride);
        return new Blend(new View<byte>(planes.Origin + first, stride), Offset(x1, y1, stride) - first);
    }

    public void Dispose() => planes.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint Offset(int x, int y, nint stride) => (((((x & 1) + (2 * (y & 1))) * box.Height) + (y >> 1)) * stride) + (x >> 1);

    private Plane<byte> Half(int x, int y) => planes.Borrow(((x & 1) + (2 * (y & 1))) * box.Height, box.Height);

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
