using ObjectCodec.Core;

namespace ObjectCodec.Training;

/// <summary>Writes initial weights in the form that the specification and <see cref="SpecTable"/> use.</summary>
internal static class WeightTable
{
    private const int PerLine = 16;
    private const int Scale = 1 << ContextModel.TableFractionBits;

    public static void Write(string folder, string name, float[] logOdds)
    {
        var rows = logOdds.Select(weight => (int)MathF.Round(weight * Scale)).Chunk(PerLine).Select(row => string.Join(' ', row));
        string title = $"# The {logOdds.Length} initial weights of {name}, as log-odds in {Scale}ths, {PerLine} to a line.";
        string path = Path.Combine(folder, name + ".txt"), partial = path + ".partial";
        File.WriteAllText(partial, string.Join('\n', rows.Prepend(title)) + "\n");
        File.Move(partial, path, overwrite: true);
    }
}
