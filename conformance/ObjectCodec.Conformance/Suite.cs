using System.Text.RegularExpressions;
using Google.Protobuf;

namespace ObjectCodec.Conformance;

/// <summary>The committed suite, which is built into this assembly.</summary>
internal static partial class Suite
{
    private static readonly Lazy<Manifest> Parsed = new(() => Manifest.Parser.ParseFrom(Read("manifest.pb")));

    public static Manifest Manifest => Parsed.Value;

    /// <summary>A stream or another file of the suite, by its name without a folder.</summary>
    public static byte[] Read(string name)
    {
        using var resource = typeof(Suite).Assembly.GetManifestResourceStream(name)
            ?? throw new FileNotFoundException($"The conformance suite has no file {name}.");
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>The files that make up a suite, by their paths in its folder.</summary>
    public static IEnumerable<(string Path, byte[] Bytes)> Files(Manifest manifest, Func<string, byte[]> readStream) =>
    [
        ("manifest.pb", manifest.ToByteArray()),
        ("manifest.json", System.Text.Encoding.UTF8.GetBytes(ToJson(manifest))),
        .. manifest.Cases.Select(item => item.Stream).Distinct().Select(name => ($"streams/{name}", readStream(name))),
    ];

    /// <summary>Protobuf's JSON mapping with a line per case and per picture; full indentation would triple its size.</summary>
    public static string ToJson(Manifest manifest) =>
        LineStart().Replace(JsonFormatter.Default.Format(manifest), match => match.Groups["case"].Success ? "\n  " : "\n    ")
            + "\n";

    [GeneratedRegex("""[ ](?={ (?:(?<case>"name": "[^"]*", "description")|"number"))""")]
    private static partial Regex LineStart();
}
