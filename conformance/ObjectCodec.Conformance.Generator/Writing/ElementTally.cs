namespace ObjectCodec.Conformance.Generator;

/// <summary>Sums up the elements that go into chunks, to prove that the decoder reads the decisions that were meant.</summary>
internal sealed class ElementTally : ISymbolObserver
{
    private readonly Dictionary<string, ulong> sums = [];

    public void Element(string name, int value) => sums[name] = sums.GetValueOrDefault(name) + Dice.Mix((uint)value + 1UL);

    public void Decision(ContextModel model, ReadOnlySpan<int> contexts, bool bit)
    {
    }

    public void CheckAgainst(byte[] stream)
    {
        var read = new ElementTally();
        _ = ReferenceOutput.Frames(stream, "", new DecoderOptions { OnSyntaxElement = Hear }).Count();
        string[] wrong = [.. sums.Except(read.sums).Concat(read.sums.Except(sums)).Select(pair => pair.Key).Distinct()];
        if (wrong.Length > 0)
        {
            throw new InvalidOperationException($"The decoder does not read what was written: {string.Join(", ", wrong)}.");
        }

        void Hear(SyntaxElement element)
        {
            if (element.Frame is not null)
            {
                read.Element(element.Name, (int)element.Value);
            }
        }
    }
}
