namespace ObjectCodec.Core;

/// <summary>Watches a coder, to trace a stream or to train initial weights.</summary>
internal interface ISymbolObserver
{
    /// <summary>A syntax element, by its name in the specification.</summary>
    void Element(string name, int value);

    /// <summary>One binary decision and the weights that were summed for it.</summary>
    void Decision(ContextModel model, ReadOnlySpan<int> contexts, bool bit);
}
