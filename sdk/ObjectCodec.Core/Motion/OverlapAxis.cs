using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>
/// The windows along one side of a box in one plane. Away from the ends they differ only in place, so they are kept.
/// </summary>
internal readonly unsafe struct OverlapAxis
{
    /// <summary>A place that is clear of the ends for any block and overlap.</summary>
    private const int Far = 1 << Block.MaxLog2;

    private readonly int boxSize;
    private readonly int overlapLog2;
    private readonly int shift;
    private readonly BySize inner;

    public OverlapAxis(int boxSize, int overlapLog2, int shift)
    {
        (this.boxSize, this.overlapLog2, this.shift) = (boxSize, overlapLog2, shift);
        for (int sizeLog2 = Block.MinLog2; sizeLog2 <= Block.MaxLog2; sizeLog2++)
        {
            inner[sizeLog2 - Block.MinLog2] = OverlapWindow.For(Far, sizeLog2, 3 * Far, overlapLog2, shift);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OverlapWindow Window(int position, int sizeLog2)
    {
        int margin = 1 << overlapLog2;
        if (position < margin || position + (1 << sizeLog2) + margin > boxSize || shift > Block.MinLog2)
        {
            return OverlapWindow.For(position, sizeLog2, boxSize, overlapLog2, shift);
        }

        ref readonly var window = ref inner[sizeLog2 - Block.MinLog2];
        return new OverlapWindow(window.Start + ((position - Far) >> shift), window.Length, window.Weights);
    }

    [InlineArray(Block.MaxLog2 - Block.MinLog2 + 1)]
    private struct BySize
    {
        private OverlapWindow element;
    }
}
