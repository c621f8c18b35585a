namespace ObjectCodec;

/// <summary>Whether a source is interlaced, and which field comes first.</summary>
public enum FieldOrder
{
    /// <summary>Not interlaced.</summary>
    Progressive,

    /// <summary>Interlaced, top field first.</summary>
    TopFirst,

    /// <summary>Interlaced, bottom field first.</summary>
    BottomFirst,

    /// <summary>Mixed or not stated.</summary>
    Unknown,
}
