using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ObjectCodec.Core;

/// <summary>
/// A reference's contours, moved into this picture, and the corner of them that best matches the contour being coded.
/// Matching the recent course as well as the place keeps hold of a limb that the motion model has missed.
/// </summary>
internal sealed unsafe class Guide
{
    /// <summary>The <see cref="Grade"/> when there is no reference, or it has no contours.</summary>
    public const int Absent = 4;

    private const int MaxCorners = 1 << 20;
    private const int MatchInterval = 4;
    private const int Lanes = 8;
    private const int LandmarkSpacing = 8;
    private const int LandmarkReach = 512;
    private const int JumpCost = 32;
    private const int LostCost = 300;

    private readonly CornerPath landmarks = new();
    private int driftSum;
    private int driftDifference;

    public CornerPath Path { get; } = new();

    /// <summary>The corner of <see cref="Path"/> that stands for the newest coded corner.</summary>
    public int Match { get; private set; }

    public int Cost { get; private set; }

    /// <summary>How far the match can be trusted, from 0 for a close one to 3; or <see cref="Absent"/>.</summary>
    public int Grade { get; private set; }

    /// <summary>
    /// Where a reference's corner lies in this picture. The model points the other way, so this is approximate.
    /// </summary>
    public static (int X, int Y) Warp(in AffineModel model, int x, int y)
    {
        const int Bits = MotionVector.FractionBits;
        var back = model.At(x - (model.Translation.X >> Bits), y - (model.Translation.Y >> Bits));
        return ((x << Bits) - back.X, (y << Bits) - back.Y);
    }

    public static int Round(int sixteenths) => (sixteenths + (CornerPath.Unit / 2)) >> MotionVector.FractionBits;

    public void Load(Outline outline, in AffineModel model)
    {
        (Match, driftSum, driftDifference) = (0, 0, 0);
        bool absent = outline.Contours.Length == 0;
        (Cost, Grade) = absent ? (int.MaxValue, Absent) : (0, 0);
        (int X, int Y) corner = absent ? (0, 0) : Warp(model, outline.Contours[0].X, outline.Contours[0].Y);
        Path.Restart(corner.X, corner.Y);
        landmarks.Restart(corner.X, corner.Y);
        foreach (var contour in outline.Contours)
        {
            int x = contour.X, y = contour.Y, length = Math.Min(contour.Length, MaxCorners - Path.Count);
            for (int i = 0; i < length; i++)
            {
                // The displacement changes slowly, so it is worked out only at starts and landmarks.
                bool isLandmark = (Path.Count & (LandmarkSpacing - 1)) == 0;
                if (isLandmark || i == 0)
                {
                    corner = Warp(model, x, y);
                }

                if (isLandmark)
                {
                    landmarks.Add(corner.X, corner.Y);
                }

                Path.Add(corner.X, corner.Y);
                int heading = outline.Headings[contour.First + i], dx = Heading.X(heading), dy = Heading.Y(heading);
                (x, y) = (x + dx, y + dy);
                corner = (corner.X + (dx * CornerPath.Unit), corner.Y + (dy * CornerPath.Unit));
            }
        }

        Path.Finish(corner.X, corner.Y);
    }

