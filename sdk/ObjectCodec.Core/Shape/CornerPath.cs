using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>
/// A sequence of corners in sixteenths of a pixel, on the diagonal axes x + y (0) and x - y (1). Going straight on and
/// turning differ along just one of these axes, so the choice between them is predicted in one dimension.
/// </summary>
internal sealed unsafe class CornerPath
{
    public const int Unit = 1 << MotionVector.FractionBits;

    /// <summary>How far before the first corner, and past the last, the path may be read.</summary>
    private const int Padding = 32;

    private int[] storage = [];
    private int capacity;

    public CornerPath() => Grow(512);

    public int Count { get; private set; }

    /// <summary>The first corner's coordinate on axis 0. The pointers hold until a corner is added.</summary>
    public int* Sums { get; private set; }

    public int* Differences => Sums + capacity;

    public int* Axis(int axis) => Sums + (axis * capacity);

    /// <summary>The running totals of an axis. They may wrap, which the difference of two of them undoes.</summary>
    public int* Totals(int axis) => Axis(2 + axis);

    /// <summary>Empties the path and fills the padding before it with a corner.</summary>
    public void Restart(int x, int y)
    {
        Count = 0;
        for (int i = -Padding; i < 0; i++)
        {
            Set(i, x, y);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int x, int y)
    {
        if (Count + (3 * Padding) >= capacity)
        {
            Grow(2 * capacity);
        }

        Set(Count++, x, y);
    }

    /// <summary>Fills the padding after the path with a corner.</summary>
    public void Finish(int x, int y)
    {
        for (int i = 0; i < Padding; i++)
        {
            Set(Count + i, x, y);
        }
    }

    /// <summary>Adds a corner to a path of which only the recent past is read, so that it need never grow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Roll(int x, int y)
    {
        if (Count + (2 * Padding) == capacity)
        {
            storage.AsSpan(Count).CopyTo(storage);
            Count = 0;
        }

        Set(Count++, x, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int index, int x, int y)
    {
        nint stride = capacity;
        int* at = Sums + index;
        at[2 * stride] = at[(2 * stride) - 1] + (at[0] = x + y);
        at[3 * stride] = at[(3 * stride) - 1] + (at[stride] = x - y);
    }

    private void Grow(int length)
    {
        int[] larger = GC.AllocateArray<int>(4 * length, pinned: true);
        for (int part = 0; part < 4; part++)
        {
            storage.AsSpan(part * capacity, capacity).CopyTo(larger.AsSpan(part * length));
        }

        (storage, capacity) = (larger, length);
        Sums = (int*)Unsafe.AsPointer(ref larger[Padding + 1]);
    }
}
