using System.Runtime.Intrinsics;

namespace ObjectCodec.Core;

internal static unsafe class EdgeExtension
{
    /// <summary>
    /// Copies a rectangle that may reach outside a plane, where the nearest sample stands in. Up to 16 bytes after each row
    /// of the target are overwritten.
    /// </summary>
    public static void CopyClamped<T>(this Plane<T> plane, Box area, View<T> target)
    {
        int width = area.Width, last = plane.Width - 1, lanes = Vector128<T>.Count;
        int start = Math.Clamp(-area.X, 0, width), end = width - Math.Clamp(area.Right - plane.Width, 0, width);
        T* to = target.Origin;
        for (int y = area.Y; y < area.Bottom; y++, to += target.Stride)
        {
            T* row = plane.Row(Math.Max(0, Math.Min(y, plane.Height - 1))), from = row + area.X;
            for (nint x = 0; x < start; x += lanes)
            {
                Vector128.Create(row[0]).Store(to + x);
            }

            for (nint x = start; x < end; x += lanes)
            {
                Vector128.Load(from + x).Store(to + x);
            }

            for (nint x = end; x < width; x += lanes)
            {
                Vector128.Create(row[last]).Store(to + x);
            }
        }
    }
}
