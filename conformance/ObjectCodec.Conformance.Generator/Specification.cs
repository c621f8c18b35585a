using System.Text.RegularExpressions;

namespace ObjectCodec.Conformance.Generator;

/// <summary>The names that the chapters in a folder define, each with its chapter's file.</summary>
internal sealed partial class Specification(string folder)
{
    public IEnumerable<(string Name, string Chapter)> Elements => Find(SyntaxLine());

    public IEnumerable<(string Name, string Chapter)> Constraints => Find(Requirement());

    /// <summary>A name, then a descriptor further along the line of pseudo-code, or in the next cell of a table.</summary>
    [GeneratedRegex(
        """
        ^[ ]{4}.*?\b(?<name>[a-z][a-z0-9_]*)(\[[^ ]*\])?\)*(?:[ ]\{)?[ ]{2,}(?:[a-z_]+\(|s$|leb$)
        | (?<=^\|[ ]&emsp;.*)\*\*(?<name>[a-z][a-z0-9_]*)\*\*
        """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex SyntaxLine();

    [GeneratedRegex(
        @"It\s+is\s+a\s+requirement\s+of\s+bitstream\s+conformance\s+that\b.*?\s\[(?<name>[a-z0-9-]+)\][.,;:]",
        RegexOptions.Singleline)]
    private static partial Regex Requirement();

    private IEnumerable<(string Name, string Chapter)> Find(Regex pattern) => Directory.GetFiles(folder, "*.md")
        .Where(path => Path.GetFileName(path) is not ("README.md" or "conventions.md"))
        .Order(StringComparer.Ordinal)
        .SelectMany(path =>
            pattern.Matches(File.ReadAllText(path)).Select(match => (match.Groups["name"].Value, Path.GetFileName(path))))
        .DistinctBy(found => found.Value);
}
