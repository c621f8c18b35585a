namespace ObjectCodec.Bitstream;

internal sealed record ReadOptions
{
    public Selection Selection { get; init; } = Selection.All;

    /// <summary>Whether to warn of damage and go on, instead of throwing.</summary>
    public bool Conceal { get; init; }

    public DecoderLimits Limits { get; init; } = DecoderLimits.Default;

    /// <summary>Whether to leave out texture chunks.</summary>
    public bool ShapesOnly { get; init; }

    /// <summary>Hears of each fault that is concealed.</summary>
    public Action<InvalidStreamException>? Warning { get; init; }

    /// <summary>Lets a fuzzer's changes reach the syntax behind the checks.</summary>
    public bool IgnoreChecksums { get; init; }

    public SyntaxObserver? Observer { get; init; }

    /// <summary>Throws a fault, or warns of it if damage is concealed.</summary>
    public void Report(InvalidStreamException fault)
    {
        if (!Conceal)
        {
            throw fault;
        }

        Warning?.Invoke(fault);
    }
}
