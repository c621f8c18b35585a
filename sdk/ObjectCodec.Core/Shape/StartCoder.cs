using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>The top left corner of a contour, and which way round it goes.</summary>
internal readonly record struct ContourStart(int X, int Y, bool IsHole);

/// <summary>Codes where a shape's contours start: from an anchor (a start in the reference) or from the last start.</summary>
internal struct StartCoder(SymbolCoder coder, Outline reference, AffineModel model)
{
    private const int SearchReach = 16;
    private const int Number = SymbolCoder.NumberContexts;

    private ContourStart last;
    private bool isFirst = true;
    private bool lastWasAnchored;
    private int nextAnchor;

    /// <summary>How many of the reference's contours follow the last anchor, up to 3.</summary>
    public readonly int AnchorsLeft => Math.Min(3, reference.Contours.Length - nextAnchor);

    public ContourStart Code(ContourStart wanted)
    {
        int anchor = coder.IsWriting ? ChooseAnchor(wanted) : -1;
        int context = ShapeContexts.Anchored + (isFirst ? 0 : lastWasAnchored ? 1 : 2);
        lastWasAnchored = reference.Contours.Length > 0 && coder.Flag("start_anchored", anchor >= 0, context);
        last = lastWasAnchored ? CodeFromAnchor(wanted, anchor) : CodeFromLast(wanted);
        isFirst = false;
        return last;
    }

    private static int RoughBits(int value) => (2 * BitOperations.Log2((uint)Math.Abs(value) + 1)) + (value == 0 ? 0 : 1);

    private static int RoughBits(ContourStart from, ContourStart to) => RoughBits(to.X - from.X) + RoughBits(to.Y - from.Y);

    private ContourStart CodeFromAnchor(ContourStart wanted, int anchor)
    {
        anchor = nextAnchor + coder.Signed("anchor_skip", anchor - nextAnchor, ShapeContexts.AnchorSkip);
        SymbolCoder.Require((uint)anchor < reference.Contours.Length, "an anchor does not exist [contour-anchor]");
        nextAnchor = anchor + 1;
        var expected = Anchor(anchor);
        int dx = coder.Signed("anchor_dx", wanted.X - expected.X, ShapeContexts.AnchorDx + (isFirst ? 0 : Number));
        int miss = dx == 0 ? 0 : Math.Abs(dx) < 4 ? 1 : 2;
        int dy = coder.Signed("anchor_dy", wanted.Y - expected.Y, ShapeContexts.AnchorDy + (miss * Number));
        return new ContourStart(expected.X + dx, expected.Y + dy, expected.IsHole);
    }

    private readonly ContourStart CodeFromLast(ContourStart wanted)
    {
        int dy = coder.Unsigned("start_dy", wanted.Y - last.Y, ShapeContexts.StartDy + (isFirst ? 0 : Number));
        int dx = coder.Signed("start_dx", wanted.X - last.X, ShapeContexts.StartDx + ((isFirst ? 0 : dy < 4 ? 1 : 2) * Number));
        bool isHole = !isFirst && coder.Flag("contour_hole", wanted.IsHole, ShapeContexts.Hole + (last.IsHole ? 1 : 0));
        return new ContourStart(last.X + dx, last.Y + dy, isHole);
    }

    private readonly int ChooseAnchor(ContourStart wanted)
    {
        int best = -1, fewest = RoughBits(last, wanted) - 2;
        int end = Math.Min(reference.Contours.Length, nextAnchor + SearchReach);
        for (int i = Math.Max(0, nextAnchor - SearchReach); i < end; i++)
        {
            var anchor = Anchor(i);
            int bits = RoughBits(i - nextAnchor) + RoughBits(anchor, wanted);
            if (anchor.IsHole == wanted.IsHole && bits < fewest)
            {
                (best, fewest) = (i, bits);
            }
        }

        return best;
    }

    private readonly ContourStart Anchor(int index)
    {
        var (x, y) = Guide.Warp(model, reference.Contours[index].X, reference.Contours[index].Y);
        return new ContourStart(Guide.Round(x), Guide.Round(y), reference.IsHole(index));
    }
}
