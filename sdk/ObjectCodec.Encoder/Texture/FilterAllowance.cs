using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Takes from a source what the loop filter added to a first attempt at it. A second attempt at what is left spends no bits on
/// errors that the filter mends anyway.
/// </summary>
internal static unsafe class FilterAllowance
{
    /// <summary>Turns a copy of the unfiltered plane into the plane to aim at.</summary>
    public static void Deduct(Plane<short> unfiltered, Plane<short> filtered, Plane<short> source)
    {
        for (int y = 0; y < source.Height; y++)
        {
            for (int x = 0; x < source.Width; x += Vector<short>.Count)
            {
                var change = Vector.Load(filtered.Row(y) + x) - Vector.Load(unfiltered.Row(y) + x);
                Rows.ClampToSamples(Vector.Load(source.Row(y) + x) - change).Store(unfiltered.Row(y) + x);
            }
        }
    }
}
