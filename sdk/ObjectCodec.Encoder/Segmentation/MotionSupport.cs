using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>The support maps of all objects in one picture: the id that owns each pixel.</summary>
internal sealed class MotionSupport(int width, int height)
{
    public ushort[] Ids { get; } = new ushort[width * height];

    /// <summary>The places of an object's pixels, in raster order.</summary>
    public List<int> Pixels(ushort id)
    {
        List<int> pixels = [];
        for (int at = Math.Max(0, Array.IndexOf(Ids, id)); at < Ids.Length; at++)
        {
            if (Ids[at] == id)
            {
                pixels.Add(at);
            }
        }

        return pixels;
    }

    public void Assign(List<int> pixels, ushort id) => pixels.ForEach(at => Ids[at] = id);

    /// <summary>The part of the picture within a margin of some pixels, which are in raster order.</summary>
    public Box Around(List<int> pixels, int margin) => new Box(0, 0, width, height).Intersect(Box.FromEdges(
        pixels.Min(at => at % width) - margin, (pixels[0] / width) - margin,
        pixels.Max(at => at % width) + 1 + margin, (pixels[^1] / width) + 1 + margin));

    /// <summary>The connected pieces of every id but 0, largest first.</summary>
    public List<List<int>> Pieces()
    {
        ushort[] ids = Ids;
        var sets = DisjointSets.Flood(width, height, (a, b) => ids[a] != 0 && ids[a] == ids[b]);
        return [.. Enumerable.Range(0, ids.Length).Where(at => ids[at] != 0).GroupBy(sets.Find).Select(piece => piece.ToList())
            .OrderByDescending(piece => piece.Count)];
    }

    /// <summary>How many pixel edges some pixels share with another object.</summary>
    public int Contact(List<int> pixels, ushort id) => pixels.Sum(at =>
        (at % width > 0 && Ids[at - 1] == id ? 1 : 0) + ((at + 1) % width > 0 && Ids[at + 1] == id ? 1 : 0)
        + (at >= width && Ids[at - width] == id ? 1 : 0) + (at + width < Ids.Length && Ids[at + width] == id ? 1 : 0));

    /// <summary>These maps carried to a later picture, whose flow points back to this one.</summary>
    public MotionSupport Follow(OpticalFlow flow)
    {
        var moved = new MotionSupport(width, height);
        for (int y = 0, at = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++, at++)
            {
                moved.Ids[at] = IdNear((int)(x + flow.X[x, y] + 0.5f), (int)(y + flow.Y[x, y] + 0.5f));
            }
        }

        return moved;
    }

    /// <summary>
    /// The labels at full size. Near an outline the pixels around vote, so that it is smooth and cheap to code.
    /// </summary>
    public LabelMap Enlarge(int fullWidth, int fullHeight, int shift)
    {
        var labels = new LabelMap(fullWidth, fullHeight);
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                ushort own = Ids[(y * width) + x];
                bool inner =
                    IdNear(x - 1, y) == own && IdNear(x + 1, y) == own && IdNear(x, y - 1) == own && IdNear(x, y + 1) == own;
                for (int fullY = y << shift; fullY < Math.Min(fullHeight, (y + 1) << shift); fullY++)
                {
                    for (int fullX = x << shift; fullX < Math.Min(fullWidth, (x + 1) << shift); fullX++)
                    {
                        labels.Ids[(fullY * fullWidth) + fullX] = inner ? own : Vote(fullX, fullY, shift);
                    }
                }
            }
        }

        return labels;
    }

    private ushort Vote(int fullX, int fullY, int shift)
    {
        const int Side = 5;
        Span<ushort> ids = stackalloc ushort[Side * Side];
        Span<int> votes = stackalloc int[Side * Side];
        int best = 0;
        for (int i = 0; i < ids.Length; i++)
        {
            int x = (fullX >> shift) + (i % Side) - (Side / 2), y = (fullY >> shift) + (i / Side) - (Side / 2);
            ids[i] = IdNear(x, y);
            int first = ids.IndexOf(ids[i]);
            votes[first] += Tent(x, fullX) * Tent(y, fullY);
            best = votes[first] > votes[best] ? first : best;
        }

        return ids[best];

        int Tent(int small, int full) => Math.Max(0, (Side << shift) - Math.Abs((((2 * small) + 1) << shift) - (2 * full) - 1));
    }

    private ushort IdNear(int x, int y) => Ids[(Math.Clamp(y, 0, height - 1) * width) + Math.Clamp(x, 0, width - 1)];
}
