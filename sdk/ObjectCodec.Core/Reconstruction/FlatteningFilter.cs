using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>
/// The loop filter for graphics and text. It draws each sample to the neighbours that are nearly its equal, so flat areas lose
/// their ringing and the steps between them are not touched.
/// </summary>
internal static unsafe class FlatteningFilter
{
    /// <summary>Twenty tents of this height add up in 16 bits.</summary>
    private const short MaxPeak = 1536;

    /// <summary>3/64, in 32768ths.</summary>
    private const short Weight = 3 << 9;

    /// <summary>The tent's peak is each column's limit, doubled as often as the reach says.</summary>
    public static void Run(View<short> samples, short* limits, int reach, View<short> changes, int width, int rows)
    {
        nint down = samples.Stride;
        for (int row = 0; row < rows; row++)
        {
            short* own = samples.Row(row), to = changes.Row(row);
            for (int x = 0; x < width; x += Vector<short>.Count, own += Vector<short>.Count)
            {
                var end = Vector.Min(Vector.Load(limits + x) << reach, new Vector<short>(MaxPeak)) << 1;
                var sum = Pair(own, (2 * down) + 2, end) + Pair(own, (2 * down) - 2, end);
                for (nint distance = 1; distance <= FilterStrip.Radius; distance++)
                {
                    sum += Pair(own, distance, end) + Pair(own, distance * down, end);
                }

                Rows.MultiplyRound(sum, new Vector<short>(Weight)).Store(to + x);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Pair(short* own, nint offset, Vector<short> end) =>
        Tent(Vector.Load(own + offset) - Vector.Load(own), end) + Tent(Vector.Load(own - offset) - Vector.Load(own), end);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Tent(Vector<short> difference, Vector<short> end)
    {
        var room = Vector.Max(end - Vector.Abs(difference), Vector<short>.Zero);
        return Vector.Max(Vector.Min(difference, room), -room);
    }
}
