using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Chen's refinement: each node in turn takes the offsets that best predict the triangles around it, its neighbours held still.
/// The cost counts bits as well as error, and no step raises it.
/// </summary>
internal sealed class MeshRefiner
{
    private const int MaxDescentSteps = 8;
    private const int LookAheadPasses = 3;

    // Pixels per node.
    private const int LargeArea = 700, HugeArea = 3000;

    // Rough bits: of any node, of one that moves, of a blend unlike a neighbour's, and of the parts of a component.
    private const float NodeCost = 0.5f, MoveCost = 2.5f, BlendCost = 1.5f, ZeroCost = 0.5f, UnitCost = 2, OctaveCost = 1.8f;
    private static readonly MotionVector[] Compass = [new(1, 0), new(-1, 0), new(0, 1), new(0, -1)];

    private readonly MeshProblem problem;
    private readonly MeshLayout layout;
    private readonly NodeSupport support;
    private readonly int unitLog2;
    private readonly bool[]? sent;
    private readonly int[][] neighbours, followers, fans;
    private readonly MotionVector[][] offsets;
    private readonly bool[] unsettled;
    private readonly float[] prices;
    private bool mirrored;

    // The node being visited, as it was gathered and at its best so far.
    private int node;
    private int[] fan = [];
    private Choice gathered, best;
    private float bestCost;
    private int folds;
    private bool countsFollowers;

    public MeshRefiner(MeshProblem problem, MeshLayout layout, bool[]? sent)
    {
        (this.problem, this.layout, this.unitLog2, this.sent) = (problem, layout, problem.UnitLog2, sent);
        int count = layout.Earlier.Length;
        Moving = layout.Move(new NodeVectors(0, layout.Starts.Length), problem.Geometry.Distances);
        offsets = Array.ConvertAll(layout.Starts, _ => new MotionVector[count]);
        neighbours = layout.Rest.Neighbours();
        followers = Group(count, Enumerable.Range(0, count).Where(IsSent), later => layout.Earlier[later]);
        fans = Group(count, Enumerable.Range(0, layout.Rest.Triangles.Length), index =>
            layout.Rest.Triangles[index] is var t ? [t.A, t.B, t.C] : []);
        prices = [.. Enumerable.Range(0, count).Select(index => problem.Lambda * problem.Coarseness(layout.Rest.PixelOf(index)))];
        unsettled = [.. Enumerable.Repeat(true, count)];

        // Large triangles are judged well enough by some of their rows, unless nothing but the error matters.
        long pixelsPerNode = problem.Lambda > 0 ? layout.Rest.Frame.Area / count : 0;
        support = new NodeSupport(problem) { RowStep = pixelsPerNode > HugeArea ? 4 : pixelsPerNode > LargeArea ? 2 : 1 };
    }

    /// <summary>The mesh as it stands.</summary>
    public MovingMesh Moving { get; }

    /// <summary>Gives each node the offsets that come nearest to some vectors, by reference and node.</summary>
    public void Start(MotionVector[][] vectors, Func<int, NodeBlend>? blendOf = null)
    {
        for (int index = 0; index < unsettled.Length; index++)
        {
            Set(index, new Choice(
                OffsetOf(vectors, 0, index), OffsetOf(vectors, offsets.Length - 1, index), blendOf?.Invoke(index) ?? default));
        }
    }

    /// <summary>
    /// Gives a node that has left its neighbours' polygon their mean vector, weighted by nearness. Returns how many had.
    /// </summary>
    public int RepairFolds()
    {
        int repaired = 0;
        for (int index = 0; index < unsettled.Length; index++)
        {
            if (Folds(fans[index]) > 0)
            {
                Vector2 sum = default;
                float total = 0;
                foreach (int other in neighbours[index])
                {
                    float weight =
                        1 / MathF.Sqrt(Math.Max(1, layout.Rest.Nodes[index].SquaredDistance(layout.Rest.Nodes[other])));
                    (sum, total) = (sum + (new Vector2(offsets[0][other].X, offsets[0][other].Y) * weight), total + weight);
                }

                Set(index, Get(index) with { First = new((int)MathF.Round(sum.X / total), (int)MathF.Round(sum.Y / total)) });
                repaired++;
            }
        }

        return repaired;
    }

    /// <summary>One pass that tries every offset toward the first reference within a range of each node's own.</summary>
    public void SearchSquare(int range) => Visit(() =>
    {
        for (int y = -range; y <= range; y++)
        {
            for (int x = -range; x <= range; x++)
            {
                Try(gathered with { First = gathered.First + new MotionVector(x, y) });
            }
        }
    });

