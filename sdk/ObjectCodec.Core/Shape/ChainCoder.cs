using System.Runtime.InteropServices;

namespace ObjectCodec.Core;

/// <summary>Codes the edges of contours. No move may contradict a known pixel, so every contour closes.</summary>
internal sealed class ChainCoder
{
    [ThreadStatic]
    private static ChainCoder? shared;

    private readonly KnownPixels known = new();
    private readonly List<byte> headings = [];

    public ReadOnlySpan<byte> Headings => CollectionsMarshal.AsSpan(headings);

    public static ChainCoder ForThisThread(int canvasWidth, int canvasHeight)
    {
        var chain = shared ??= new ChainCoder();
        chain.known.Reset(canvasWidth, canvasHeight);
        chain.headings.Clear();
        return chain;
    }

    public Contour Code(SymbolCoder coder, int startX, int startY, bool hole, ReadOnlySpan<byte> wanted)
    {
        int surround = hole ? KnownPixels.Inside : KnownPixels.Outside;
        int enclosed = hole ? KnownPixels.Outside : KnownPixels.Inside;
        SymbolCoder.Require(
            known.At(startX, startY) == KnownPixels.Unknown && known.At(startX - 1, startY) != enclosed
                && known.At(startX, startY - 1) != enclosed && (!hole || known.At(startX - 1, startY - 1) != enclosed),
            "a contour starts at an impossible place [contour-start]");
        known.Mark(startX, startY, enclosed);
        known.Mark(startX - 1, startY, surround);
        known.Mark(startX, startY - 1, surround);
        if (hole)
        {
            known.Mark(startX - 1, startY - 1, surround);
        }

        int first = headings.Count, x = startX, y = startY, heading = hole ? Heading.South : Heading.East, history = 0;
        while (true)
        {
            headings.Add((byte)heading);
            (x, y) = (x + Heading.X(heading), y + Heading.Y(heading));
            if (x == startX && y == startY && heading == (hole ? Heading.West : Heading.North))
            {
                return new Contour(startX, startY, first, headings.Count - first);
            }

            int rightX = x + Heading.RightX(heading), rightY = y + Heading.RightY(heading);
            int leftX = x + Heading.RightX(heading + 3), leftY = y + Heading.RightY(heading + 3);
            int right = known.At(rightX, rightY), left = known.At(leftX, leftY);
            int turn = wanted.IsEmpty ? 0 : (wanted[headings.Count - first] - heading) & 3;
            int context = ShapeContexts.Edge + (2 * (history & 255)) + (left == KnownPixels.Outside ? 512 : 0);
            turn = right == KnownPixels.Outside || (right == KnownPixels.Unknown && coder.Decide(turn == 1, context)) ? 1
                : left == KnownPixels.Inside || (left == KnownPixels.Unknown && coder.Decide(turn == 3, context + 1)) ? 3 : 0;
            known.Mark(rightX, rightY, turn == 1 ? KnownPixels.Outside : KnownPixels.Inside);
            if (turn != 1)
            {
                known.Mark(leftX, leftY, turn == 3 ? KnownPixels.Inside : KnownPixels.Outside);
            }

            (heading, history) = ((heading + turn) & 3, (history << 2) | turn);
        }
    }
}
