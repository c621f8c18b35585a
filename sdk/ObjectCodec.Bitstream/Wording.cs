using System.Globalization;
using System.Numerics;

namespace ObjectCodec.Bitstream;

/// <summary>How messages show values. Names are spelt as the command line spells them.</summary>
internal static class Wording
{
    private const int MaxNameLength = 80;

    private static readonly string[] ToolNames =
        ["shape", "lossless", "drift-free", "alpha", "grid-mesh", "content-mesh", "motion-field", "mesh-dct"];

    /// <summary>A name comes from the stream, so it must not steer or flood a terminal.</summary>
    public static string Printable(string name) =>
        string.Concat(name.Take(MaxNameLength).Select(c => char.IsControl(c) ? '?' : c));

    /// <summary>TopFirst is top-first.</summary>
    public static string Name(Enum value) => string.Concat(value.ToString().Select((letter, index) =>
        char.IsUpper(letter) ? $"{(index > 0 ? "-" : "")}{char.ToLowerInvariant(letter)}" : $"{letter}"));

    /// <summary>In lowest terms, so that equal rates read alike: 25, or 30000/1001.</summary>
    public static string Rate(Rational rate)
    {
        int common = (int)BigInteger.GreatestCommonDivisor(rate.Numerator, rate.Denominator);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{rate.Numerator / common}{(rate.Denominator == common ? "" : $"/{rate.Denominator / common}")}");
    }

    public static string Matrix(int code) => code switch
    {
        ColorCodes.Bt709 => "bt709",
        ColorCodes.Bt601Pal => "bt470bg",
        ColorCodes.Bt601 => "bt601",
        ColorCodes.Bt2020 => "bt2020",
        _ => Code(code),
    };

    public static string Code(int code) => code == ColorCodes.Unspecified ? "unspecified" : $"H.273 code {code}";

    public static IEnumerable<string> Tools(CodingTools tools) => ToolNames.Where((_, bit) => ((int)tools & (1 << bit)) != 0);
}
