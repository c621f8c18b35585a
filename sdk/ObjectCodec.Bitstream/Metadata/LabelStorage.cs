namespace ObjectCodec;

/// <summary>How label images are stored.</summary>
public enum LabelStorage
{
    /// <summary>Not known, or the source had no label images.</summary>
    Unspecified,

    /// <summary>Palette indices are the ids.</summary>
    Palette,

    /// <summary>One bit per pixel.</summary>
    OneBit,

    /// <summary>Grey values of 8 bits are the ids.</summary>
    Gray8,

    /// <summary>Grey values of 16 bits are the ids.</summary>
    Gray16,

    /// <summary>Each id has its own RGB colour.</summary>
    Rgb,
}
