using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>A growing list in pooled, pinned memory. Disposing leaves it empty and usable.</summary>
internal sealed unsafe class PooledList<T> : IDisposable
{
    private PooledBlock? block;
    private int capacity;

    /// <summary>The first item. Adding may move it.</summary>
    public T* Items { get; private set; }

    /// <summary>The number of items; it may be set lower.</summary>
    public int Count { get; set; }

    public Span<T> Span => new(Items, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Add(T item)
    {
        if (Count == capacity)
        {
            Grow();
        }

        Items[Count] = item;
        return ref Items[Count++];
    }

    public void Dispose()
    {
        if (block is not null)
        {
            BlockPool.Return(block, block.Lease);
        }

        (block, capacity, Count) = (null, 0, 0);
    }

    private void Grow()
    {
        capacity = Math.Max(256, 2 * capacity);
        var larger = BlockPool.Rent((long)capacity * sizeof(T));
        Span.CopyTo(new Span<T>(larger.Start, Count));
        if (block is not null)
        {
            BlockPool.Return(block, block.Lease);
        }

        block = larger;
        Items = (T*)larger.Start;
    }
}
