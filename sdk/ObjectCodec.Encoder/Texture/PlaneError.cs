using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

internal static unsafe class PlaneError
{
    /// <summary>The squared error between two planes inside a mask, and how many samples that is.</summary>
    public static (double Squared, long Count) Measure(Plane<short> a, Plane<short> b, Plane<byte> mask)
    {
        long squared = 0, count = 0;
        for (int y = 0; y < a.Height; y++)
        {
            short* p = a.Row(y), q = b.Row(y);
            byte* inside = mask.Row(y);
            var total = Vector<ulong>.Zero;
            int x = 0;
            for (; x + Vector<short>.Count <= a.Width; x += Vector<short>.Count)
            {
                Vector.Widen((Vector.Load(p + x) - Vector.Load(q + x)) & Rows.LoadMask(inside + x), out var low, out var high);
                var pairs = ((low * low) + (high * high)).As<int, ulong>();
                total += (pairs >> 32) + (pairs & new Vector<ulong>(uint.MaxValue));
            }

            for (; x < a.Width; x++)
            {
                squared += inside[x] == 0 ? 0 : (p[x] - q[x]) * (p[x] - q[x]);
            }

            squared += (long)Vector.Sum(total);
            count += mask.Span(y).Count(ObjectShape.Inside);
        }

        return (squared, count);
    }
}
