using ObjectCodec.Bitstream;

namespace ObjectCodec;

/// <summary>How samples map to colours. The codes are those of ITU-T H.273, where 2 means unspecified.</summary>
public sealed record ColorDescription
{
    /// <summary>The range of luma and chroma samples. RGB and alpha are always full range.</summary>
    public ColorRange Range { get; init; }

    /// <summary>Matrix coefficients: 1 is BT.709, 5 and 6 are BT.601, 9 is BT.2020.</summary>
    public byte Matrix { get; init; } = ColorCodes.Unspecified;

    /// <summary>Colour primaries: 1 is BT.709 and sRGB, 9 is BT.2020.</summary>
    public byte Primaries { get; init; } = ColorCodes.Unspecified;

    /// <summary>Transfer characteristics: 1 is BT.709, 13 is sRGB, 16 is PQ, 18 is HLG.</summary>
    public byte Transfer { get; init; } = ColorCodes.Unspecified;

    /// <summary>Where subsampled chroma lies among its luma samples.</summary>
    public ChromaSiting Siting { get; init; }
}

/// <summary>The range of luma and chroma samples.</summary>
public enum ColorRange
{
    /// <summary>Not stated; treated as limited.</summary>
    Unspecified,

    /// <summary>Luma from 16 to 235 and chroma from 16 to 240, at 8 bits.</summary>
    Limited,

    /// <summary>Every code value is in use.</summary>
    Full,
}

/// <summary>Where a subsampled chroma sample lies among its luma samples.</summary>
public enum ChromaSiting
{
    /// <summary>In the middle, as in JPEG.</summary>
    Center,

    /// <summary>On the left column, between the rows, as in MPEG-2.</summary>
    Left,

    /// <summary>On the top left sample.</summary>
    TopLeft,
}
