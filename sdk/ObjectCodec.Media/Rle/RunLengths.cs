using System.Text;

namespace ObjectCodec.Media;

/// <summary>COCO's run lengths: down each column in turn, starting with a run outside the object.</summary>
internal static class RunLengths
{
    private const int More = 0x20;
    private const int Sign = 0x10;

    /// <summary>
    /// Reads the string form. A count is in groups of five bits from the low end, each added to '0'; from the fourth count on,
    /// it is the difference from the count two before. Null if the text is not of this form.
    /// </summary>
    public static int[]? Parse(string text)
    {
        List<int> counts = [];
        long value = 0;
        int shift = 0;
        foreach (char character in text)
        {
            int group = character - '0';
            if (group is < 0 or >= 2 * More || shift > 30)
            {
                return null;
            }

            value |= (long)(group & (More - 1)) << shift;
            shift += 5;
            if ((group & More) == 0)
            {
                value += ((group & Sign) == 0 ? 0 : -1L << shift) + (counts.Count > 2 ? counts[^2] : 0);
                if (value is < 0 or > int.MaxValue)
                {
                    return null;
                }

                counts.Add((int)value);
                (value, shift) = (0, 0);
            }
        }

        return shift == 0 ? [.. counts] : null;
    }

    public static string Format(IReadOnlyList<int> counts)
    {
        var text = new StringBuilder();
        for (int index = 0; index < counts.Count; index++)
        {
            int value = counts[index] - (index > 2 ? counts[index - 2] : 0);
            for (bool more = true; more;)
            {
                int group = value & (More - 1);
                value >>= 5;
                more = value != ((group & Sign) == 0 ? 0 : -1);
                text.Append((char)('0' + group + (more ? More : 0)));
            }
        }

        return text.ToString();
    }

    /// <summary>Sets the pixels inside to 1, and leaves the others.</summary>
    public static void Paint(ReadOnlySpan<int> counts, Span<byte> mask, int width, int height)
    {
        for (int index = 0, start = 0; index < counts.Length; start += counts[index++])
        {
            var (x, y) = Math.DivRem(start, height);
            for (int left = index % 2 == 0 ? 0 : counts[index]; left > 0; left--)
            {
                mask[(y * width) + x] = 1;
                (x, y) = y + 1 == height ? (x + 1, 0) : (x, y + 1);
            }
        }
    }

    public static List<int> Measure(ReadOnlySpan<byte> mask, int width)
    {
        List<int> counts = [];
        int length = 0;
        for (int x = 0; x < width; x++)
        {
            for (int at = x; at < mask.Length; at += width, length++)
            {
                if (mask[at] != 0 != (counts.Count % 2 == 1))
                {
                    counts.Add(length);
                    length = 0;
                }
            }
        }

        counts.Add(length);
        return counts;
    }

    /// <summary>The number of pixels inside, and their box as left, top, width and height.</summary>
    public static (int Area, int[] Box) Extent(IReadOnlyList<int> counts, int height)
    {
        int area = 0, left = int.MaxValue, top = height, right = 0, bottom = 0;
        for (int index = 0, start = 0; index < counts.Count; start += counts[index++])
        {
            if (index % 2 == 1)
            {
                var ((firstX, firstY), (lastX, lastY)) =
                    (Math.DivRem(start, height), Math.DivRem(start + counts[index] - 1, height));
                (area, left, right) = (area + counts[index], Math.Min(left, firstX), lastX + 1);
                (top, bottom) = firstX == lastX ? (Math.Min(top, firstY), Math.Max(bottom, lastY + 1)) : (0, height);
            }
        }

        return (area, area == 0 ? [0, 0, 0, 0] : [left, top, right - left, bottom - top]);
    }
}
