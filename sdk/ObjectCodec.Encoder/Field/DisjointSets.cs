namespace ObjectCodec.Encoding;

/// <summary>Union-find. Each set is named by its smallest member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    /// <summary>
    /// The 4-connected pieces of a grid, in which two neighbours are joined if <paramref name="alike"/> says so.
    /// </summary>
    public static DisjointSets Flood(int width, int height, Func<int, int, bool> alike)
    {
        var sets = new DisjointSets(width * height);
        for (int y = 0, at = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++, at++)
            {
                if (x > 0 && alike(at - 1, at))
                {
                    sets.Join(at - 1, at);
                }

                if (y > 0 && alike(at - width, at))
                {
                    sets.Join(at - width, at);
                }
            }
        }

        return sets;
    }

    public int Find(int member)
    {
        while (parents[member] != member)
        {
            member = parents[member] = parents[parents[member]];
        }

        return member;
    }

    /// <summary>Joins two members' sets, and returns the name of the result.</summary>
    public int Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        return parents[Math.Max(a, b)] = Math.Min(a, b);
    }
}
