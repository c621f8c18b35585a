namespace ObjectCodec.Bitstream;

/// <summary>The code points of ITU-T H.273 that the libraries treat specially.</summary>
internal static class ColorCodes
{
    /// <summary>As a matrix: the planes are red, green and blue.</summary>
    public const byte Identity = 0;
    public const byte Bt709 = 1;
    public const byte Unspecified = 2;

    /// <summary>As a matrix, the same as <see cref="Bt601"/>.</summary>
    public const byte Bt601Pal = 5;
    public const byte Bt601 = 6;
    public const byte Bt2020 = 9;

    /// <summary>As a transfer characteristic.</summary>
    public const byte Srgb = 13;
}
