using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>A quick stand-in for the warper during a search: a reference's luma at half pixels, and bilinear between those.</summary>
internal sealed unsafe class LumaSampler : IDisposable
{
    private readonly Plane<short> halves;

    /// <param name="luma">The reference's luma at full size.</param>
    /// <param name="interpolate">Its value at sixteenths of a pixel from its corner.</param>
    public LumaSampler(SamplePlane luma, Func<Plane<short>, int, int, int> interpolate)
    {
        Box = luma.Box;
        halves = new Plane<short>(2 * Box.Width, 2 * Box.Height);
        for (int y = 0; y < halves.Height; y++)
        {
            short* row = halves.Row(y);
            for (int x = 0; x < halves.Width; x++)
            {
                row[x] = (short)interpolate(luma.Samples, 8 * x, 8 * y);
            }
        }
    }

    public Box Box { get; }

    /// <summary>The values at eight canvas positions, given in sixteenths of a pixel.</summary>
    public Vector256<int> At(Vector256<int> x, Vector256<int> y)
    {
        x = Vector256.Clamp(x - Vector256.Create(16 * Box.X), default, Vector256.Create(16 * (Box.Width - 1)));
        y = Vector256.Clamp(y - Vector256.Create(16 * Box.Y), default, Vector256.Create(16 * (Box.Height - 1)));
        Vector256<int> index = ((y >> 3) * halves.Stride) + (x >> 3), right = x & Vector256.Create(7), down = y & Vector256.Create(7);
        Vector256<int> upper = Between(halves.Row(0), index, right), lower = Between(halves.Row(1), index, right);
        return ((upper << 3) + ((lower - upper) * down) + Vector256.Create(32)) >> 6;
    }

    public void Dispose() => halves.Dispose();

    private static Vector256<int> Between(short* origin, Vector256<int> index, Vector256<int> eighths)
    {
        if (Avx2.IsSupported)
        {
            var weights = (eighths << 16) + Vector256.Create(8) - eighths;
            return Avx2.MultiplyAddAdjacent(Avx2.GatherVector256((int*)origin, index, sizeof(short)).AsInt16(), weights.AsInt16());
        }

        Vector256<int> values = default;
        for (int lane = 0; lane < Vector256<int>.Count; lane++)
        {
            values = values.WithElement(lane, (origin[index[lane]] * (8 - eighths[lane])) + (origin[index[lane] + 1] * eighths[lane]));
        }

        return values;
    }
}
