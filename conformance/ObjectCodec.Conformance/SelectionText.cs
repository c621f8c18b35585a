using System.Globalization;

namespace ObjectCodec.Conformance;

/// <summary>Reads the selections of the manifest.</summary>
internal static class SelectionText
{
    public static Selection Parse(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Chunk(2)
            .Aggregate(Selection.All, (selection, option) => option switch
        {
            ["--objects", var ids] => selection.WithObjects(ids.Split(',').Select(ObjectKey.Parse)),
            ["--frames", var range] => selection.WithFrames(Number(range.Split(':')[0]), Number(range.Split(':')[1])),
            [var axis and ("--spatial" or "--temporal" or "--quality"), var ceilings] =>
                ceilings.Split(',').Aggregate(selection, (so, ceiling) => WithCeiling(so, axis, ceiling.Split('='))),
            _ => throw new FormatException($"'{text}' is not a selection."),
        });

    private static Selection WithCeiling(Selection selection, string axis, string[] ceiling)
    {
        int? On(string option) => option == axis ? Number(ceiling[^1]) : null;
        return ceiling is [var id, _]
            ? selection.WithObjectLayers(ObjectKey.Parse(id), On("--spatial"), On("--temporal"), On("--quality"))
            : selection.WithLayers(On("--spatial"), On("--temporal"), On("--quality"));
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
