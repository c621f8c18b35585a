using System.Diagnostics;

namespace ObjectCodec.Cli;

/// <summary>Results go to standard output; messages, and progress if somebody is watching, to standard error.</summary>
internal sealed class Terminal(TextWriter? output = null, TextWriter? messages = null, bool? isWatched = null) : IProgress<long>
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    private readonly bool showsProgress = isWatched ?? !Console.IsErrorRedirected;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan nextProgress;
    private int progressLength;

    public TextWriter Output => output ?? Console.Out;

    /// <summary>Whether to leave out progress and summaries. Warnings and errors always show.</summary>
    public bool IsQuiet { get; set; }

    public TimeSpan Elapsed => clock.Elapsed;

    private TextWriter Messages => messages ?? Console.Error;

    public void Summarize(string text)
    {
        if (!IsQuiet)
        {
            WriteMessage(text);
        }
    }

    public void Warn(string text) => WriteMessage($"objcodec: warning: {text}");

    public void Fail(string text) => WriteMessage($"objcodec: {text}");

    /// <summary>Shows how many pictures are done, where their total is not known.</summary>
    public void Report(long value) => ShowProgress(value, null);

    public void ShowProgress(long done, long? total)
    {
        if (!showsProgress || IsQuiet || Elapsed < nextProgress || done == 0)
        {
            return;
        }

        nextProgress = Elapsed + ProgressInterval;
        double speed = done / Elapsed.TotalSeconds;
        ShowStatus(total >= done
            ? $"{100 * done / total}%  picture {done} of {total}  {speed:0.0} fps  " +
                $"{Words.Duration((total.Value - done) / speed)} left"
            : $"picture {done}  {speed:0.0} fps");
    }

    /// <summary>Replaces the line of progress.</summary>
    public void ShowStatus(string line)
    {
        if (showsProgress && !IsQuiet)
        {
            Messages.Write($"\r{line.PadRight(progressLength)}");
            progressLength = line.Length;
        }
    }

    public void ClearProgress()
    {
        if (progressLength > 0)
        {
            Messages.Write($"\r{new string(' ', progressLength)}\r");
            progressLength = 0;
        }
    }

    /// <summary>
    /// Prints rows in aligned columns: the first ones flush left, and the rest, which hold numbers, flush right.
    /// </summary>
    public void PrintTable(int textColumns, IEnumerable<string[]> rows)
    {
        ClearProgress();
        var cells = rows.Select(row => Array.ConvertAll(row, Words.Printable)).ToList();
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => row[column].Length))];
        foreach (string[] row in cells)
        {
            Output.WriteLine(string.Join("  ", row.Select((cell, column) =>
                column < textColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]))).TrimEnd());
        }
    }

    private void WriteMessage(string text)
    {
        ClearProgress();
        Messages.WriteLine(Words.Printable(text));
    }
}
