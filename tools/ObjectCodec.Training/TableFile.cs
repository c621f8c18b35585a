using ObjectCodec.Core;

namespace ObjectCodec.Training;

/// <summary>Writes tables in the form that the specification and <see cref="SpecTable"/> use.</summary>
internal static class TableFile
{
    public static void WriteWeights(string folder, string name, float[] logOdds)
    {
        const int PerLine = 16, Scale = 1 << ContextModel.TableFractionBits;
        string title = $"The {logOdds.Length} initial weights of {name}, as log-odds in {Scale}ths, {PerLine} to a line.";
        Write(folder, name, title, logOdds.Select(weight => (int)MathF.Round(weight * Scale)), PerLine);
    }

    public static void WriteFilter(string folder, int[] taps)
    {
        string title = $"The loop filter's {FilterTaps.Count} taps in {1 << FilterTaps.FractionBits}ths, "
            + $"a line for each of {EdgeClasses.Count} classes.";
        Write(folder, FilterTaps.TableName, title, taps, FilterTaps.Count);
    }

    private static void Write(string folder, string name, string title, IEnumerable<int> values, int perLine)
    {
        var rows = values.Chunk(perLine).Select(row => string.Join(' ', row));
        string path = Path.Combine(folder, name + ".txt"), partial = path + ".partial";
        File.WriteAllText(partial, string.Join('\n', rows.Prepend("# " + title)) + "\n");
        File.Move(partial, path, overwrite: true);
    }
}
