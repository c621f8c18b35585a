using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ObjectCodec.Core;

/// <summary>
/// A pooled, pinned rectangle of samples with aligned rows. A vector that starts inside a row may be read and written
/// whole: each row is followed by <see cref="Slack"/> unused samples. A new plane holds arbitrary values. This is a handle:
/// copies share the samples, and the first of them to be disposed frees them.
/// </summary>
internal readonly unsafe struct Plane<T> : IDisposable
{
    public const int Slack = 32;

    /// <summary>The bytes before the first row and after the last that may be read: two of the widest vectors.</summary>
    private const int Lead = 128;

    private readonly PooledBlock? block;
    private readonly int lease;

    public Plane(int width, int height)
    {
        (Width, Height) = (width, height);
        Stride = ((width + 31) & ~31) + Slack;
        block = BlockPool.Rent(((long)Stride * height * sizeof(T)) + (2 * Lead));
        lease = block.Lease;
        Origin = (T*)(block.Start + Lead);
    }

    private Plane(Plane<T> owned, int top, int height)
    {
        this = owned;
        Origin = owned.Row(top);
        (Height, lease) = (height, lease - 1);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The distance between rows, in samples.</summary>
    public int Stride { get; }

    /// <summary>The first sample. It stays valid while this plane is reachable and not disposed.</summary>
    public T* Origin { get; }

    public ref T this[int x, int y] => ref Row(y)[x];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Row(int y) => Origin + ((nint)y * Stride);

    public Span<T> Span(int y) => new(Row(y), Width);

    /// <summary>The sample at the nearest position inside the plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Clamped(int x, int y) => Row(Math.Clamp(y, 0, Height - 1))[Math.Clamp(x, 0, Width - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public View<T> At(int x, int y) => new(Row(y) + x, Stride);

    /// <summary>Sets every sample, and the slack after each row.</summary>
    public Plane<T> Fill(T value)
    {
        new Span<T>(Origin, Stride * Height).Fill(value);
        return this;
    }

    /// <summary>Sets every sample, and the slack after each row, to 0.</summary>
    public Plane<T> Clear()
    {
        NativeMemory.Clear(Origin, (nuint)((long)Stride * Height * sizeof(T)));
        return this;
    }

    /// <summary>A handle to the same samples that does not free them.</summary>
    public Plane<T> Borrow() => new(this, 0, Height);

    /// <summary>The same for some of the rows.</summary>
    public Plane<T> Borrow(int top, int height) => new(this, top, height);

    public Plane<T> Clone()
    {
        var copy = new Plane<T>(Width, Height);
        new Span<T>(Origin, Stride * Height).CopyTo(new Span<T>(copy.Origin, Stride * Height));
        return copy;
    }

    public void Dispose()
    {
        if (block is not null)
        {
            BlockPool.Return(block, lease);
        }
    }
}
