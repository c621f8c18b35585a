using ObjectCodec.Bitstream;
using static ObjectCodec.Bitstream.OptionChecks;

namespace ObjectCodec;

/// <summary>What to decode, and how.</summary>
public sealed record DecoderOptions
{
    /// <summary>The objects, layers and frames to decode.</summary>
    public Selection Selection { get; init => field = NotNull(value); } = Selection.All;

    /// <summary>How many threads may work, the caller's included; 0 for one per processor. It never changes a pixel.</summary>
    public int Threads { get; init => field = InRange(value, 0, MaxThreads); }

    /// <summary>Whether to decode shapes alone. Texture is then not read, and frames have labels but no picture.</summary>
    public bool MasksOnly { get; init; }

    /// <summary>Whether to go on past damage, with lower layers or the last good picture, until the next segment.</summary>
    public bool Conceal { get; init; }

    /// <summary>Hears of each fault that <see cref="Conceal"/> goes past.</summary>
    public Action<InvalidStreamException>? OnDamage { get; init; }

    /// <summary>What a stream may ask of the decoder.</summary>
    public DecoderLimits Limits { get; init => field = NotNull(value); } = DecoderLimits.Default;

    /// <summary>Is told how many frames have been handed out.</summary>
    public IProgress<long>? Progress { get; init; }

    /// <summary>Hears of every syntax element as it is read. Decoding then uses one thread.</summary>
    public Action<SyntaxElement>? OnSyntaxElement { get; init; }

    /// <summary>Lets a fuzzer's changes reach the syntax behind the checks.</summary>
    internal bool IgnoreChecksums { get; init; }

    internal ReadOptions ForReader() => new()
    {
        Selection = Selection,
        Conceal = Conceal,
        Limits = Limits,
        ShapesOnly = MasksOnly,
        Warning = OnDamage,
        IgnoreChecksums = IgnoreChecksums,
        Observer = OnSyntaxElement is { } trace ? (name, value) => trace(new SyntaxElement(name, value)) : null,
    };
}
