namespace ObjectCodec.Core;

/// <summary>The loop filter's trained taps, laid out for each class in each of its four orientations.</summary>
internal static unsafe class FilterTaps
{
    public const string TableName = "loop-filter";
    public const int Pairs = 10;

    /// <summary>A tap for each pair of limited differences, and then one for each pair of plain ones.</summary>
    public const int Count = 2 * Pairs;

    /// <summary>The table's taps are in 512ths.</summary>
    public const int FractionBits = 9;

    /// <summary>The taps of a class, padded so that eight can be read from any fourth.</summary>
    public const int Stride = 24;

    private static readonly Plane<short> Oriented = Orient(SpecTable.Read(TableName));

    /// <summary>One neighbour of each pair, across and down; the other lies opposite.</summary>
    public static ReadOnlySpan<sbyte> Across => [1, 0, 1, -1, 2, 0, 2, 1, -2, -1];

    public static ReadOnlySpan<sbyte> Down => [0, 1, 1, 1, 0, 2, 1, 2, 1, 2];

    /// <summary>Taps in 32768ths, <see cref="Stride"/> apart for each value of <see cref="EdgeClasses"/>.</summary>
    public static short* Origin => Oriented.Origin;

    private static ReadOnlySpan<byte> Mirrored => [0, 1, 3, 2, 4, 5, 8, 9, 6, 7];

    private static ReadOnlySpan<byte> Transposed => [1, 0, 2, 3, 5, 4, 7, 6, 9, 8];

    /// <summary>Which of a class's taps weighs a term, in a block that is mirrored (1), transposed (2), or both.</summary>
    public static int TapOf(int term, int orientation)
    {
        var (kind, pair) = Math.DivRem(term, Pairs);
        pair = (orientation & 1) == 0 ? pair : Mirrored[pair];
        return (kind * Pairs) + ((orientation & 2) == 0 ? pair : Transposed[pair]);
    }

    private static Plane<short> Orient(int[] table)
    {
        var taps = new Plane<short>(EdgeClasses.Count * EdgeClasses.Orientations * Stride, 1).Clear();
        for (int orientation = 0; orientation < EdgeClasses.Orientations; orientation++)
        {
            for (int term = 0; term < Count; term++)
            {
                short* to = taps.Origin + (orientation * Stride) + term;
                for (int from = TapOf(term, orientation); from < table.Length; from += Count)
                {
                    *to = (short)(table[from] << (15 - FractionBits));
                    to += EdgeClasses.Orientations * Stride;
                }
            }
        }

        return taps;
    }
}
