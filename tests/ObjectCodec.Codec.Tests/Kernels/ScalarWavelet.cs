namespace ObjectCodec.Codec.Tests.Kernels;

/// <summary>One level of the shape-adaptive transform, in place and interleaved. It throws if a value passes 32 bits.</summary>
internal static class ScalarWavelet
{
    public static Grid Analyse(Grid samples, Grid mask, bool reversible) => Run(samples, mask, reversible, inverse: false);

    public static Grid Synthesise(Grid bands, Grid mask, bool reversible) => Run(bands, mask, reversible, inverse: true);

    private static Grid Run(Grid input, Grid mask, bool reversible, bool inverse)
    {
        var values = input.Inside(mask);
        var steps = new[] { (X: 1, Y: 0), (X: 0, Y: 1) }.SelectMany(
            way => Enumerable.Range(1, reversible ? 2 : 4).Select(step => (way.X, way.Y, step)));
        foreach (var (dx, dy, step) in inverse ? steps.Reverse() : steps)
        {
            values.ForEach((x, y) =>
            {
                bool before = mask.Has(x - dx, y - dy), after = mask.Has(x + dx, y + dy);
                if (((x * dx) + (y * dy)) % 2 == step % 2 && mask.Has(x, y) && (before || after))
                {
                    int first = before ? -1 : 1, second = after ? 1 : -1;
                    int sum = checked(values[x + (first * dx), y + (first * dy)] + values[x + (second * dx), y + (second * dy)]);
                    values[x, y] = Lift(values[x, y], sum, reversible, step, inverse ? -1 : 1);
                }
            });
        }

        return values;
    }

    private static int Lift(int v, int n, bool reversible, int step, int sign) => checked((reversible, step) switch
    {
        (true, 1) => v - (sign * (n >> 1)),
        (true, _) => v + (sign * ((n + 2) >> 2)),
        (_, 1) => v - (sign * (n + (n >> 1))),
        (_, 2) => sign > 0 ? (((v - (n >> 4)) * 3277) + 2048) >> 12 : v + (((4 * v) + n + 4) >> 4),
        (_, 3) => v + (sign * n),
        _ => v + (sign * (((3 * n) + 4) >> 3)),
    });
}
