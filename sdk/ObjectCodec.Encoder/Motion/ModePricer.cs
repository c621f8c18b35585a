using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>About how many bits each mode of one block would take, given the blocks before it.</summary>
internal struct ModePricer
{
    public const float SplitBits = 2.5f;
    private const float MergeBits = 1.2f;
    private const float MergeIndexBits = 1;
    private const float OwnBits = 4;
    private const float BothBits = -1.5f;
    private const float FlatBits = 16;
    private const float ZeroBits = 1.2f;
    private const float LengthBits = 1.7f;
    private const float SignBits = 1.3f;

    private readonly BlockField blocks;
    private readonly int shift;
    private readonly int count;
    private readonly MotionVector first;
    private readonly MotionVector second;
    private Modes candidates;

    public ModePricer(BlockMotion motion, Block block)
    {
        (blocks, shift) = (motion.Field, motion.Field.VectorShift);
        count = blocks.MergeCandidates(block, candidates);
        first = blocks.PredictVector(block, 0).Round(shift);
        second = blocks.AllSources == Sources.Both ? blocks.PredictVector(block, 1) : default;
    }

    /// <remarks>Slicing the inline array would be a call in code that is compiled ahead.</remarks>
    [UnscopedRef]
    public readonly ReadOnlySpan<BlockMode> Candidates => MemoryMarshal.CreateReadOnlySpan(in candidates[0], count);

    public readonly MotionVector Predicted(int reference) => reference == 0 ? first : second.Round(shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float VectorBits(MotionVector difference) =>
        ComponentBits(difference.X >> shift) + ComponentBits(difference.Y >> shift);

    /// <summary>Infinite for a global mode that is not among the candidates, as nothing else can express it.</summary>
    public readonly float Bits(BlockMode mode)
    {
        if (mode.IndexIn(Candidates) is >= 0 and var index)
        {
            return MergeBits + (MergeIndexBits * Math.Min(index + 1, count - 1));
        }

        if (mode.IsFlat || mode.IsGlobal)
        {
            return mode.IsFlat ? FlatBits : float.PositiveInfinity;
        }

        var difference = mode.Uses(0) ? mode.Vector(0) - first : default;
        return OwnBits
            + (mode.Sources == Sources.Both ? BothBits : 0)
            + (mode.Uses(0) ? VectorBits(difference) : 0)
            + (mode.Uses(1) ? VectorBits(mode.Vector(1) - BlockSyntax.Expected(blocks, second, difference).Round(shift)) : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float ComponentBits(int value)
    {
        // Branches on these values would be mispredicted.
        int sign = value >> 31, length = 32 - BitOperations.LeadingZeroCount((uint)((value ^ sign) - sign));
        return ZeroBits + ((SignBits - ZeroBits) * (-length >>> 31)) + (LengthBits * length);
    }

    [InlineArray(BlockField.MaxCandidates)]
    private struct Modes
    {
        private BlockMode element;
    }
}
