namespace ObjectCodec.Conformance.Generator;

/// <summary>The decisions that a random stream may take. With none, every picture is flat and intra.</summary>
[Flags]
internal enum Freedoms
{
    None = 0,
    Texture = 1 << 0,
    RegionSteps = 1 << 1,
    LoopFilters = 1 << 2,
    Corrections = 1 << 3,
    Translations = 1 << 4,
    Slopes = 1 << 5,
    Parametric = 1 << 6,
    Blocks = 1 << 7,
    FlatBlocks = 1 << 8,

    /// <summary>Intra pictures that have references.</summary>
    LateIntra = 1 << 9,
    KeepHidden = 1 << 10,

    /// <summary>Objects miss pictures and packets.</summary>
    Absence = 1 << 11,

    /// <summary>Values up to the limits of their syntax.</summary>
    Extremes = 1 << 12,

    /// <summary>Texture chunks hold random bytes, which the Core profile allows.</summary>
    Noise = 1 << 13,

    /// <summary>With <see cref="Extremes"/>: in every part of every picture, not in one of three.</summary>
    Relentless = 1 << 14,

    Moving = Texture | Translations | Blocks,
    Usual = Moving | RegionSteps | LoopFilters | Corrections | Slopes | Parametric | FlatBlocks | LateIntra | KeepHidden,
    All = Usual | Absence | Extremes,
}
