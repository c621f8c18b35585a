using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>A quick stand-in for the warper in searches: a reference's luma at half pixels, and bilinear between those.</summary>
internal sealed unsafe class LumaSampler : IDisposable
{
    // Each entry holds a sample in its low half and the one below it in its high half, so one load fetches all four corners.
    private readonly Plane<int> pairs;
    private readonly Box box;

    /// <param name="luma">The reference's luma at full size.</param>
    /// <param name="interpolate">Its value at sixteenths of a pixel from its corner.</param>
    public LumaSampler(SamplePlane luma, Func<Plane<short>, int, int, int> interpolate)
    {
        box = luma.Box;
        pairs = new Plane<int>(2 * box.Width, 2 * box.Height);
        for (int y = pairs.Height - 1; y >= 0; y--)
        {
            int* row = pairs.Row(y), below = pairs.Row(Math.Min(y + 1, pairs.Height - 1));
            for (int x = 0; x < pairs.Width; x++)
            {
                row[x] = (ushort)interpolate(luma.Samples, 8 * x, 8 * y);
                row[x] |= below[x] << 16;
            }
        }
    }

    /// <summary>The values at eight canvas positions, given in sixteenths of a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> At(Vector256<int> x, Vector256<int> y)
    {
        x = Vector256.Clamp(x - Vector256.Create(16 * box.X), default, Vector256.Create(16 * (box.Width - 1)));
        y = Vector256.Clamp(y - Vector256.Create(16 * box.Y), default, Vector256.Create(16 * (box.Height - 1)));
        var indices = ((y >> 3) * pairs.Stride) + (x >> 3);
        Vector256<long> first = Corners(pairs.Origin, (int*)&indices), second = Corners(pairs.Origin, (int*)&indices + 4);
        Vector256<int> across = x & Vector256.Create(7), down = y & Vector256.Create(7);
        var left = Between(Vector256.Narrow(first, second), down);
        var right = Between(Vector256.Narrow(first >>> 32, second >>> 32), down);
        return ((left << 3) + ((right - left) * across) + Vector256.Create(32)) >> 6;
    }

    public void Dispose() => pairs.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> Corners(int* origin, int* at) =>
        Vector256.Create(*(long*)(origin + at[0]), *(long*)(origin + at[1]), *(long*)(origin + at[2]), *(long*)(origin + at[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Between(Vector256<int> pair, Vector256<int> eighths)
    {
        var upper = (pair << 16) >> 16;
        return (upper << 3) + (((pair >> 16) - upper) * eighths);
    }
}
