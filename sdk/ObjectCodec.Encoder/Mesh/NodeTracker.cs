using System.Runtime.Intrinsics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Follows the nodes of a grid from picture to picture, to half a pixel, and never lets a triangle fold.</summary>
internal sealed class NodeTracker : IDisposable
{
    private const int Window = 7;

    // What straying a pixel from its neighbours' move costs a node, per sample and in 64ths of an 8-bit level. Without it,
    // nodes wander wherever the picture is smooth, and slide along edges.
    private const int Penalty = 64;

    // Doubled areas in half pixels: a triangle of the lattice has 256.
    private const int LeastArea = 32;

    private readonly TriangleMesh mesh;
    private readonly int[][] earlier;
    private readonly LumaSampler origin;

    /// <summary>Starts from a grid that was snapped to a picture.</summary>
    public NodeTracker(NodeGrid grid, SamplePlane luma)
    {
        (Grid, mesh, origin) = (grid, grid.ToMesh(), new LumaSampler(luma, Warper.Interpolate));
        earlier = grid.Earlier(grid.NodesOf(_ => true));
    }

    public NodeGrid Grid { get; }

    public ReadOnlySpan<MeshPoint> Nodes => mesh.Nodes;

    /// <summary>Moves the nodes on to the next picture. Returns the share of them that could not follow their matches.</summary>
    public double Advance(SamplePlane previous, SamplePlane next)
    {
        using LumaSampler before = new(previous, Warper.Interpolate), after = new(next, Warper.Interpolate);
        var moves = new MotionVector[mesh.Nodes.Length];
        var goals = new MeshPoint[moves.Length];
        for (int node = 0; node < moves.Length; node++)
        {
            var expected = NodeVectors.Expect(moves, earlier[node]);
            var whole = NodeMatcher.Match(
                previous, mesh.PixelOf(node), next, new MeshPoint(expected.X / 2, expected.Y / 2), Window, Penalty);
            (int Cost, MotionVector Move) best = (Mismatch(node, expected), expected);
            for (int i = 0; i < 9; i++)
            {
                var move = new MotionVector((2 * whole.X) + (i % 3) - 1, (2 * whole.Y) + (i / 3) - 1);
                int strayed = Math.Abs(move.X - expected.X) + Math.Abs(move.Y - expected.Y);
                int cost = Mismatch(node, move) + (strayed * Penalty * Window * Window / 2);
                best = cost < best.Cost ? (cost, move) : best;
            }

            // The neighbours' move only centres the search; no node outruns the range.
            const int Reach = (2 * NodeMatcher.Range) + 1;
            moves[node] = new MotionVector(Math.Clamp(best.Move.X, -Reach, Reach), Math.Clamp(best.Move.Y, -Reach, Reach));
            goals[node] = MeshLayout.Confine(
                mesh.Nodes[node] + new MeshPoint(moves[node].X, moves[node].Y), Grid.Position(node), Grid.Frame);
        }

        Approach(goals);
        return goals.Where((goal, node) => goal != mesh.Nodes[node]).Count() / (double)goals.Length;

        // A move too slow to see between two pictures still shows against the first, so nodes do not fall behind.
        int Mismatch(int node, MotionVector move)
        {
            var to = mesh.Nodes[node] + new MeshPoint(move.X, move.Y);
            return (Difference(before, mesh.Nodes[node], after, to) + Difference(origin, Grid.Position(node), after, to)) / 2;
        }
    }

    public void Dispose() => origin.Dispose();

    private static int Difference(LumaSampler before, MeshPoint from, LumaSampler after, MeshPoint to)
    {
        var x = Vector256.CreateSequence(8 * (from.X - Window), 16);
        Vector256<int> sums = default;
        for (int row = 0; row < Window; row++)
        {
            var y = Vector256.Create((8 * (from.Y - Window)) + (16 * row));
            sums += Vector256.Abs(
                before.At(x, y) - after.At(x + Vector256.Create(8 * (to.X - from.X)), y + Vector256.Create(8 * (to.Y - from.Y))));
        }

        return Vector256.Sum(sums) - sums[Window];
    }

    /// <summary>
    /// Walks all nodes toward their goals half a pixel at a time, leaving out any step that would crush a triangle.
    /// </summary>
    private void Approach(MeshPoint[] goals)
    {
        for (bool moved = true; moved;)
        {
            moved = false;
            for (int node = 0; node < goals.Length; node++)
            {
                MeshPoint from = mesh.Nodes[node], way = goals[node] - from;
                if (way != default)
                {
                    long least = Math.Min(LeastArea, SmallestAround(node));
                    mesh.Nodes[node] += new MeshPoint(Math.Sign(way.X), Math.Sign(way.Y));
                    mesh.Nodes[node] = SmallestAround(node) < least ? from : mesh.Nodes[node];
                    moved |= mesh.Nodes[node] != from;
                }
            }
        }
    }

    private long SmallestAround(int node) =>
        Grid.PatchesAt(node).SelectMany(patch => mesh.Triangles[(2 * patch)..((2 * patch) + 2)])
            .Where(triangle => triangle.Has(node)).Min(mesh.Area);
}