    /// <summary>Moves the match on once the contour being coded has reached the corner after so many edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Follow(CornerPath coded, int edges)
    {
        if (Grade != Absent)
        {
            Match = Math.Min(Match + 1, Path.Count - 1);
            if ((edges & (MatchInterval - 1)) == 0)
            {
                Rematch(coded.Sums + coded.Count - 1, coded.Differences + coded.Count - 1, edges);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Mismatch(Vector256<int> offset, int coded, int* candidates) =>
        Vector256.Abs(offset - Vector256.Create(coded) + Vector256.Load(candidates));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> PlaceCost(Vector256<int> offset, int drift) =>
        (Vector256.Abs(offset - Vector256.Create(drift)) >> 1) + (Vector256.Abs(offset) >> 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> CornerCosts(int* coded, int* candidates, int edges, int drift)
    {
        int a = Math.Min(edges, 3), b = Math.Min(edges, 7), c = Math.Min(edges, 14), d = Math.Min(edges, 28);
        var offset = Vector256.Create(*coded) - Vector256.Load(candidates);
        return PlaceCost(offset, drift)
            + Mismatch(offset, coded[-a], candidates - a) + Mismatch(offset, coded[-b], candidates - b)
            + ((Mismatch(offset, coded[-c], candidates - c) + Mismatch(offset, coded[-d], candidates - d)) >> 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> LandmarkCosts(int* coded, int* candidates, int edges, int drift)
    {
        int a = Math.Min(edges / LandmarkSpacing, 1), b = Math.Min(edges / LandmarkSpacing, 3);
        var offset = Vector256.Create(*coded) - Vector256.Load(candidates);
        return PlaceCost(offset, drift) + (Mismatch(offset, coded[-a * LandmarkSpacing], candidates - a) << 1)
            + Mismatch(offset, coded[-b * LandmarkSpacing], candidates - b);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(Vector256<int> values)
    {
        var least = Vector128.Min(values.GetLower(), values.GetUpper());
        least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    private void Rematch(int* sum, int* difference, int edges)
    {
        var best = BestAround(Match, sum, difference, edges);
        if (edges == 0 || ((edges & (LandmarkSpacing - 1)) == 0 && best.Cost > LostCost))
        {
            var far = BestAround(BestLandmark(sum, difference, edges) * LandmarkSpacing, sum, difference, edges);
            best = far.Cost < best.Cost ? far : best;
        }

        (Match, Cost) = best;
        Grade = edges < 8 ? 3 : (Cost >= 70 ? 1 : 0) + (Cost >= 170 ? 1 : 0) + (Cost >= 340 ? 1 : 0);
        driftSum += (*sum - Path.Sums[Match] - driftSum) >> 2;
        driftDifference += (*difference - Path.Differences[Match] - driftDifference) >> 2;
    }

    private (int Match, int Cost) BestAround(int center, int* sum, int* difference, int edges)
    {
        int first = center - 3;
        var costs = CornerCosts(sum, Path.Sums + first, edges, driftSum)
            + CornerCosts(difference, Path.Differences + first, edges, driftDifference)
            + Vector256.Create(JumpCost, JumpCost, JumpCost, 0, JumpCost, JumpCost, JumpCost, JumpCost);
        int best = Least((costs << 3) + Vector256<int>.Indices);
        return (Math.Clamp(first + (best & (Lanes - 1)), 0, Path.Count - 1), best >> 3);
    }

    private int BestLandmark(int* sum, int* difference, int edges)
    {
        const int IndexBits = 10;
        int first = Math.Max(0, (Match / LandmarkSpacing) - LandmarkReach);
        int count = Math.Min(landmarks.Count - first, 2 * LandmarkReach);
        int* sums = landmarks.Sums + first, differences = landmarks.Differences + first;
        int driftOfSums = driftSum, driftOfDifferences = driftDifference;
        Vector256<int> best = Vector256.Create(int.MaxValue), indices = Vector256<int>.Indices;
        for (int at = 0; at < count; at += Lanes, indices += Vector256.Create(Lanes))
        {
            var costs = LandmarkCosts(sum, sums + at, edges, driftOfSums)
                + LandmarkCosts(difference, differences + at, edges, driftOfDifferences);
            var keys = (Vector256.Min(costs, Vector256.Create(1 << 20)) << IndexBits) + indices;
            var pastEnd = Vector256.GreaterThanOrEqual(indices, Vector256.Create(count)) >>> 1;
            best = Vector256.Min(best, keys | pastEnd);
        }

        return first + (Least(best) & ((1 << IndexBits) - 1));
    }
}
