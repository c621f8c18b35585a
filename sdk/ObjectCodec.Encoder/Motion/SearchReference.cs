using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// A reconstructed luma plane at 8 bits and at each half-pixel offset. The mean of two of them is close enough to any
/// quarter-pixel prediction to search with, and far cheaper.
/// </summary>
internal sealed class SearchReference : IDisposable
{
    private readonly Plane<byte>[] planes = new Plane<byte>[4];
    private readonly Box box;

    public SearchReference(SamplePlane luma)
    {
        const int Tile = Interpolator.MaxSize;
        box = luma.Box;
        JobGraph.For(planes.Length, phase =>
        {
            using var interpolator = new Interpolator();
            using var buffer = new Plane<short>(Tile, Tile);
            var plane = planes[phase] = new Plane<byte>(box.Width, box.Height);
            for (int y = 0; y < box.Height; y += Tile)
            {
                for (int x = 0; x < box.Width; x += Tile)
                {
                    var area = new Box(box.X + x, box.Y + y, Tile, Tile).Intersect(box);
                    var moved = interpolator.Move(luma, chroma: false, area, new MotionVector(8 * (phase & 1), 4 * (phase & 2)), buffer);
                    SearchImage.ToBytes(moved, plane.At(x, y), area.Width, area.Height);
                }
            }
        });
    }

    /// <summary>Predicts an area of the canvas at the nearest quarter pixel. Both buffers may be written.</summary>
    public View<byte> Predict(Box area, MotionVector vector, View<byte> buffer, View<byte> spare)
    {
        int x = (4 * (area.X - box.X)) + ((vector.X + 2) >> 2), y = (4 * (area.Y - box.Y)) + ((vector.Y + 2) >> 2);
        if (((x | y) & 1) == 0)
        {
            return Half(x >> 1, y >> 1, area, buffer);
        }

        // On a diagonal, take the two neighbours that are filtered in one direction each, as H.264 does.
        int flip = x & y & ~((x ^ y) >> 1) & 1;
        BlockCost.Average(Half(x >> 1, (y >> 1) + flip, area, buffer), Half((x + 1) >> 1, ((y + 1) >> 1) - flip, area, spare), buffer, area.Width, area.Height);
        return buffer;
    }

    public void Dispose() => Array.ForEach(planes, plane => plane.Dispose());

    private View<byte> Half(int x, int y, Box area, View<byte> buffer) =>
        SearchImage.Fetch(planes[(x & 1) + (2 * (y & 1))], x >> 1, y >> 1, area.Width, area.Height, buffer);
}