    /// <summary>Descends in a few passes, with ever shorter steps.</summary>
    /// <param name="hints">Vectors worth a try, by reference and node; null for none.</param>
    public void Converge(MotionVector[][]? hints)
    {
        Descend(hints, 16 >> unitLog2, lookAhead: false);
        ChooseMirroring();
        Descend(hints, 2, lookAhead: false);
        for (int pass = 0; pass < LookAheadPasses; pass++)
        {
            Descend(null, pass == 0 ? 2 : 1, lookAhead: true);
        }

        ChooseMirroring();
    }

    /// <summary>One pass that tries likely offsets and then walks downhill from the best.</summary>
    /// <param name="hints">Vectors worth a try, by reference and node; null for none.</param>
    /// <param name="stride">The longest step, in units.</param>
    /// <param name="lookAhead">
    /// Whether to count the bits of later nodes. It is better not to while they are far from their ends.
    /// </param>
    private void Descend(MotionVector[][]? hints, int stride, bool lookAhead)
    {
        if (lookAhead != countsFollowers)
        {
            Array.Fill(unsettled, true);
        }

        countsFollowers = lookAhead;
        Visit(() =>
        {
            Try(Cheapest(NodeVectors.Expect(offsets[0], layout.Earlier[node])));
            foreach (int other in layout.Earlier[node].Concat(lookAhead ? followers[node] : []))
            {
                Try(Get(other));
            }

            for (int reference = 0; reference < offsets.Length; reference++)
            {
                Walk(reference, hints, stride);
            }

            for (var blend = NodeBlend.Both; offsets.Length > 1 && blend <= NodeBlend.Second; blend++)
            {
                Try(best with { Blend = blend });
            }
        });
    }

    /// <summary>Lets first differences predict second ones, if that saves bits as things stand.</summary>
    private void ChooseMirroring()
    {
        mirrored = false;
        float apart = TotalBits();
        mirrored = offsets.Length > 1;
        mirrored &= TotalBits() < apart;
    }

    /// <summary>The error over some triangles.</summary>
    public long Error(ReadOnlySpan<int> triangles)
    {
        support.Gather(Moving, triangles, -1);
        return support.Error(default, default, 0);
    }

    /// <summary>Error plus rate. Errors count for less where the quantiser is coarser.</summary>
    public float Cost() =>
        (problem.Lambda * TotalBits()) + Moving.Mesh.Drawn().Sum(index => Error([index]) / problem.Coarseness(Centre(index)));

    public NodeVectors ToCoded()
    {
        var coded = new NodeVectors(unsettled.Length, offsets.Length) { UnitLog2 = unitLog2, Mirrored = mirrored };
        for (int index = 0; index < unsettled.Length; index++)
        {
            coded.Blends[index] = IsSent(index) ? Moving.Blends[index] : default;
        }

        coded.SetOffsets(offsets, layout.Earlier, problem.Geometry.Distances, sent);
        return coded;
    }

    private static int[][] Group(int count, IEnumerable<int> items, Func<int, int[]> keys)
    {
        var groups = items.SelectMany(keys, (item, key) => (item, key)).ToLookup(pair => pair.key, pair => pair.item);
        return [.. Enumerable.Range(0, count).Select(key => groups[key].ToArray())];
    }

    private static float Bits(MotionVector difference) =>
        difference == default ? 0 : MoveCost + Bits(difference.X) + Bits(difference.Y);

    private static float Bits(int component) =>
        component == 0 ? ZeroCost : UnitCost + (OctaveCost * BitOperations.Log2((uint)Math.Abs(component)));

    private MeshPoint Centre(int triangle)
    {
        var (a, b, c) = Moving.Mesh.Triangles[triangle];
        var (x, y) = Moving.Mesh.PixelOf(a) + Moving.Mesh.PixelOf(b) + Moving.Mesh.PixelOf(c);
        return new MeshPoint(x / 3, y / 3);
    }

    private MotionVector Mirror(MotionVector difference) =>
        mirrored ? NodeVectors.Mirror(difference, problem.Geometry.Distances) : default;

    private bool IsSent(int index) => sent?[index] != false;

    private float TotalBits() => Enumerable.Range(0, unsettled.Length).Where(IsSent).Sum(index => NodeBits(index) + NodeCost);

    private float NodeBits(int index)
    {
        int[] earlier = layout.Earlier[index];
        var first = offsets[0][index] - NodeVectors.Expect(offsets[0], earlier);
        if (offsets.Length == 1)
        {
            return Bits(first);
        }

        var second = offsets[1][index] - NodeVectors.Expect(offsets[1], earlier) - Mirror(first);
        float blend = 0;
        foreach (int other in earlier.AsSpan(0, Math.Min(2, earlier.Length)))
        {
            blend += Moving.Blends[other] == Moving.Blends[index] ? 0 : BlendCost;
        }

        return Bits(first) + Bits(second) + blend;
    }

