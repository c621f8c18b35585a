using System.Numerics;
using System.Runtime.CompilerServices;
using static ObjectCodec.Core.ShapeContexts;

namespace ObjectCodec.Core;

/// <summary>The end of an edge, with what is known of the two pixels ahead of it.</summary>
internal readonly record struct Corner(int X, int Y, int Heading, int Left, int Right, bool IsOnBorder);

/// <summary>
/// Codes what a contour does at each corner: whether it turns, and if so whether it curls, which is to turn the same way as
/// last time. A smooth contour is a staircase that seldom curls, and mirror images share their weights.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class TurnCoder
{
    private readonly Guide first = new();
    private readonly Guide second = new();
    private readonly CornerPath path = new();
    private ContourStart start;
    private int edges;
    private int turnHistory;
    private int curlHistory;

    /// <summary>The turn that continues the staircase: the opposite of the last one.</summary>
    private int stair;

    /// <summary>The lengths of the current straight run and of those before it.</summary>
    private int run0, run1, run2, run3, run4;

    public void LoadGuides((Outline Outline, AffineModel Model) firstSource, (Outline Outline, AffineModel Model) secondSource)
    {
        first.Load(firstSource.Outline, firstSource.Model);
        second.Load(secondSource.Outline, secondSource.Model);
    }

    public void Start(ContourStart at)
    {
        (start, edges, turnHistory, curlHistory, stair) = (at, 0, 1, 0, at.IsHole ? Turn.Right : Turn.Left);
        run0 = run1 = run2 = run3 = run4 = 0;
        path.Restart(at.X * CornerPath.Unit, at.Y * CornerPath.Unit);
        Reach(at.X, at.Y);
    }

    public int Code(SymbolCoder coder, in Corner corner, int wanted)
    {
        edges++;
        run0++;
        Reach(corner.X, corner.Y);
        int turn = Decide(coder, corner, wanted);
        turnHistory = (turnHistory << 1) | (turn & 1);
        if (turn != Turn.None)
        {
            (curlHistory, stair) = ((curlHistory << 1) | Bit(turn != stair), Turn.Opposite(turn));
            (run0, run1, run2, run3, run4) = (0, run0, run1, run2, run3);
        }

        return turn;
    }

    private static int Bit(bool value) => value ? 1 : 0;

    /// <summary>One of twice <paramref name="half"/> classes, each 2^shift wide. Branches here would be mispredicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Class(int value, int shift, int half)
    {
        int level = (value >> shift) + half;
        int excess = (level & ~(level >> 31)) - ((2 * half) - 1);
        return (excess & (excess >> 31)) + (2 * half) - 1;
    }

    private static int RunClass(int run) => Math.Min(7, BitOperations.Log2((uint)run + 1));

    /// <summary>The sum of a path's coordinates at the corners from..to, counted from the corner of the given total.</summary>
    private static int Window(int* total, int from, int to) => total[to] - total[from - 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int x, int y)
    {
        path.Roll(x * CornerPath.Unit, y * CornerPath.Unit);
        first.Follow(path, edges);
        second.Follow(path, edges);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Decide(SymbolCoder coder, in Corner corner, int wanted)
    {
        if (corner.Right == KnownPixels.Outside)
        {
            return Turn.Right;
        }

        bool rightIsOpen = corner.Right == KnownPixels.Unknown;
        if (!rightIsOpen && corner.Left != KnownPixels.Unknown)
        {
            return corner.Left == KnownPixels.Inside ? Turn.Left : Turn.None;
        }

        var (best, other) = second.Cost < first.Cost ? (second, first) : (first, second);
        if (corner.IsOnBorder)
        {
            int leaves = Bit(Ahead(best, (corner.Heading + Turn.Right) & 3, 4) >= CornerPath.Unit);
            int run = Math.Min(7, BitOperations.Log2((uint)run0));
            return coder.Flag("edge_leaves_border", wanted != Turn.None, Border + leaves, BorderRun + run)
                ? Turn.Right
                : Turn.None;
        }

        int home = HomeClass(corner), shortRun = Bit(run0 > 1) + Bit(run0 > 2);
        int pose = (((((corner.Heading * 2) + (stair >> 1)) * 3) + shortRun) * 2) + Bit(corner.Y == start.Y);
        if (corner.Left != KnownPixels.Inside && !Turns(coder, wanted != Turn.None, corner, best, other, home, pose, shortRun))
        {
            return Turn.None;
        }

        if (!rightIsOpen || corner.Left == KnownPixels.Outside)
        {
            return rightIsOpen ? Turn.Right : Turn.Left;
        }

        int aside = (corner.Heading + stair) & 3, bestSlot = best.Grade, otherSlot = Grades + other.Grade;
        bool curls = coder.Flag(
            "edge_curls",
            wanted != stair,
            CurlRuns + (((RunClass(run0) * 4) + Math.Min(run1, 3)) * 4) + (curlHistory & 3),
            CurlHome + home,
            CurlPose + (pose * 2) + Bit(corner.Left == KnownPixels.Inside),
            CurlNear + (((bestSlot * 6) + Class(Ahead(best, aside, 3) + 8, 4, 3)) * 2) + (shortRun >> 1),
            CurlNear + (((otherSlot * 6) + Class(Ahead(other, aside, 3) + 8, 4, 3)) * 2) + (shortRun >> 1),
            CurlFar + (bestSlot * 12) + Class(Ahead(best, aside, 8) + 8, 4, 6),
            CurlFar + (otherSlot * 12) + Class(Ahead(other, aside, 8) + 8, 4, 6));
        return curls ? Turn.Opposite(stair) : stair;
    }

    /// <summary>How far a guide goes toward a heading in its next edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Ahead(Guide guide, int heading, int count)
    {
        int* sums = guide.Path.Sums + guide.Match, differences = guide.Path.Differences + guide.Match;
        int x = Heading.X(heading), y = Heading.Y(heading);
        return (((sums[count] - *sums) * (x + y)) + ((differences[count] - *differences) * (x - y))) >> 1;
    }

    /// <summary>Where the contour's start lies: exactly if it is near, else by quadrant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HomeClass(in Corner corner)
    {
        int dx = start.X - corner.X, dy = start.Y - corner.Y, x = Heading.X(corner.Heading), y = Heading.Y(corner.Heading);
        int ahead = (dx * x) + (dy * y), aside = ((dy * x) - (dx * y)) * (2 - stair);
        int place = (uint)(dx + 3) < 7 && (uint)(dy + 3) < 7
            ? ((ahead + 3) * 7) + aside + 3
            : 49 + (4 * Bit(edges < 24)) + (2 * Bit(aside > 0)) + Bit(ahead > 0);
        return (place * 2) + Bit(start.IsHole);
    }

    /// <summary>Most features extrapolate along the axis on which going straight is +1 and the stair is -1.</summary>
    private bool Turns(
        SymbolCoder coder, bool wanted, in Corner corner, Guide best, Guide other, int home, int pose, int shortRun)
    {
        int axis = (corner.Heading + (stair >> 1) + 1) & 1;
        int sign = Heading.X(corner.Heading) - Heading.X((corner.Heading + stair) & 3);
        int* own = path.Totals(axis) + path.Count - 1;
        int* a = best.Path.Totals(axis) + best.Match, b = other.Path.Totals(axis) + other.Match;
        int here = Window(own, 0, 0), near = Window(own, -4, 0) - (5 * here), far = Window(own, -23, 0) - (24 * here);
        int line = (3 * Window(own, -7, 0)) - Window(own, -15, -8) - (16 * here);
        int between = (best.Grade == Guide.Absent ? 0 : Window(a, 1, 1) - here)
            + (other.Grade == Guide.Absent ? 0 : Window(b, 1, 1) - here);
        int rhythm = (Class(run0 - run2, 0, 3) * 6) + Class(run0 - run4, 0, 3);
        int bestSlot = best.Grade, otherSlot = Grades + other.Grade;
        return coder.Flag(
            "edge_turns",
            wanted,
            TurnHistory + ((turnHistory & 63) * 4) + (curlHistory & 3),
            TurnRuns + (RunClass(run0) * 8) + RunClass(run2),
            TurnRhythm + (((rhythm * 3) + shortRun) * 2) + (Bit(run1 == 1) & Bit(run3 == 1)),
            TurnLine + (Class(sign * line, 6, 12) * 3) + shortRun,
            TurnHome + home,
            TurnPose + (pose * 3) + (corner.Right == KnownPixels.Inside ? 2 : corner.Left),
            TurnBetween + (other.Grade * 16) + Class(sign * between, 5, 8),
            TurnNear + (bestSlot * 16) + Class(sign * (near - Window(a, -4, 0) + Window(a, -1, 3)), 4, 8),
            TurnNear + (otherSlot * 16) + Class(sign * (near - Window(b, -4, 0) + Window(b, -1, 3)), 4, 8),
            TurnFar + (bestSlot * 24) + Class(sign * (far - Window(a, -23, 0) + (24 * Window(a, 1, 1))), 6, 12),
            TurnFar + (otherSlot * 24) + Class(sign * (far - Window(b, -23, 0) + (24 * Window(b, 1, 1))), 6, 12),
            TurnBend + (((bestSlot * 3) + shortRun) * 12) + Class(sign * (Window(a, 3, 8) - Window(a, -4, 1)), 7, 6),
            TurnBend + (((otherSlot * 3) + shortRun) * 12) + Class(sign * (Window(b, 3, 8) - Window(b, -4, 1)), 7, 6));
    }
}
