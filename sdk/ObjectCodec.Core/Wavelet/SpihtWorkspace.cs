namespace ObjectCodec.Core;

/// <summary>
/// The arrays that SPIHT looks at for contexts. They are all 0 between uses, because each use clears just what it
/// touched; so an empty tree costs nothing, however large the plane.
/// </summary>
internal sealed unsafe class SpihtWorkspace
{
    private const int Border = 2;
    private static readonly Stack<SpihtWorkspace> Idle = new();

    private int[] known = [];
    private int[] actual = [];
    private int[] energy = [];
    private sbyte[] signs = [];
    private byte[] setBits = [];

    private SpihtWorkspace()
    {
        for (int level = 0; level < OpenBlocks.Length; level++)
        {
            (OpenBlocks[level], DescendantSets[level], GrandchildSets[level]) = (new(), new(), new());
        }
    }

    /// <summary>The row pitch of the per-coefficient arrays; the per-block arrays have half of it.</summary>
    public nint Stride { get; private set; }

    /// <summary>Per coefficient: the bits of its magnitude that are coded so far.</summary>
    public int* Known { get; private set; }

    /// <summary>Per coefficient: -1 or 1 once it is significant.</summary>
    public sbyte* Signs { get; private set; }

    /// <summary>Per block: the threshold at which it opened, plus its known magnitudes.</summary>
    public int* Energy { get; private set; }

    /// <summary>When writing, per coefficient: its value.</summary>
    public int* Actual { get; private set; }

    /// <summary>When writing, per block: the bit length of the largest magnitude in it and its descendants.</summary>
    public byte* SetBits { get; private set; }

    /// <summary>Per level, SPIHT's lists of insignificant and significant pixels, held together by 2x2 block.</summary>
    public PooledList<uint>[] OpenBlocks { get; } = new PooledList<uint>[SubbandLayout.MaxLevels + 2];

    /// <summary>Per level, the insignificant sets of type A, each named by its first block.</summary>
    public PooledList<uint>[] DescendantSets { get; } = new PooledList<uint>[SubbandLayout.MaxLevels + 2];

    /// <summary>Per level, the insignificant sets of type B, each named by the open block of the level above.</summary>
    public PooledList<uint>[] GrandchildSets { get; } = new PooledList<uint>[SubbandLayout.MaxLevels + 2];

    public static SpihtWorkspace Rent(SubbandLayout layout, bool writing)
    {
        SpihtWorkspace? space;
        lock (Idle)
        {
            Idle.TryPop(out space);
        }

        space ??= new();
        space.Arrange(layout, writing);
        return space;
    }

    /// <summary>Leaves all idle workspaces to the garbage collector.</summary>
    public static void Trim()
    {
        lock (Idle)
        {
            Idle.Clear();
        }
    }

    /// <summary>To be called only when the arrays are all 0 again and the lists empty.</summary>
    public void Return()
    {
        lock (Idle)
        {
            Idle.Push(this);
        }
    }

    private static T* Place<T>(ref T[] array, nint stride, int rows)
    {
        int needed = checked((int)stride * (rows + (2 * Border) + 1));
        if (array.Length < needed)
        {
            array = GC.AllocateArray<T>(needed + (needed / 8), pinned: true);
        }

        fixed (T* start = array)
        {
            return start + (Border * stride) + Border;
        }
    }

    private void Arrange(SubbandLayout layout, bool writing)
    {
        // The extra columns keep rows from falling into the same cache sets.
        Stride = layout.Width + 16;
        Known = Place(ref known, Stride, layout.Height);
        Signs = Place(ref signs, Stride, layout.Height);
        Energy = Place(ref energy, Stride / 2, layout.Height / 2);
        if (writing)
        {
            Actual = Place(ref actual, Stride, layout.Height);
            SetBits = Place(ref setBits, Stride / 2, layout.Height / 2);
        }
    }
}
