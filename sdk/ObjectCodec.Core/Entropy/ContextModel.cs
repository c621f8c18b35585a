namespace ObjectCodec.Core;

/// <summary>
/// A table of weights for one family of syntax elements. A decision's log-odds is the sum of a few weights, one per
/// feature, and each of them then moves toward what was coded.
/// </summary>
/// <param name="name">The table of initial weights in the specification.</param>
/// <param name="size">The number of weights.</param>
/// <param name="learningShift">
/// Larger is slower: a weight moves by the 16-bit probability error over 2 to this power, from -4 up.
/// </param>
internal sealed class ContextModel(string name, int size, int learningShift)
{
    /// <summary>A weight of 2^20 is a log-odds of 1.</summary>
    public const int FractionBits = 20;

    /// <summary>The tables hold initial weights in 64ths.</summary>
    public const int TableFractionBits = 6;

    private int[]? initial;

    public string Name => name;

    public int Size => size;

    public int LearningShift => learningShift;

    /// <summary>The weights at the start of a segment; 0 beyond the end of the table, so a new model can be trained.</summary>
    public ReadOnlySpan<int> InitialWeights => initial ??= Load();

    private int[] Load()
    {
        var table = SpecTable.Read(name);
        var weights = new int[size];
        for (int i = 0; i < Math.Min(size, table.Length); i++)
        {
            weights[i] = table[i] << (FractionBits - TableFractionBits);
        }

        return weights;
    }
}
