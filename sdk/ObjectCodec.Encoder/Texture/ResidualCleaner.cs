using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Haridasan and Baras's cleaning of a residual: mark what is large against the quantiser step, drop marks too thin to
/// survive an opening, smooth the marks, and give them their grey levels back.
/// </summary>
internal static class ResidualCleaner
{
    /// <summary>New planes to code in place of the source: the prediction plus the cleaned residual.</summary>
    public static SamplePlane[] Clean(SamplePlane[] source, DecodedObject predicted) => [.. source.Select((plane, index) =>
    {
        int threshold = Quantiser.Step(predicted.Syntax.StepIndices[index]) / (32 * 8);
        return plane with { Samples = Clean(plane.Samples, predicted.Planes[index].Samples, threshold) };
    })];

    public static Plane<short> Clean(Plane<short> source, Plane<short> prediction, int threshold)
    {
        using var marked = Map(source, (x, y) => Math.Abs(source[x, y] - prediction[x, y]) > threshold ? 1 : 0);
        using var eroded = Map(source, (x, y) => Square(marked, x, y, 1) == 4 ? 1 : 0);
        using var opened = Map(source, (x, y) => Square(eroded, x, y, -1) > 0 ? 1 : 0);
        using var spread = Map(source, (x, y) => Square(opened, x, y, 1));
        return Map(source, (x, y) => prediction[x, y] + ((source[x, y] - prediction[x, y]) * Math.Min(Square(spread, x, y, -1), 4) / 4));
    }

    /// <summary>The sum over the 2x2 square that reaches from a sample in one diagonal direction.</summary>
    private static int Square(Plane<short> plane, int x, int y, int direction) =>
        plane[x, y] + plane.Clamped(x + direction, y) + plane.Clamped(x, y + direction) + plane.Clamped(x + direction, y + direction);

    private static Plane<short> Map(Plane<short> size, Func<int, int, int> value)
    {
        var result = new Plane<short>(size.Width, size.Height);
        for (int y = 0; y < size.Height; y++)
        {
            for (int x = 0; x < size.Width; x++)
            {
                result[x, y] = (short)value(x, y);
            }
        }

        return result;
    }
}
