namespace ObjectCodec.Core;

/// <summary>Codes the edges of contours. No move may contradict a known pixel, so every contour closes.</summary>
internal sealed class ChainCoder
{
    [ThreadStatic]
    private static ChainCoder? shared;

    private readonly KnownPixels known = new();

    public TurnCoder Turns { get; } = new();

    /// <summary>Nothing here outlives a shape, so all the objects that a thread codes share one set of buffers.</summary>
    public static ChainCoder ForThisThread(int canvasWidth, int canvasHeight)
    {
        var chain = shared ??= new ChainCoder();
        chain.known.Reset(canvasWidth, canvasHeight);
        return chain;
    }

    /// <summary>Codes a contour, whose edges a writer gives, and adds it to an outline.</summary>
    public void Code(SymbolCoder coder, ContourStart start, ReadOnlySpan<byte> wanted, Outline coded)
    {
        MarkStart(start);
        Turns.Start(start);
        int x = start.X, y = start.Y;
        int heading = start.IsHole ? Heading.South : Heading.East, closing = start.IsHole ? Heading.West : Heading.North;
        while (true)
        {
            coded.AddEdge(heading);
            (x, y) = (x + Heading.X(heading), y + Heading.Y(heading));
            if (x == start.X && y == start.Y && heading == closing)
            {
                coded.Close(x, y);
                return;
            }

            int rightX = x + Heading.RightX(heading), rightY = y + Heading.RightY(heading);
            int leftX = x + Heading.RightX(heading + Turn.Left), leftY = y + Heading.RightY(heading + Turn.Left);
            bool isOnBorder = !known.IsOnCanvas(leftX, leftY);
            var corner = new Corner(x, y, heading, known.At(leftX, leftY), known.At(rightX, rightY), isOnBorder);
            int turn = Turns.Code(coder, corner, wanted.IsEmpty ? Turn.None : (wanted[coded.OpenEdges] - heading) & 3);
            known.Mark(rightX, rightY, turn == Turn.Right ? KnownPixels.Outside : KnownPixels.Inside);
            if (turn != Turn.Right)
            {
                known.Mark(leftX, leftY, turn == Turn.Left ? KnownPixels.Inside : KnownPixels.Outside);
            }

            heading = (heading + turn) & 3;
        }
    }

    /// <summary>A first pixel that is still unknown makes the contour a new one, so no edge is ever coded twice.</summary>
    private void MarkStart(ContourStart start)
    {
        const string Impossible = "a contour starts at an impossible place [contour-start]";
        var (x, y, isHole) = start;
        var (enclosed, around) = isHole ? (KnownPixels.Outside, KnownPixels.Inside) : (KnownPixels.Inside, KnownPixels.Outside);
        SymbolCoder.Require(known.At(x, y) == KnownPixels.Unknown, Impossible);
        known.Mark(x, y, enclosed);
        ReadOnlySpan<(int X, int Y)> neighbours = [(x - 1, y), (x, y - 1), (x - 1, y - 1)];
        foreach (var neighbour in neighbours[..(isHole ? 3 : 2)])
        {
            SymbolCoder.Require(known.At(neighbour.X, neighbour.Y) != enclosed, Impossible);
            known.Mark(neighbour.X, neighbour.Y, around);
        }
    }
}
