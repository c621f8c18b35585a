namespace ObjectCodec.Benchmarks;

/// <summary>A table whose first column names the rows and whose other columns hold figures.</summary>
internal sealed class MarkdownTable(params string[] headings)
{
    private readonly List<string[]> rows = [];

    public void Add(params string[] cells) => rows.Add(cells);

    public void Write(TextWriter writer, string title)
    {
        writer.WriteLine($"### {title}\n");
        writer.WriteLine(Line(headings));
        writer.WriteLine("|---|" + string.Concat(Enumerable.Repeat("--:|", headings.Length - 1)));
        rows.ForEach(row => writer.WriteLine(Line(row)));
        writer.WriteLine();
    }

    private static string Line(string[] cells) => $"| {string.Join(" | ", cells.Select(Escape))} |";

    private static string Escape(string cell) =>
        string.Concat(cell.ReplaceLineEndings(" ").Select(c => c is '|' or '\\' or '<' or '[' or '*' ? $"\\{c}" : $"{c}"));
}
