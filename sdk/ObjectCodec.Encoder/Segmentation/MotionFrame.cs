using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>A picture at the size at which its motion is segmented, with what the segmenter asks of its colours.</summary>
internal sealed class MotionFrame
{
    public const int ColorCount = 16 * 32 * 32;
    private const int MaxPixels = 150_000;

    // The share of a score that passes to the next pixel in a flat area, and the colour step that halves it.
    private const float Reach = 0.85f;
    private const float EdgeContrast = 10;

    private readonly float[] fromLeft, fromAbove;

    public MotionFrame(Picture picture)
    {
        var format = picture.Format;
        while (Dimensions.Reduce(format.Width, Shift) * Dimensions.Reduce(format.Height, Shift) > MaxPixels)
        {
            Shift++;
        }

        FloatImage[] planes = [.. Enumerable.Range(0, Math.Min(format.PlaneCount, format.ColorPlaneCount == 3 ? 3 : 1))
            .Select(p => Reduce(picture, p))];
        Luma =
            planes.Length > 0 ? planes[0] : new(Dimensions.Reduce(format.Width, Shift), Dimensions.Reduce(format.Height, Shift));
        float[] luma = Luma.Values, grey = [.. Enumerable.Repeat(128f, luma.Length)];
        var (blue, red) = planes.Length == 3 ? (planes[1].Values, planes[2].Values) : (grey, grey);
        (Colors, fromLeft, fromAbove) = (new int[luma.Length], new float[luma.Length], new float[luma.Length]);
        for (int at = 0; at < luma.Length; at++)
        {
            if (format.Layout == PixelLayout.Rgb)
            {
                float r = luma[at], g = blue[at], b = red[at], y = (r + (2 * g) + b) / 4;
                (luma[at], blue[at], red[at]) = (y, 128 + ((b - y) / 2), 128 + ((r - y) / 2));
            }

            Colors[at] = (Bin(luma[at], 16) << 10) | (Bin(blue[at], 32) << 5) | Bin(red[at], 32);
            fromLeft[at] = at % Width == 0 ? 0 : Passage(at, at - 1);
            fromAbove[at] = at < Width ? 0 : Passage(at, at - Width);
        }

        static int Bin(float value, int bins) => Math.Min((int)(value * bins / 256), bins - 1);

        float Passage(int a, int b)
        {
            float step =
                (Math.Abs(luma[a] - luma[b]) + (2 * (Math.Abs(blue[a] - blue[b]) + Math.Abs(red[a] - red[b])))) / EdgeContrast;
            return Reach * (0.4f + (0.6f / (1 + (step * step))));
        }
    }

    /// <summary>How many times the picture was halved.</summary>
    public int Shift { get; }

    public FloatImage Luma { get; }

    /// <summary>Each pixel's colour, below <see cref="ColorCount"/>.</summary>
    public int[] Colors { get; }

    public int Width => Luma.Width;

    public int Height => Luma.Height;

    public Box Box => new(0, 0, Width, Height);

    /// <summary>
    /// Spreads values over areas of one colour, and little across edges, with recursive filters in all four directions.
    /// </summary>
    public void Smooth(FloatImage values, Box box)
    {
        for (int y = 0; y < box.Height; y++)
        {
            Spread(values.Values, y * box.Width, 1, box.Width, fromLeft, ((box.Y + y) * Width) + box.X, 1);
        }

        for (int x = 0; x < box.Width; x++)
        {
            Spread(values.Values, x, box.Width, box.Height, fromAbove, (box.Y * Width) + box.X + x, Width);
        }
    }

    private static void Spread(
        float[] values, int first, int step, int count, float[] passages, int firstPassage, int passageStep)
    {
        for (int i = 1, at = first + step; i < count; i++, at += step)
        {
            values[at] += passages[firstPassage + (i * passageStep)] * (values[at - step] - values[at]);
        }

        for (int i = count - 1, at = first + ((count - 2) * step); i > 0; i--, at -= step)
        {
            values[at] += passages[firstPassage + (i * passageStep)] * (values[at + step] - values[at]);
        }
    }

    private FloatImage Reduce(Picture picture, int plane)
    {
        var format = picture.Format;
        var image = new FloatImage(format.Width, format.Height);
        float scale = 1f / (1 << (format.BitDepth - 8));
        for (int y = 0, shiftX = format.ShiftX(plane); y < format.Height; y++)
        {
            var source = picture.Row(plane, y >> format.ShiftY(plane));
            var row = image.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                row[x] = source[x >> shiftX] * scale;
            }
        }

        for (int i = 0; i < Shift; i++)
        {
            image = image.Halved();
        }

        return image;
    }
}
