using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>The object's pixels in the triangles around one node, kept so that changes to that node are quick to judge.</summary>
internal sealed unsafe class NodeSupport(MeshProblem problem)
{
    private const int Lanes = 8;
    private const int WeightBits = 8;

    // Errors are counted in quarters of an 8-bit step, so that a vector of squares fits 32 bits.
    private const int ErrorShift = 4;

    private readonly View[] views = [.. problem.Samplers.Select(sampler => new View(sampler))];
    private int[] targets = [], weights = [], shares = [];
    private int count;

    /// <summary>Only every so many rows are looked at.</summary>
    public int RowStep { get; init; } = 1;

    public void Gather(MovingMesh moving, ReadOnlySpan<int> triangles, int node)
    {
        var box = problem.Source.Box;
        count = 0;
        foreach (int index in triangles)
        {
            var triangle = moving.Mesh.Triangles[index];
            if (moving.Mesh.Area(triangle) > 0)
            {
                Gather(moving, triangle, new TriangleScan(moving.Mesh, triangle, box), node);
            }
        }

        foreach (var view in views)
        {
            view.Forget();
            view.Sample(default, weights, count);
            view.Accept();
        }
    }

    /// <summary>
    /// The squared error if the node's vectors and its share differed by so much from those that were gathered.
    /// </summary>
    public long Error(MotionVector first, MotionVector second, int shareChange)
    {
        int[] a = views[0].Sample(first, weights, count), b = views.Length > 1 ? views[1].Sample(second, weights, count) : a;
        long total = 0;
        for (int i = 0; i < count; i += Lanes)
        {
            var share = Load(shares, i) + ((Load(weights, i) * shareChange) >> WeightBits);
            var error = (Load(targets, i) - Load(a, i) - (((Load(b, i) - Load(a, i)) * share) >> 6)
                + Vector256.Create(1 << (ErrorShift - 1))) >> ErrorShift;
            error &= Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(count - i));
            total += Vector256.Sum(error * error);
        }

        return total * RowStep;
    }

    /// <summary>
    /// Keeps the predictions of the last change that was judged, as the next changes will often share one of them.
    /// </summary>
    public void Accept() => Array.ForEach(views, view => view.Accept());

    // Every array has a vector's room after its last pixel.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Load(int[] values, int index) => Vector256.LoadUnsafe(ref values[index]);

    private static void Draw(int[] values, int at, int length, Ramp ramp, int x, int y, int start = 0, int perPixel = 0)
    {
        // Fixed point relative to the run's first pixel stays within 32 bits.
        long exact = ramp.Origin + (ramp.PerColumn * x) + (ramp.PerRow * y);
        var whole = Vector256.CreateSequence(start + (int)(exact >> Ramp.FractionBits), perPixel);
        var parts = Vector256.CreateSequence((int)exact & ((1 << Ramp.FractionBits) - 1), (int)ramp.PerColumn);
        for (int i = 0; i < length; i += Lanes)
        {
            (whole + (parts >> Ramp.FractionBits)).StoreUnsafe(ref values[at + i]);
            whole += Vector256.Create(Lanes * perPixel);
            parts += Vector256.Create(Lanes * (int)ramp.PerColumn);
        }
    }

    private void Gather(MovingMesh moving, Triangle triangle, in TriangleScan scan, int node)
    {
        const int Full = 1 << WeightBits;
        var (samples, box, _, _) = problem.Source;
        var mask = problem.Geometry.Shape.Mask;
        var weight = scan.Through(triangle.A == node ? Full : 0, triangle.B == node ? Full : 0, triangle.C == node ? Full : 0);
        var share = moving.ShareRamp(scan, triangle);
        Span<(Ramp Across, Ramp Down)> ways = stackalloc (Ramp, Ramp)[views.Length];
        for (int reference = 0; reference < views.Length; reference++)
        {
            ways[reference] = moving.VectorRamps(scan, triangle, reference);
        }

        for (int y = (scan.Top + RowStep - 1) / RowStep * RowStep; y < scan.Bottom; y += RowStep)
        {
            for (var (x, right) = scan.Columns(y); x < right;)
            {
                var marks = mask is { } inside ? inside.Span(y)[x..right] : [];
                int length = marks.IndexOf((byte)0) is >= 0 and int gap ? gap : right - x;
                Reserve(count + length + Lanes);
                Draw(weights, count, length, weight, x, y);
                Draw(shares, count, length, share, x, y);
                for (int reference = 0; reference < views.Length; reference++)
                {
                    Draw(views[reference].X, count, length, ways[reference].Across, x, y, 16 * (box.X + x), 16);
                    Draw(views[reference].Y, count, length, ways[reference].Down, x, y, 16 * (box.Y + y));
                }

                for (int i = 0; i < length; i += Lanes)
                {
                    Vector256.WidenLower(Vector256.Load(samples.Row(y) + x + i)).StoreUnsafe(ref targets[count + i]);
                }

                count += length;
                x = mask is not null && marks[length..].IndexOfAnyExcept((byte)0) is >= 0 and int next
                    ? x + length + next : right;
            }
        }
    }

    private void Reserve(int size)
    {
        if (size > targets.Length)
        {
            Array.Resize(ref targets, 2 * size);
            Array.Resize(ref weights, 2 * size);
            Array.Resize(ref shares, 2 * size);
            foreach (var view in views)
            {
                view.Resize(2 * size);
            }
        }
    }

    /// <summary>Where the pixels lie in one reference, and what it shows there for the best and the latest change.</summary>
    private sealed class View(LumaSampler sampler)
    {
        private int[] x = [], y = [], best = [], latest = [];
        private MotionVector? bestChange, latestChange;

        public int[] X => x;

        public int[] Y => y;

        public void Forget() => bestChange = latestChange = null;

        public void Resize(int size)
        {
            Array.Resize(ref x, size);
            Array.Resize(ref y, size);
            (best, latest) = (new int[size], new int[size]);
        }

        public int[] Sample(MotionVector change, int[] weights, int count)
        {
            latestChange = change == bestChange ? null : change;
            var half = Vector256.Create(1 << (WeightBits - 1));
            for (int i = 0; i < count && latestChange is not null; i += Lanes)
            {
                var weight = Load(weights, i);
                sampler.At(Load(x, i) + (((weight * change.X) + half) >> WeightBits),
                    Load(y, i) + (((weight * change.Y) + half) >> WeightBits))
                    .StoreUnsafe(ref latest[i]);
            }

            return latestChange is null ? best : latest;
        }

        public void Accept()
        {
            if (latestChange is not null)
            {
                (best, latest, bestChange, latestChange) = (latest, best, latestChange, null);
            }
        }
    }
}
