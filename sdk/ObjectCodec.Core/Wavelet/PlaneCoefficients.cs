using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>A 2x2 block of quantised coefficients, in raster order, at (2X, 2Y) of the subband layout.</summary>
internal struct CoefficientBlock
{
    public ushort X;
    public ushort Y;
    public Four<int> Values;
}

/// <summary>The quantised coefficients of one plane: only the blocks that are not all 0, level by level.</summary>
internal sealed class PlaneCoefficients : IDisposable
{
    /// <summary>The most bit planes that a magnitude may have.</summary>
    public const int MaxBitPlanes = 20;

    private readonly PooledList<CoefficientBlock>?[] blocks = new PooledList<CoefficientBlock>?[SubbandLayout.MaxLevels + 2];
    private readonly int[] missingPlanes = new int[SubbandLayout.MaxLevels + 2];

    /// <summary>The bit length of the largest magnitude.</summary>
    public int BitPlanes { get; set; }

    /// <summary>The blocks of a level's three high bands; the low band counts as the level after the last.</summary>
    public Span<CoefficientBlock> Blocks(int level) => blocks[level] is { } list ? list.Span : default;

    /// <summary>How many of a level's lowest bit planes were not decoded.</summary>
    public ref int MissingPlanes(int level) => ref missingPlanes[level];

    public void Add(int level, in CoefficientBlock block)
    {
        (blocks[level] ??= new()).Add(block);
        BitPlanes = Math.Max(BitPlanes, BitLength(block));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BitLength(in CoefficientBlock block) => 32 - BitOperations.LeadingZeroCount(
        (uint)(Math.Abs(block.Values[0]) | Math.Abs(block.Values[1]) | Math.Abs(block.Values[2]) | Math.Abs(block.Values[3])));

    /// <summary>Leaves the plane empty, and ready for another picture.</summary>
    public void Dispose()
    {
        Array.ForEach(blocks, list => list?.Dispose());
        Array.Clear(missingPlanes);
        BitPlanes = 0;
    }
}
