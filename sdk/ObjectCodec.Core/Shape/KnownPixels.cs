using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>
/// What the edges coded so far have shown of a shape. One map serves every shape on a thread, and only the pixels that were
/// marked are wiped, so the work follows the contours and not the canvas.
/// </summary>
internal sealed class KnownPixels
{
    public const int Unknown = 0;
    public const int Outside = 1;
    public const int Inside = 2;

    private readonly List<int> marked = [];
    private byte[] states = [];
    private int width;
    private int height;

    public void Reset(int canvasWidth, int canvasHeight)
    {
        foreach (int index in marked)
        {
            states[index] = Unknown;
        }

        marked.Clear();
        (width, height) = (canvasWidth, canvasHeight);
        if (states.Length < width * height)
        {
            states = new byte[width * height];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOnCanvas(int x, int y) => (uint)x < (uint)width && (uint)y < (uint)height;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int x, int y) => IsOnCanvas(x, y) ? states[(y * width) + x] : Outside;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(int x, int y, int state)
    {
        if (At(x, y) == Unknown)
        {
            states[(y * width) + x] = (byte)state;
            marked.Add((y * width) + x);
        }
    }
}
