using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>A pinned array and its first 64-byte aligned address.</summary>
internal sealed unsafe class PooledBlock
{
    private readonly long[] storage;

    public PooledBlock(long bytes)
    {
        storage = GC.AllocateUninitializedArray<long>(checked((int)(bytes / sizeof(long)) + 8), pinned: true);
        Start = (byte*)(((nint)Unsafe.AsPointer(ref storage[0]) + 63) & ~63);
    }

    public byte* Start { get; }

    /// <summary>Changes each time the block comes back, so that an earlier user cannot return it again.</summary>
    public int Lease { get; set; }

    /// <summary>The shelf that the block goes back to.</summary>
    public int Home { get; set; }

    public PooledBlock? NextFree { get; set; }
}

/// <summary>
/// Keeps pinned blocks for reuse, in four sizes per power of two, so that steady coding allocates no planes. A thread looks in
/// its own rack of shelves first, so that its scratch stays in its cache and its locks are not fought over.
/// </summary>
internal static class BlockPool
{
    private const int SmallestLog2 = 10;
    private const int SizeClasses = 4 * 26;
    private const int Racks = 16;
    private static readonly Shelf[] Shelves = NewShelves();

    public static PooledBlock Rent(long bytes)
    {
        long last = Math.Max(bytes - 1, 1 << SmallestLog2);
        int shift = BitOperations.Log2((ulong)last) - 2;
        int sizeClass = (4 * (shift + 2 - SmallestLog2)) + (int)((last >> shift) & 3);
        int own = Environment.CurrentManagedThreadId % Racks;
        PooledBlock? block = null;
        for (int rack = own; block is null && rack < own + Racks; rack++)
        {
            ref var shelf = ref Shelves[(rack % Racks * SizeClasses) + sizeClass];
            block = shelf.Top is null ? null : shelf.Take();
        }

        block ??= new PooledBlock(((last >> shift) + 1) << shift);
        block.Home = (own * SizeClasses) + sizeClass;
        return block;
    }

    /// <summary>Takes a block back, unless the lease has already ended.</summary>
    public static void Return(PooledBlock block, int lease)
    {
        ref var shelf = ref Shelves[block.Home];
        shelf.Enter();
        if (block.Lease == lease)
        {
            (block.Lease, block.NextFree, shelf.Top) = (lease + 1, shelf.Top, block);
        }

        shelf.Exit();
    }

    /// <summary>Leaves all idle blocks to the garbage collector.</summary>
    public static void Trim()
    {
        foreach (ref var shelf in Shelves.AsSpan())
        {
            shelf.Enter();
            while (shelf.Top is { } block)
            {
                (shelf.Top, block.NextFree) = (block.NextFree, null);
            }

            shelf.Exit();
        }
    }

    private static Shelf[] NewShelves()
    {
        var shelves = new Shelf[Racks * SizeClasses];
        foreach (ref var shelf in shelves.AsSpan())
        {
            shelf.Gate = new SpinLock(enableThreadOwnerTracking: false);
        }

        return shelves;
    }

    /// <summary>
    /// The idle blocks of one size. A small object's picture rents dozens, and a full lock would show in its time.
    /// </summary>
    private struct Shelf
    {
        public SpinLock Gate;
        public PooledBlock? Top;

        public void Enter()
        {
            bool taken = false;
            Gate.Enter(ref taken);
        }

        public PooledBlock? Take()
        {
            Enter();
            var block = Top;
            if (block is not null)
            {
                (Top, block.NextFree) = (block.NextFree, null);
            }

            Exit();
            return block;
        }

        public void Exit() => Gate.Exit(useMemoryBarrier: false);
    }
}
