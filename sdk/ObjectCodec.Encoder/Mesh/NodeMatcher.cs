using System.Runtime.Intrinsics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Exhaustive matching of the square window around a node, by absolute differences. Planes extend by their edges.
/// </summary>
internal static class NodeMatcher
{
    public const int Range = 7;

    private const int Penalty = 16;
    private const int MaxWindow = 16;
    private const int AreaSide = MaxWindow + (2 * Range);

    // Sixteen differences of 11 bits add up within a lane.
    private const int DroppedBits = 3;

    /// <summary>
    /// The vector of each node toward each reference: a wide search in pictures reduced by 4, then Chen's 15x15 one.
    /// </summary>
    public static MotionVector[][] MatchAll(MeshProblem problem, MeshLayout layout) =>
    [
        .. layout.Starts.Select((starts, reference) => starts.Select((start, node) =>
        {
            var (luma, at) = (problem.References[reference].Planes[0], layout.Rest.PixelOf(node));
            var way = Match(problem.Source, at, luma, MeshPoint.Nearest(start), window: 9, Penalty, step: 4);
            way = Match(problem.Source, at, luma, way, window: 15, Penalty);
            return new MotionVector(16 * way.X, 16 * way.Y);
        }).ToArray()),
    ];

    /// <summary>The way, in pixels, from a canvas pixel of one plane to its best match in another.</summary>
    /// <param name="from">The plane that the window is taken from.</param>
    /// <param name="at">The window's centre.</param>
    /// <param name="to">The plane to search.</param>
    /// <param name="guess">The way to the middle of the search.</param>
    /// <param name="window">The window's side, up to 16 samples.</param>
    /// <param name="penalty">What each step from the guess costs a sample, in 64ths of an 8-bit level.</param>
    /// <param name="step">The distance between samples, and between candidates.</param>
    public static MeshPoint Match(
        SamplePlane from, MeshPoint at, SamplePlane to, MeshPoint guess, int window, int penalty, int step = 1)
    {
        Span<short> block = stackalloc short[MaxWindow * MaxWindow], area = stackalloc short[AreaSide * AreaSide];
        var corner = at - (new MeshPoint(window / 2, window / 2) * step);
        Copy(from, corner, step, window, block, MaxWindow);
        Copy(to, corner + guess - (new MeshPoint(Range, Range) * step), step, window + (2 * Range), area, AreaSide);
        var used = Vector256.LessThan(Vector256<short>.Indices, Vector256.Create((short)window));
        (int Cost, int Length, int X, int Y) best = (int.MaxValue, 0, 0, 0);
        for (int y = -Range; y <= Range; y++)
        {
            for (int x = -Range; x <= Range; x++)
            {
                Vector256<short> sums = default;
                for (int row = 0, first = ((y + Range) * AreaSide) + x + Range; row < window; row++)
                {
                    var candidate = Vector256.LoadUnsafe(ref area[first + (row * AreaSide)]);
                    sums += Vector256.Abs(Vector256.LoadUnsafe(ref block[row * MaxWindow]) - candidate);
                }

                var (low, high) = Vector256.Widen(sums & used);
                int length = Math.Abs(x) + Math.Abs(y);
                int cost = (Vector256.Sum(low + high) << DroppedBits) + (penalty * length * window * window);
                best = cost < best.Cost || (cost == best.Cost && length < best.Length) ? (cost, length, x, y) : best;
            }
        }

        return guess + (new MeshPoint(best.X, best.Y) * step);
    }

    private static void Copy(SamplePlane plane, MeshPoint corner, int step, int side, Span<short> target, int stride)
    {
        var samples = plane.Samples;
        for (int row = 0, half = step / 2; row < side; row++)
        {
            for (int column = 0; column < side; column++)
            {
                int x = corner.X - plane.Box.X + (column * step), y = corner.Y - plane.Box.Y + (row * step);
                int value = samples.Clamped(x, y);
                if (half > 0)
                {
                    value = (value + samples.Clamped(x + half, y) + samples.Clamped(x, y + half)
                        + samples.Clamped(x + half, y + half)) >> 2;
                }

                target[(row * stride) + column] = (short)(value >> DroppedBits);
            }
        }
    }
}
