using ObjectCodec.Bitstream;
using static ObjectCodec.Bitstream.OptionChecks;

namespace ObjectCodec.Media;

/// <summary>What tells one object from another in a label image.</summary>
public enum LabelMeaning
{
    /// <summary>Stored values where there are any, otherwise colours. Ambiguous or anti-aliased images are refused.</summary>
    Auto,

    /// <summary>Every grey value or palette index is an id.</summary>
    Values,

    /// <summary>Every colour is an object, even in a palette image.</summary>
    Colors,
}

/// <summary>How to read masks.</summary>
public sealed record MaskReaderOptions
{
    /// <summary>Labels, such as a void label of 255, to fold into the background.</summary>
    public IReadOnlyCollection<int> IgnoredLabels
    {
        get;
        init => field = new ValueSet<int>(NotNull(value).Select(label => InRange(label, 0, ushort.MaxValue, "An ignored label")));
    } = new ValueSet<int>([]);

    /// <summary>From 1 to 255: pixels at least this bright, or this opaque where there is transparency, are one object.</summary>
    public int? Threshold { get; init => field = InRange(value, 1, byte.MaxValue); }

    /// <summary>What tells objects apart in label images.</summary>
    public LabelMeaning Meaning { get; init => field = Defined(value); }

    /// <summary>The video to take from a JSON file that describes several.</summary>
    public string? VideoId { get; init; }

    /// <summary>Receives warnings, such as gaps in a numbering.</summary>
    public Action<string>? OnWarning { get; init; }
}
