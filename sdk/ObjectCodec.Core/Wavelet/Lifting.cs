using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>A line of values and, unless all are inside, their mask. Values outside the mask are 0.</summary>
internal readonly unsafe struct Line(int* values, int* mask)
{
    public int* Values { get; } = values;

    public int* Mask { get; } = mask;

    public Line Skip(int count) => new(Values + count, Mask == null ? null : Mask + count);
}

/// <summary>
/// The lifting steps of the two wavelets. Both have a low band of gain 1. The lossy one is a 9/7 with weights 3/2, 1/16,
/// 4/5 and 15/32, rescaled so that its inverse needs only shifts and adds; the lossless one is the reversible 5/3.
/// </summary>
internal readonly struct Lifting(bool reversible, bool inverse)
{
    private interface IStep
    {
        static abstract Vector<int> Apply(Vector<int> value, Vector<int> neighbours);
    }

    public int Steps => reversible ? 2 : 4;

    /// <summary>Whether a step changes the even (0) or the odd (1) samples.</summary>
    public int Parity(int step) => (step & 1) ^ (inverse ? 0 : 1);

    /// <summary>Whether a step changes a sample even when its neighbours are 0.</summary>
    public bool Scales(int step) => !reversible && step == (inverse ? 2 : 1);

    public void Apply(int step, Line target, Line before, Line after, int count)
    {
        switch (reversible, inverse, step)
        {
            case (false, false, 0): Run<Forward97A>(target, before, after, count); break;
            case (false, false, 1): Run<Forward97B>(target, before, after, count); break;
            case (false, false, 2): Run<Forward97C>(target, before, after, count); break;
            case (false, false, _): Run<Forward97D>(target, before, after, count); break;
            case (false, true, 0): Run<Undo<Forward97D>>(target, before, after, count); break;
            case (false, true, 1): Run<Undo<Forward97C>>(target, before, after, count); break;
            case (false, true, 2): Run<Inverse97B>(target, before, after, count); break;
            case (false, true, _): Run<Undo<Forward97A>>(target, before, after, count); break;
            case (true, false, 0): Run<Forward53A>(target, before, after, count); break;
            case (true, false, _): Run<Forward53B>(target, before, after, count); break;
            case (true, true, 0): Run<Undo<Forward53B>>(target, before, after, count); break;
            case (true, true, _): Run<Undo<Forward53A>>(target, before, after, count); break;
        }
    }

    /// <summary>Runs all steps along one row that is held as its even and its odd samples, with room on both sides.</summary>
    public unsafe void ApplyAcross(Line even, Line odd, int width, int firstStep = 0)
    {
        int evens = (width + 1) >> 1, odds = width >> 1;
        for (int step = firstStep; step < Steps && odds > 0; step++)
        {
            if (Parity(step) == 0)
            {
                Mirror(odd, -1, 0);
                Mirror(odd, odds, odds - 1);
                Apply(step, even, odd.Skip(-1), odd, evens);
            }
            else
            {
                Mirror(even, evens, evens - 1);
                Apply(step, odd, even, even.Skip(1), odds);
            }
        }

        static void Mirror(Line line, int to, int from)
        {
            line.Values[to] = line.Values[from];
            if (line.Mask != null)
            {
                line.Mask[to] = line.Mask[from];
            }
        }
    }

    private static unsafe void Run<TStep>(Line target, Line before, Line after, int count)
        where TStep : IStep
    {
        int* values = target.Values, a = before.Values, b = after.Values;
        if (target.Mask == null)
        {
            for (nint x = 0; x < count; x += Vector<int>.Count)
            {
                TStep.Apply(Vector.Load(values + x), Vector.Load(a + x) + Vector.Load(b + x)).Store(values + x);
            }

            return;
        }

        int* inside = target.Mask, aInside = before.Mask, bInside = after.Mask;
        for (nint x = 0; x < count; x += Vector<int>.Count)
        {
            // Where one neighbour is outside the other counts twice; a sample with neither stays as it is.
            Vector<int> hasA = Vector.Load(aInside + x), hasB = Vector.Load(bInside + x), value = Vector.Load(values + x);
            var sum = Vector.Load(a + x) + Vector.Load(b + x);
            var lifted = TStep.Apply(value, sum + (sum & (hasA ^ hasB)));
            Vector.ConditionalSelect(Vector.Load(inside + x) & (hasA | hasB), lifted, value).Store(values + x);
        }
    }

    private readonly struct Forward97A : IStep
    {
        public static Vector<int> Apply(Vector<int> value, Vector<int> neighbours) => value - (neighbours + (neighbours >> 1));
    }

    private readonly struct Forward97B : IStep
    {
        public static Vector<int> Apply(Vector<int> value, Vector<int> neighbours) =>
            (((value - (neighbours >> 4)) * 3277) + new Vector<int>(1 << 11)) >> 12;
    }

    private readonly struct Inverse97B : IStep
    {
        public static Vector<int> Apply(Vector<int> value, Vector<int> neighbours) =>
            value + (((value << 2) + neighbours + new Vector<int>(4)) >> 4);
    }

    private readonly struct Forward97C : IStep
    {
        public static Vector<int> Apply(Vector<int> value, Vector<int> neighbours) => value + neighbours;
    }

    private readonly struct Forward97D : IStep
    {
        public static Vector<int> Apply(Vector<int> value, Vector<int> neighbours) =>
            value + ((neighbours + neighbours + neighbours + new Vector<int>(4)) >> 3);
    }

    private readonly struct Forward53A : IStep
    {
        public static Vector<int> Apply(Vector<int> value, Vector<int> neighbours) => value - (neighbours >> 1);
    }

    private readonly struct Forward53B : IStep
    {
        public static Vector<int> Apply(Vector<int> value, Vector<int> neighbours) =>
            value + ((neighbours + new Vector<int>(2)) >> 2);
    }

    /// <summary>The inverse of a step that only adds something to the value.</summary>
    private readonly struct Undo<TStep> : IStep
        where TStep : IStep
    {
        public static Vector<int> Apply(Vector<int> value, Vector<int> neighbours) =>
            value - TStep.Apply(Vector<int>.Zero, neighbours);
    }
}
