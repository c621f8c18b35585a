using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>The levels of flat predictions: the mean of each plane inside the shape.</summary>
internal static class FlatLevels
{
    /// <summary>Enough samples, each way, for a level that is coded coarsely anyway.</summary>
    private const int Probes = 8;

    /// <summary>Measures an area given from the corner of the box.</summary>
    public static void Measure(SamplePlane[] source, ObjectShape shape, Box area, int levelShift, Span<int> levels)
    {
        area = area.Intersect(shape.Bounds.Offset(-shape.Box.X, -shape.Box.Y));
        Span<long> sums = stackalloc long[source.Length];
        int count = 0;
        for (int step = Math.Max(1, Math.Min(area.Width, area.Height) / Probes); count == 0 && step > 0; step /= 2)
        {
            for (int y = area.Y + (step / 2); y < area.Bottom; y += step)
            {
                for (int x = area.X + (step / 2); x < area.Right; x += step)
                {
                    for (int plane = 0; plane < source.Length && shape.Contains(shape.Box.X + x, shape.Box.Y + y); plane++)
                    {
                        sums[plane] += source[plane].Samples[x >> source[plane].ShiftX, y >> source[plane].ShiftY];
                        count += plane == 0 ? 1 : 0;
                    }
                }
            }
        }

        for (int plane = 0; plane < source.Length; plane++)
        {
            levels[plane] =
                Math.Min((int)((sums[plane] / count) + (1 << (levelShift - 1))) >> levelShift, Samples.Max >> levelShift);
        }
    }

    public static BlockMode Mode(in MotionProblem problem, Block block)
    {
        Span<int> levels = stackalloc int[problem.Source.Length];
        var area = new Box(block.X, block.Y, block.Size, block.Size);
        Measure(problem.Source, problem.Geometry.Shape, area, BlockMode.LevelShift, levels);
        return BlockMode.Flat(levels);
    }
}
