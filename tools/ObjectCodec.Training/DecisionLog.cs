using ObjectCodec.Core;

namespace ObjectCodec.Training;

/// <summary>The decisions that one encode made with one model, in short blocks that a fit can shuffle.</summary>
internal sealed class DecisionLog(ContextModel model)
{
    private const int BlockLength = 1024;

    private readonly List<ushort[]> blocks = [];
    private int used = BlockLength;

    public ContextModel Model => model;

    public long Count { get; private set; }

    /// <summary>Each decision is twice its number of contexts plus its bit, then the contexts. A 0 ends a block.</summary>
    public IReadOnlyList<ushort[]> Blocks => blocks;

    public void Add(ReadOnlySpan<int> contexts, bool bit)
    {
        if (used + contexts.Length + 1 >= BlockLength)
        {
            blocks.Add(new ushort[BlockLength]);
            used = 0;
        }

        ushort[] block = blocks[^1];
        block[used++] = (ushort)((2 * contexts.Length) + (bit ? 1 : 0));
        foreach (int context in contexts)
        {
            block[used++] = checked((ushort)context);
        }

        Count++;
    }
}
