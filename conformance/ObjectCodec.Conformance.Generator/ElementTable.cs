namespace ObjectCodec.Conformance.Generator;

/// <summary>Which valid streams hold each syntax element.</summary>
internal sealed class ElementTable
{
    public const string FileName = "syntax-elements.md";
    private const int StreamsShown = 3;

    private readonly ILookup<string, (string Stream, long Least, long Most)> uses;

    public ElementTable(Manifest manifest, Func<string, byte[]> readStream) => uses = manifest.Cases
        .Where(item => item.Outcome == Outcome.Decode).DistinctBy(item => item.Stream)
        .SelectMany(item => Trace(item, readStream(item.Stream))
            .Ranges.Select(pair => (pair.Key, Use: (item.Stream, pair.Value.Least, pair.Value.Most))))
        .ToLookup(found => found.Key, found => found.Use);

    public IEnumerable<string> Covered => uses.Select(use => use.Key);

    public string ToMarkdown(Specification specification) => string.Join('\n', [
        "# Syntax elements and the streams that hold them",
        "",
        "The generator writes this table from the decoder's trace of the valid streams. "
            + "Streams are in the manifest's order, simplest first.",
        "",
        "| Element | Chapter | Least value | Greatest value | Streams | The first of them |",
        "|---|---|--:|--:|--:|---|",
        .. specification.Elements.Select(element => Row(element.Name, element.Chapter)),
        ""]);

    private static ElementLog Trace(ConformanceCase item, byte[] stream)
    {
        var log = new ElementLog();
        _ = ReferenceOutput.Frames(stream, item.Selection, log.Options).Count();
        return log;
    }

    private string Row(string name, string chapter)
    {
        var found = uses[name].ToList();
        string streams = string.Join(", ", found.Take(StreamsShown).Select(use => Path.GetFileNameWithoutExtension(use.Stream)));
        long? least = found.Min(use => (long?)use.Least), most = found.Max(use => (long?)use.Most);
        return FormattableString.Invariant($"| `{name}` | {chapter} | {least} | {most} | {found.Count} | {streams} |");
    }
}
