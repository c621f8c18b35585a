using System.Globalization;

namespace ObjectCodec.Media;

/// <summary>A file name with a place for a number, written %d or %05d as in printf.</summary>
internal sealed record NamePattern(string Prefix, int Digits, string Suffix)
{
    public static NamePattern? Parse(string name)
    {
        for (int at = 0; at < name.Length - 1; at++)
        {
            if (name[at] != '%')
            {
                continue;
            }

            int end = at + 1;
            while (end < name.Length - 1 && end < at + 3 && char.IsAsciiDigit(name[end]))
            {
                end++;
            }

            if (name[end] == 'd')
            {
                int digits = end == at + 1 ? 1 : int.Parse(name.AsSpan(at + 1, end - at - 1), CultureInfo.InvariantCulture);
                return new NamePattern(Unescape(name[..at]), digits, Unescape(name[(end + 1)..]));
            }

            at += name[at + 1] == '%' ? 1 : 0;
        }

        return null;
    }

    /// <summary>Whether a path's name has a place for a number, and not just the likes of my%20dog.y4m.</summary>
    public static bool IsClearlyIn(string path) =>
        Parse(Path.GetFileName(path)) is { } pattern && !char.IsLetter(pattern.Suffix.FirstOrDefault());

    public string Format(long number) => Prefix + number.ToString(CultureInfo.InvariantCulture).PadLeft(Digits, '0') + Suffix;

    /// <summary>Whether a name fits, whatever its letter case and however its number is padded.</summary>
    public bool Matches(string name) =>
        name.Length > Prefix.Length + Suffix.Length
        && name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
        && name.EndsWith(Suffix, StringComparison.OrdinalIgnoreCase)
        && !name.AsSpan(Prefix.Length, name.Length - Prefix.Length - Suffix.Length).ContainsAnyExceptInRange('0', '9');

    public override string ToString() => $"{Escape(Prefix)}%{Digits}d{Escape(Suffix)}";

    public static string Escape(string text) => text.Replace("%", "%%", StringComparison.Ordinal);

    private static string Unescape(string text) => text.Replace("%%", "%", StringComparison.Ordinal);
}