    private void Visit(Action search)
    {
        for (node = 0; node < unsettled.Length; node++)
        {
            if (!unsettled[node] || !IsSent(node))
            {
                continue;
            }

            (fan, gathered, best, unsettled[node]) = (fans[node], Get(node), Get(node), false);
            support.Gather(Moving, fan, node);
            folds = Folds(fan);
            var place = Moving.Mesh.Nodes[node];
            float before = bestCost = Rate() + support.Error(default, default, 0);
            search();
            Set(node, best);

            // Candidates were judged with the node where it was; if it has moved with its vector, judge the winner again.
            if (Moving.Mesh.Nodes[node] != place && Rate() + Error(fan) >= before)
            {
                Set(node, gathered);
            }
            else if (best != gathered)
            {
                unsettled[node] = true;
                Array.ForEach(neighbours[node], other => unsettled[other] = true);
            }
        }
    }

    private void Walk(int reference, MotionVector[][]? hints, int stride)
    {
        if (hints is not null)
        {
            Try(best.With(reference, OffsetOf(hints, reference, node)));
        }

        Try(best.With(
            reference, Cheapest(reference == 0 ? NodeVectors.Expect(offsets[0], layout.Earlier[node]) : best.First)[reference]));
        for (int length = stride, steps = 0; length > 0 && steps < MaxDescentSteps; steps++)
        {
            var centre = best;
            foreach (var (x, y) in Compass)
            {
                var step = new MotionVector(x * length, y * length);
                var moved = best.With(reference, best[reference] + step);
                Try(reference == 0 ? moved with { Second = moved.Second + Mirror(step) } : moved);
            }

            length = best == centre ? length / 2 : length;
        }
    }

    /// <summary>The choice with this first offset whose second offset needs no difference.</summary>
    private Choice Cheapest(MotionVector first)
    {
        int[] earlier = layout.Earlier[node];
        var hint = Mirror(first - NodeVectors.Expect(offsets[0], earlier));
        return best with { First = first, Second = NodeVectors.Expect(offsets[^1], earlier) + hint };
    }

    private void Try(Choice choice)
    {
        Set(node, choice);
        choice = Get(node);
        float cost = Rate();
        if (choice == best || choice == gathered || cost >= bestCost || (layout.Anchor is not null && Folds(fan) > folds))
        {
            return;
        }

        cost += support.Error(
            MovingMesh.Vector(default, choice.First - gathered.First, unitLog2),
            MovingMesh.Vector(default, choice.Second - gathered.Second, unitLog2),
            NodeVectors.ShareOf(choice.Blend) - NodeVectors.ShareOf(gathered.Blend));
        if (cost < bestCost)
        {
            (best, bestCost) = (choice, cost);
            support.Accept();
        }
    }

    private float Rate()
    {
        float bits = NodeBits(node);
        foreach (int later in countsFollowers ? followers[node] : [])
        {
            bits += NodeBits(later);
        }

        return prices[node] * bits;
    }

    private int Folds(int[] triangles)
    {
        int count = 0;
        foreach (int index in triangles)
        {
            count += Moving.Mesh.Area(Moving.Mesh.Triangles[index]) < 0 ? 1 : 0;
        }

        return count;
    }

    private MotionVector OffsetOf(MotionVector[][] vectors, int reference, int index)
    {
        var (x, y) = vectors[reference][index] - layout.Starts[reference][index];
        return new MotionVector((x + ((1 << unitLog2) >> 1)) >> unitLog2, (y + ((1 << unitLog2) >> 1)) >> unitLog2);
    }

    private Choice Get(int index) =>
        new(offsets[0][index], offsets.Length > 1 ? offsets[1][index] : default, Moving.Blends[index]);

    private void Set(int index, Choice choice)
    {
        for (int reference = 0; reference < offsets.Length; reference++)
        {
            offsets[reference][index] = NodeVectors.Limit(choice[reference]);
            Moving.Vectors[reference][index] =
                MovingMesh.Vector(layout.Starts[reference][index], offsets[reference][index], unitLog2);
        }

        Moving.Blends[index] = choice.Blend;
        if (layout.Anchor is not null)
        {
            Moving.Mesh.Nodes[index] = layout.Place(index, Moving.Vectors[0][index]);
        }
    }

    private readonly record struct Choice(MotionVector First, MotionVector Second, NodeBlend Blend)
    {
        public MotionVector this[int reference] => reference == 0 ? First : Second;

        public Choice With(int reference, MotionVector offset) =>
            reference == 0 ? this with { First = offset } : this with { Second = offset };
    }
}
