using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>Rows of samples in memory that somebody else owns.</summary>
internal readonly unsafe struct View<T>(T* origin, nint stride)
{
    public T* Origin { get; } = origin;

    public nint Stride { get; } = stride;

    public static implicit operator View<T>(Plane<T> plane) => new(plane.Origin, plane.Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Row(int y) => Origin + (y * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public View<T> At(int x, int y) => new(Row(y) + x, Stride);

    public void CopyTo(View<T> target, int width, int height)
    {
        for (int y = 0; y < height; y++)
        {
            new Span<T>(Row(y), width).CopyTo(new Span<T>(target.Row(y), width));
        }
    }

    public void Fill(T value, int width, int height)
    {
        for (int y = 0; y < height; y++)
        {
            new Span<T>(Row(y), width).Fill(value);
        }
    }
}
