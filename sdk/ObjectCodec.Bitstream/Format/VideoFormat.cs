namespace ObjectCodec;

/// <summary>The size, sampling, timing and colour of a video.</summary>
/// <param name="Width">Width in pixels, from 1 to <see cref="MaxDimension"/>.</param>
/// <param name="Height">Height in pixels, from 1 to <see cref="MaxDimension"/>.</param>
public sealed record VideoFormat(int Width, int Height)
{
    /// <summary>The largest width or height that the format can hold.</summary>
    public static int MaxDimension => 16384;

    /// <summary>The colour planes and their sampling.</summary>
    public PixelLayout Layout { get; init; } = PixelLayout.Yuv420;

    /// <summary>Bits per sample in every plane: 8, 10 or 12.</summary>
    public int BitDepth { get; init; } = 8;

    /// <summary>Whether a straight, full-range alpha plane follows the colour planes.</summary>
    public bool HasAlpha { get; init; }

    /// <summary>Frames per second.</summary>
    public Rational FrameRate { get; init; } = new(25, 1);

    /// <summary>A pixel's width over its height; 0:0 if unknown.</summary>
    public Rational PixelAspect { get; init; } = new(1, 1);

    /// <summary>How samples map to colours.</summary>
    public ColorDescription Color { get; init; } = new();

    /// <summary>The source's field order. Interlaced video is coded as whole frames.</summary>
    public FieldOrder FieldOrder { get; init; }

    /// <summary>The number of planes without alpha: 0, 1 or 3.</summary>
    public int ColorPlaneCount => Layout switch { PixelLayout.None => 0, PixelLayout.Gray => 1, _ => 3 };

    /// <summary>The number of planes, alpha included.</summary>
    public int PlaneCount => ColorPlaneCount + (HasAlpha ? 1 : 0);

    /// <summary>The size of one picture as raw planes: a byte per sample at 8 bits, and two above.</summary>
    public long RawBytes
    {
        get
        {
            long samples = 0;
            for (int plane = 0; plane < PlaneCount; plane++)
            {
                samples += (long)PlaneWidth(plane) * PlaneHeight(plane);
            }

            return BitDepth > 8 ? 2 * samples : samples;
        }
    }

    /// <summary>The width of a plane in samples.</summary>
    public int PlaneWidth(int plane) => (Width + ShiftX(plane)) >> ShiftX(plane);

    /// <summary>The height of a plane in samples.</summary>
    public int PlaneHeight(int plane) => (Height + ShiftY(plane)) >> ShiftY(plane);

    internal int ShiftX(int plane) => plane is 1 or 2 && Layout is PixelLayout.Yuv420 or PixelLayout.Yuv422 ? 1 : 0;

    internal int ShiftY(int plane) => plane is 1 or 2 && Layout is PixelLayout.Yuv420 ? 1 : 0;
}
