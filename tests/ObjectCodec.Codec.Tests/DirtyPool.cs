using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests;

/// <summary>
/// Fresh memory is mostly 0, which hides a read of something never written. This fills the pool with noise instead.
/// </summary>
internal static unsafe class DirtyPool
{
    private const int Largest = 1 << 16;

    /// <summary>The noise stays until the result is disposed.</summary>
    public static IDisposable Fill(int seed)
    {
        var hold = Pools.Hold();
        var noise = new byte[Largest];
        new Random(seed).NextBytes(noise);
        List<PooledBlock> blocks = [];
        for (int size = 1024; size <= Largest; size += (1 << int.Log2(size)) / 4)
        {
            for (int count = 0; count < (2 * Largest / size) + 8; count++)
            {
                blocks.Add(BlockPool.Rent(size));
                noise.AsSpan(0, size).CopyTo(new Span<byte>(blocks[^1].Start, size));
            }
        }

        blocks.ForEach(block => BlockPool.Return(block, block.Lease));
        return hold;
    }
}
