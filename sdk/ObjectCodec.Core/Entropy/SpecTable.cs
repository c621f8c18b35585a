namespace ObjectCodec.Core;

/// <summary>Reads the specification's tables, which are embedded so that code and text cannot drift apart.</summary>
internal static class SpecTable
{
    /// <summary>The decimal integers of a table, without the comments that follow a #; none if there is no such table.</summary>
    public static int[] Read(string name)
    {
        using var stream = typeof(SpecTable).Assembly.GetManifestResourceStream(name) ?? Stream.Null;
        var text = new byte[stream.Length + 1];
        stream.ReadExactly(text, 0, text.Length - 1);
        var values = new List<int>();
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] == '#')
            {
                at += text.AsSpan(at).IndexOfAny((byte)'\n', (byte)0);
            }
            else if (char.IsAsciiDigit((char)text[at]))
            {
                int sign = at > 0 && text[at - 1] == '-' ? -1 : 1, value = 0;
                for (; char.IsAsciiDigit((char)text[at]); at++)
                {
                    value = (10 * value) + (text[at] - '0');
                }

                values.Add(sign * value);
            }
        }

        return [.. values];
    }
}
