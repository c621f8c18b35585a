using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>A pinned array and its first 64-byte aligned address.</summary>
internal sealed unsafe class PooledBlock
{
    private readonly long[] storage;

    public PooledBlock(int sizeClass, long bytes)
    {
        SizeClass = sizeClass;
        storage = GC.AllocateUninitializedArray<long>(checked((int)(bytes / sizeof(long)) + 8), pinned: true);
    }

    public int SizeClass { get; }

    public byte* Start => (byte*)(((nint)Unsafe.AsPointer(ref storage[0]) + 63) & ~63);
}

/// <summary>Keeps pinned blocks for reuse, in four sizes per power of two, so that steady coding allocates no planes.</summary>
internal static class BlockPool
{
    private const int SmallestLog2 = 10;
    private static readonly Stack<PooledBlock>?[] Free = new Stack<PooledBlock>?[4 * 26];
    private static readonly Lock Gate = new();

    public static PooledBlock Rent(long bytes)
    {
        long last = Math.Max(bytes - 1, 1 << SmallestLog2);
        int shift = BitOperations.Log2((ulong)last) - 2;
        int sizeClass = (4 * (shift + 2 - SmallestLog2)) + (int)((last >> shift) & 3);
        lock (Gate)
        {
            if (Free[sizeClass] is { Count: > 0 } free)
            {
                return free.Pop();
            }
        }

        return new PooledBlock(sizeClass, ((last >> shift) + 1) << shift);
    }

    public static void Return(PooledBlock block)
    {
        lock (Gate)
        {
            (Free[block.SizeClass] ??= new()).Push(block);
        }
    }

    /// <summary>Leaves all idle blocks to the garbage collector.</summary>
    public static void Trim()
    {
        lock (Gate)
        {
            Array.Clear(Free);
        }
    }
}
