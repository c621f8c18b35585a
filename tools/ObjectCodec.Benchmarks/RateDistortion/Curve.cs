namespace ObjectCodec.Benchmarks;

/// <summary>One encoding's size and quality.</summary>
internal readonly record struct RatePoint(long Bytes, double Decibels);

/// <summary>One codec's points on one clip.</summary>
internal sealed record Curve(string Name, RatePoint[] Points)
{
    private const double LeastOverlap = 3;
    private const int Steps = 100;

    /// <summary>
    /// The mean change in bytes from an anchor at equal quality, in percent; null if the curves share less than 3 dB.
    /// </summary>
    public double? BdRate(Curve anchor)
    {
        double low = Math.Max(Points.Min(p => p.Decibels), anchor.Points.Min(p => p.Decibels));
        double high = Math.Min(Points.Max(p => p.Decibels), anchor.Points.Max(p => p.Decibels));
        var qualities = Enumerable.Range(0, Steps).Select(i => double.Lerp(low, high, i / (Steps - 1.0)));
        return high - low < LeastOverlap ? null : 100 * (Math.Exp(qualities.Average(q => LogBytes(q) - anchor.LogBytes(q))) - 1);
    }

    public Curve Plus(long bytes) => this with { Points = [.. Points.Select(p => p with { Bytes = p.Bytes + bytes })] };

    private double LogBytes(double decibels)
    {
        var sorted = Points.OrderBy(p => p.Decibels).DistinctBy(p => p.Decibels).ToList();
        int above = Math.Clamp(sorted.Count(p => p.Decibels < decibels), 1, sorted.Count - 1);
        var (a, b) = (sorted[above - 1], sorted[above]);
        return double.Lerp(Math.Log(a.Bytes), Math.Log(b.Bytes), (decibels - a.Decibels) / (b.Decibels - a.Decibels));
    }
}
