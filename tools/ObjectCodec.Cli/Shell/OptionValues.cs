using System.CommandLine;
using System.Globalization;

namespace ObjectCodec.Cli;

/// <summary>
/// The values on a command line. One that is not valid is a usage error that names its option and what is allowed.
/// </summary>
internal sealed class OptionValues(ParseResult parsed)
{
    public const int Many = 100_000;
    public const int MaxThreads = 1024;

    public static UsageException Wrong(Option option, string text, string wanted) =>
        new($"{option.Name} must be {wanted}, not '{text}'.");

    public static int Number(Option option, string text, int least, int most) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most ? number
            : throw Wrong(option, text, $"a whole number from {least} to {most}");

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    public string? Text(Option<string> option) =>
        parsed.GetValue(option) is var text && text is "" ? throw new UsageException($"{option.Name} must not be empty.") : text;

    public string[] Texts(Option<string[]> option) => parsed.GetValue(option) ?? [];

    /// <summary>The items of an option that is repeated, or has commas, or both.</summary>
    public IEnumerable<string> Items(Option<string[]> option) =>
        Texts(option).SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries));

    public string[] Paths(Argument argument)
    {
        string[] paths = [.. parsed.GetResult(argument)?.Tokens.Select(token => token.Value) ?? []];
        foreach (string path in paths)
        {
            // The parser takes any word that it does not know for a file name.
            if (path is "" || (path is ['-', _, ..] && !Path.Exists(path) && !parsed.Tokens.Any(token => token.Value == "--")))
            {
                throw new UsageException(path is "" ? "A file name is empty." : $"There is no option {path}.");
            }
        }

        return Array.IndexOf(paths, "-") == Array.LastIndexOf(paths, "-") ? paths
            : throw new UsageException("Standard input can be read only once.");
    }

    public int? Number(Option<string> option, int least, int most) =>
        Text(option) is { } text ? Number(option, text, least, most) : null;

    public T? Choice<T>(Option<string> option, params ReadOnlySpan<(string Name, T Value)> choices)
        where T : struct
    {
        if (Text(option) is not { } text)
        {
            return null;
        }

        foreach (var (name, value) in choices)
        {
            if (text.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }

        throw Wrong(option, text, $"one of {option.HelpName?.Replace("|", ", ", StringComparison.Ordinal)}");
    }

    /// <summary>Reads an option whose value name lists every member of an enumeration, or those that it allows.</summary>
    public T? Choice<T>(Option<string> option)
        where T : struct, Enum
    {
        string? text = Text(option)?.ToLowerInvariant();
        return text is null ? null
            : option.HelpName!.Split('|').Contains(text)
                ? Enum.Parse<T>(text.Replace("-", "", StringComparison.Ordinal), ignoreCase: true)
            : Choice<T>(option, []);
    }

    public int? Depth(Option<string> option) => Has(option) ? Choice(option, ("8", 8), ("10", 10), ("12", 12)) : null;

    public (int Width, int Height)? Size(Option<string> option) => Text(option) switch
    {
        null => null,
        var text when text.Split('x', 'X') is [var width, var height] =>
            (Number(option, width, 1, VideoFormat.MaxDimension), Number(option, height, 1, VideoFormat.MaxDimension)),
        var text => throw Wrong(option, text, "a width and a height, such as 352x288"),
    };

    public FrameRange? Frames(Option<string> option)
    {
        static long? Bound(string text, long missing) => text.Length == 0 ? missing
            : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long bound) ? bound : null;
        if (Text(option) is not { } text)
        {
            return null;
        }

        return text.Split(':') is [var first, var last]
            && Bound(first, 0) is long start && Bound(last, long.MaxValue) is long end && start < end
            ? new FrameRange(start, end) : throw Wrong(option, text, "A:B with A below B, such as 0:100");
    }

    public long? BitRate(Option<string> option)
    {
        if (Text(option) is not { } text)
        {
            return null;
        }

        int unit = text[^1] switch { 'k' or 'K' => 1000, 'm' or 'M' => 1_000_000, _ => 1 };
        return TryDecimal(unit == 1 ? text : text[..^1], out double rate) && rate * unit is >= 1 and <= 1e12
            ? (long)Math.Round(rate * unit)
            : throw Wrong(option, text, "bits per second, such as 200k or 1.5M");
    }

    public Rational? FrameRate(Option<string> option) => Text(option) switch
    {
        null => null,
        "23.976" or "23.98" => new Rational(24000, 1001),
        "29.97" => new Rational(30000, 1001),
        "59.94" => new Rational(60000, 1001),
        var text when text.Split(':', '/') is [var above, var below] =>
            new Rational(Number(option, above, 1, int.MaxValue), Number(option, below, 1, int.MaxValue)),
        var text when TryDecimal(text, out double rate) && rate is >= 0.001 and <= 1e6 =>
            double.IsInteger(rate) ? new Rational((int)rate, 1) : new Rational((int)Math.Round(rate * 1000), 1000),
        var text => throw Wrong(option, text, "a rate such as 25, 12.5 or 30000/1001"),
    };

    /// <summary>Refuses more than one of a set of options.</summary>
    public void AllowOneOf(params Option[] options)
    {
        if (Array.FindAll(options, Has) is [var first, var second, ..])
        {
            throw new UsageException($"{first.Name} and {second.Name} cannot be used together.");
        }
    }

    /// <summary>Refuses options that would have no effect without another.</summary>
    public void RequireFor(Option needed, params Option[] options)
    {
        if (!Has(needed) && Array.Find(options, Has) is { } given)
        {
            throw new UsageException($"{given.Name} needs {needed.Name}.");
        }
    }

    private static bool TryDecimal(string text, out double value) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out value);
}
