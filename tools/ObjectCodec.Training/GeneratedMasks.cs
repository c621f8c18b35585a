namespace ObjectCodec.Training;

/// <summary>What drawn masks seldom show: exact curves, long straight sides, the border, repeats, the whole canvas.</summary>
internal static class GeneratedMasks
{
    private const int Width = 480;
    private const int Height = 360;
    private const int Pictures = 33;

    private delegate bool Rule(int x, int y, int time);

    public static IEnumerable<IEnumerable<LabelMap>> Clips =>
    [
        Draw(Blob(seed: 1, radius: 110, sway: 0.01, speed: 0.7)),
        Draw(Blob(seed: 2, radius: 150, sway: 0.05, speed: 2.3)),
        Draw(Blob(seed: 3, radius: 90, sway: 0.15, speed: 4.6)),
        Draw(Blob(seed: 4, radius: 120, sway: 0, speed: 0.3)),
        Draw(Blob(seed: 5, radius: 50, sway: 0, speed: 0)),
        Draw(Blob(seed: 6, radius: 40, sway: 0, speed: 3), Blob(seed: 7, radius: 70, sway: 0, speed: -2)),
        Draw(Box(-40, 60, 200, 150, speed: 2), Box(300, 200, 120, 300, speed: -3), Box(100, 20, 90, 30, speed: 5)),
        Draw(Box(-10, -10, 90, 400, speed: 1), Box(-500, 290, 2000, 200, speed: 0),
            Blob(seed: 8, radius: 60, sway: 0.1, speed: 8)),
        Draw((_, _, _) => true),
    ];

    /// <summary>Later rules are in front.</summary>
    private static IEnumerable<LabelMap> Draw(params Rule[] rules) => Enumerable.Range(0, Pictures).Select(time =>
    {
        var map = new LabelMap(Width, Height);
        for (int id = 1; id <= rules.Length; id++)
        {
            for (int i = 0; i < Width * Height; i++)
            {
                map.Ids[i] = rules[id - 1](i % Width, i / Width, time) ? (ushort)id : map.Ids[i];
            }
        }

        return map;
    });

    private static Rule Box(int left, int top, int width, int height, int speed) => (x, y, time) =>
        (uint)(x - left - (speed * time)) < width + time && (uint)(y - top - (time / 2)) < height;

    private static Rule Blob(int seed, double radius, double sway, double speed)
    {
        var random = new Random(seed);
        var waves = Enumerable.Range(2, 10)
            .Select(order => (Order: order, Size: 0.25 * random.NextDouble() / order, Phase: 7 * random.NextDouble()))
            .ToArray();
        double reach = radius * waves.Sum(wave => wave.Size);
        return (x, y, time) =>
        {
            double dx = x - (Width / 2) - (speed * time), dy = y - (Height / 2),
                beyond = Math.Sqrt((dx * dx) + (dy * dy)) - radius;
            return Math.Abs(beyond) > reach ? beyond < 0 : beyond < radius * Ripple(Math.Atan2(dy, dx), time);
        };

        double Ripple(double angle, int time) =>
            waves.Sum(wave => wave.Size * Math.Sin((wave.Order * angle) + wave.Phase + (sway * time * (wave.Phase - 3.5))));
    }
}
