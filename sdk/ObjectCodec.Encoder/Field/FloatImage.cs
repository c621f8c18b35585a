using System.Runtime.CompilerServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// A plane for analysis, row after row; brightness is in 8-bit steps. Analysis uses only operations that IEEE 754 defines
/// exactly, in a fixed order, so that its decisions are the same on every CPU.
/// </summary>
internal sealed class FloatImage(int width, int height)
{
    public int Width => width;

    public int Height => height;

    public float[] Values { get; } = new float[width * height];

    public ref float this[int x, int y] => ref Values[(y * width) + x];

    public static FloatImage Of(Plane<short> samples)
    {
        var image = new FloatImage(samples.Width, samples.Height);
        for (int y = 0; y < image.Height; y++)
        {
            var from = samples.Span(y);
            var row = image.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = from[x] * (1f / Samples.Unit);
            }
        }

        return image;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Clamped(int x, int y) => this[Math.Clamp(x, 0, width - 1), Math.Clamp(y, 0, height - 1)];

    public bool Contains(float x, float y) => x >= 0 && y >= 0 && x <= width - 1 && y <= height - 1;

    /// <summary>The bilinear value at the nearest position inside the image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Sample(float x, float y)
    {
        x = x > 0 ? (x < width - 1 ? x : width - 1) : 0;
        y = y > 0 ? (y < height - 1 ? y : height - 1) : 0;
        int left = float.ConvertToIntegerNative<int>(x), top = float.ConvertToIntegerNative<int>(y), at = (top * width) + left;
        int right = left + 1 < width ? 1 : 0, below = top + 1 < height ? at + width : at;
        float[] values = Values;
        float upper = values[at] + ((x - left) * (values[at + right] - values[at]));
        float lower = values[below] + ((x - left) * (values[below + right] - values[below]));
        return upper + ((y - top) * (lower - upper));
    }

    /// <summary>Half the size, with each sample in the middle of the four that it replaces.</summary>
    public FloatImage Halved()
    {
        var narrow = new FloatImage((width + 1) / 2, height);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x += 2)
            {
                narrow[x / 2, y] = (Clamped(x - 1, y) + (3 * (this[x, y] + Clamped(x + 1, y))) + Clamped(x + 2, y)) / 8;
            }
        }

        var half = new FloatImage(narrow.Width, (height + 1) / 2);
        for (int y = 0; y < height; y += 2)
        {
            for (int x = 0; x < half.Width; x++)
            {
                half[x, y / 2] =
                    (narrow.Clamped(x, y - 1) + (3 * (narrow[x, y] + narrow.Clamped(x, y + 1))) + narrow.Clamped(x, y + 2)) / 8;
            }
        }

        return half;
    }

    /// <summary>A copy with its edges repeated <paramref name="margin"/> times.</summary>
    public FloatImage Padded(int margin)
    {
        var padded = new FloatImage(width + (2 * margin), height + (2 * margin));
        for (int y = 0; y < padded.Height; y++)
        {
            Span<float> source = Row(Math.Clamp(y - margin, 0, height - 1)), row = padded.Row(y);
            row[..margin].Fill(source[0]);
            source.CopyTo(row[margin..]);
            row[^margin..].Fill(source[^1]);
        }

        return padded;
    }

    /// <summary>Replaces each sample by the mean of its 3x3 neighbourhood.</summary>
    public FloatImage Blur()
    {
        float[] padded = Padded(1).Values;
        for (int y = 0, stride = width + 2; y < height; y++)
        {
            int at = y * stride;
            float Column(int x) => padded[at + x] + padded[at + x + stride] + padded[at + x + (2 * stride)];
            float left = Column(0), middle = Column(1);
            var row = Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                float right = Column(x + 2);
                row[x] = (left + middle + right) * (1f / 9);
                (left, middle) = (middle, right);
            }
        }

        return this;
    }

    public Span<float> Row(int y) => Values.AsSpan(y * width, width);
}
