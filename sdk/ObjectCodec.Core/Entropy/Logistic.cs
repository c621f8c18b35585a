using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ObjectCodec.Core;

/// <summary>Turns a sum of weights into a probability.</summary>
internal readonly struct Logistic()
{
    public const int ProbabilityBits = 16;
    public const int One = 1 << ProbabilityBits;
    private const int StepsPerKnot = 16;
    private const int Reach = (48 * StepsPerKnot) - 1;
    private const int StepShift = ContextModel.FractionBits - 6;

    private static readonly ushort[] Shared = Build();

    /// <summary>Code that is compiled ahead checks a static field at each use, so each coder keeps the table at hand.</summary>
    private readonly ushort[] table = Shared;

    /// <summary>The probability of a 1, from 1 to 65535.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Probability(int logOdds)
    {
        int step = (logOdds >> StepShift) + Reach;
        if ((uint)step > 2 * Reach)
        {
            step = step < 0 ? 0 : 2 * Reach;
        }

        return Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(table), step);
    }

    private static ushort[] Build()
    {
        int[] knots = SpecTable.Read("logistic");
        var table = new ushort[(2 * Reach) + 1];
        for (int step = 0; step <= Reach; step++)
        {
            var (knot, part) = Math.DivRem(step, StepsPerKnot);
            int unlikely = ((knots[knot] * (StepsPerKnot - part)) + (knots[knot + 1] * part) + (StepsPerKnot / 2)) / StepsPerKnot;
            table[Reach - step] = (ushort)unlikely;
            table[Reach + step] = (ushort)(One - unlikely);
        }

        return table;
    }
}
