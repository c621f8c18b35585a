namespace ObjectCodec.Media;

/// <summary>Tells labels from the in-between values that anti-aliasing, resizing and lossy coding leave along edges.</summary>
internal static class FringeDetector
{
    private const int ManyFringes = 8;

    /// <summary>
    /// A fringe value has next to no interior. Real objects can be as thin, so it takes a majority of such values, or a
    /// black and white picture with nothing else in it.
    /// </summary>
    public static void Check(LabelMap labels, string path, int white)
    {
        var tally = new Dictionary<int, (int Area, int Interior)>();
        for (int y = 0; y < labels.Height; y++)
        {
            var row = labels.Row(y);
            var below = labels.Row(Math.Min(y + 1, labels.Height - 1));
            for (int x = 0, length; x < row.Length; x += length)
            {
                length = ObjectMasks.RunLength(row[x..]);
                var (area, interior) = tally.GetValueOrDefault(row[x]);
                int shared = y + 1 < labels.Height ? below.Slice(x, length).Count(row[x]) : 0;
                tally[row[x]] = (area + length, interior + Math.Max(shared - 1, 0));
            }
        }

        var solid = tally.Where(label => 4L * label.Value.Interior >= label.Value.Area).Select(label => label.Key).ToList();
        int fringes = tally.Count - solid.Count;
        bool isBlackAndWhite = solid.Count == 2 && solid.Contains(0) && solid.Contains(white);
        if ((fringes >= ManyFringes && fringes > solid.Count) || (fringes >= 2 && isBlackAndWhite))
        {
            throw Refusal(path, $"has {tally.Count} different values, {fringes} of them only along edges or scattered");
        }
    }

    public static InvalidInputException Refusal(string path, string finding) => new(
        $"{path} {finding}, so it looks anti-aliased or lossily compressed. Add --mask-threshold 128 to make one object of " +
        "its bright pixels, or --labels values if every value really is an object.");
}
