using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>
/// A block's weights along one direction, in 64ths: the ramp up at its near edge less the ramp up at its far edge. So the
/// weights of any blocks that tile a line add up to 64, whatever their sizes.
/// </summary>
internal readonly unsafe struct OverlapWindow(int start, int length, short* weights)
{
    public const int Full = 64;

    private static readonly int[] Ramp = SpecTable.Read("overlap-ramp");
    private static readonly Shape?[] Shapes = new Shape?[3 * 5 * 4 * 8];
    private static readonly Shape Even = new(0, Interpolator.MaxSize, _ => Full);

    /// <summary>The first sample, from the edge of the box.</summary>
    public int Start { get; } = start;

    public int Length { get; } = length;

    /// <summary>Followed by zeros for a whole vector, unless the window was cut short.</summary>
    public short* Weights { get; } = weights;

    public static OverlapWindow Flat(int start, int length) => new(start, length, Even.Weights + Even.Length - length);

    /// <summary>
    /// The window of a block that starts at a luma pixel of a box, in the samples of a plane. Box edges do not fade.
    /// </summary>
    public static OverlapWindow For(int position, int sizeLog2, int boxSize, int overlapLog2, int shift)
    {
        int phase = position & ((1 << shift) - 1);
        bool first = position == 0, last = position + (1 << sizeLog2) >= boxSize;
        int kind = ((((overlapLog2 - BlockMotion.MinOverlapLog2) * 5) + shift) * 4) + sizeLog2 - Block.MinLog2;
        ref var slot = ref Shapes[(kind * 8) + (first ? 4 : 0) + (last ? 2 : 0) + (phase >> Block.MinLog2)];
        if (slot is null)
        {
            Interlocked.CompareExchange(ref slot, Build(phase, phase + (1 << sizeLog2), first, last, overlapLog2, shift), null);
        }

        var shape = slot!;
        var window = new OverlapWindow((position >> shift) + shape.Offset, shape.Length, shape.Weights);
        return window.Within(0, Dimensions.Reduce(boxSize, shift));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OverlapWindow Within(int from, int to)
    {
        int skipped = Math.Max(0, from - Start);
        return new OverlapWindow(Start + skipped, Math.Min(Start + Length, to) - Start - skipped, Weights + skipped);
    }

    private static Shape Build(int near, int far, bool first, bool last, int overlapLog2, int shift)
    {
        int half = 1 << (overlapLog2 - 1);
        int start = (near - (first ? 0 : half)) >> shift, end = Dimensions.Reduce(far + (last ? 0 : half), shift);
        return new Shape(start, end - start, sample => (first ? Full : Rise(sample, near)) - (last ? 0 : Rise(sample, far)));

        int Rise(int sample, int edge) =>
            Ramp[Math.Clamp(((((2 * sample) + 1) << shift) - (2 * edge) + (2 * half)) << (5 - overlapLog2), 0, Full)];
    }

    private sealed class Shape
    {
        private readonly short[] weights;

        public Shape(int offset, int length, Func<int, int> weight)
        {
            (Offset, Length) = (offset, length);
            weights = GC.AllocateArray<short>(length + Wide.Count, pinned: true);
            for (int i = 0; i < length; i++)
            {
                weights[i] = (short)weight(offset + i);
            }

            fixed (short* start = weights)
            {
                Weights = start;
            }
        }

        public int Offset { get; }

        public int Length { get; }

        public short* Weights { get; }
    }
}
