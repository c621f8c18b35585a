namespace ObjectCodec.Core;

/// <summary>Splits a gradient image into the catchment basins of its wide and deep minima.</summary>
internal static class Watershed
{
    private const int Levels = 256;

    /// <summary>
    /// A label from 1 up for each pixel. Minima narrower than 2x2 or no deeper than <paramref name="depth"/> get no basin.
    /// </summary>
    public static int[] Basins(GreyImage gradient, int depth)
    {
        var relief = FillSmallMinima(gradient, depth);
        int[] labels = LabelMinima(relief);
        var queue = new LevelQueue(labels.Length);
        for (int pixel = 0; pixel < labels.Length; pixel++)
        {
            if (labels[pixel] != 0)
            {
                queue.Add(pixel, relief.Pixels[pixel]);
            }
        }

        Span<int> around = stackalloc int[4];
        while (queue.TryTake(out int pixel))
        {
            foreach (int next in Around(relief, pixel, around))
            {
                if (labels[next] == 0)
                {
                    labels[next] = labels[pixel];
                    queue.Add(next, Math.Max(relief.Pixels[next], queue.Level));
                }
            }
        }

        return labels;
    }

    /// <summary>Reconstruction by erosion of the gradient from its 2x2 dilation raised by the depth.</summary>
    public static GreyImage FillSmallMinima(GreyImage gradient, int depth)
    {
        var (width, height, floor) = gradient;
        var water = new byte[floor.Length];
        var queue = new LevelQueue(2 * floor.Length);
        for (int y = 0, pixel = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++, pixel++)
            {
                int right = x + 1 < width ? 1 : 0, below = pixel + (y + 1 < height ? width : 0);
                int highest =
                    Math.Max(Math.Max(floor[pixel], floor[pixel + right]), Math.Max(floor[below], floor[below + right]));
                water[pixel] = (byte)Math.Min(Levels - 1, highest + depth);
                queue.Add(pixel, water[pixel]);
            }
        }

        // Levels only rise, so a pixel is lowered at most once.
        Span<int> around = stackalloc int[4];
        while (queue.TryTake(out int pixel))
        {
            foreach (int next in water[pixel] == queue.Level ? Around(gradient, pixel, around) : [])
            {
                int level = Math.Max(floor[next], queue.Level);
                if (level < water[next])
                {
                    water[next] = (byte)level;
                    queue.Add(next, level);
                }
            }
        }

        return gradient with { Pixels = water };
    }

    /// <summary>Numbers the plateaus that have no lower neighbour; all other pixels get 0.</summary>
    private static int[] LabelMinima(GreyImage relief)
    {
        byte[] levels = relief.Pixels;
        int[] labels = new int[levels.Length], plateau = new int[levels.Length];
        var seen = new bool[levels.Length];
        Span<int> around = stackalloc int[4];
        for (int start = 0, count = 0; start < levels.Length; start++)
        {
            if (seen[start])
            {
                continue;
            }

            (plateau[0], seen[start]) = (start, true);
            int size = 1;
            bool lowest = true;
            for (int i = 0; i < size; i++)
            {
                foreach (int next in Around(relief, plateau[i], around))
                {
                    lowest &= levels[next] >= levels[start];
                    if (levels[next] == levels[start] && !seen[next])
                    {
                        (plateau[size++], seen[next]) = (next, true);
                    }
                }
            }

            count += lowest ? 1 : 0;
            foreach (int pixel in plateau.AsSpan(0, lowest ? size : 0))
            {
                labels[pixel] = count;
            }
        }

        return labels;
    }

    /// <summary>The neighbours above, left, right and below; the pixel itself stands in for one outside the image.</summary>
    private static Span<int> Around(GreyImage image, int pixel, Span<int> room)
    {
        int x = pixel % image.Width;
        room[0] = pixel >= image.Width ? pixel - image.Width : pixel;
        room[1] = x > 0 ? pixel - 1 : pixel;
        room[2] = x + 1 < image.Width ? pixel + 1 : pixel;
        room[3] = pixel + image.Width < image.Pixels.Length ? pixel + image.Width : pixel;
        return room;
    }

    /// <summary>Gives pixels back by rising level, and within a level in the order that they came.</summary>
    private sealed class LevelQueue(int capacity)
    {
        // Entries 0 to 255 head the levels' lists; a link of 0 ends a list.
        private readonly int[] pixels = new int[Levels + capacity], links = new int[Levels + capacity];
        private readonly int[] tails = [.. Enumerable.Range(0, Levels)];
        private int used = Levels, taken;

        public int Level { get; private set; }

        public void Add(int pixel, int level)
        {
            pixels[used] = pixel;
            links[tails[level]] = used;
            tails[level] = used++;
        }

        public bool TryTake(out int pixel)
        {
            while (links[taken] == 0 && Level < Levels - 1)
            {
                taken = ++Level;
            }

            taken = links[taken];
            pixel = pixels[taken];
            return taken != 0;
        }
    }
}
