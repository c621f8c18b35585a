using ObjectCodec.Core;

namespace ObjectCodec.Training;

/// <summary>Fits the loop filter's taps to each class by least squares.</summary>
internal static class FilterFit
{
    private const int Taps = FilterTaps.Count;

    /// <summary>The fitted filter is that of strength 5, which leaves room above it.</summary>
    private const double Scale = (1 << LoopFilter.StrengthBits) / 5.0;

    /// <summary>Draws the taps of rare classes to 0; about as much as this many samples would weigh.</summary>
    private const double Ridge = 300;

    /// <summary>The most that a class may change any sample by, so that decoders can add up in 16 bits.</summary>
    private const int MaxChange = 32000;

    /// <summary>The table, and the share of the squared error that it removes.</summary>
    public static (int[] Table, double Gain) Run(List<FilterStatistics> encodes, double balance)
    {
        double[] weights = [.. encodes.Select(Weight)];
        var table = new List<int>();
        double error = 0, removed = 0;
        for (int kind = 0; kind < EdgeClasses.Count; kind++)
        {
            double Sum(int row, int column) => encodes.Select((encode, at) => weights[at] * encode[kind, row, column]).Sum();
            double[] taps;
            double ridge = Ridge;
            do
            {
                taps = Solve(Sum, ridge);
                ridge *= 2;
            }
            while (LargestChange(taps) * Scale > MaxChange);

            table.AddRange(taps.Select(tap => (int)Math.Round(tap * Scale * (1 << FilterTaps.FractionBits))));
            error += Sum(Taps, Taps);
            double Weighed(int row) => taps.Select((tap, column) => tap * Sum(row, column)).Sum();
            removed += (2 * Weighed(Taps)) - taps.Select((tap, row) => tap * Weighed(row)).Sum();
        }

        return ([.. table], removed / error);

        // Each encode's error counts as its own share, as it does in decibels.
        double Weight(FilterStatistics encode)
        {
            double meanError = Enumerable.Range(0, EdgeClasses.Count).Sum(kind => encode[kind, Taps, Taps]) / encode.Count;
            return Math.Pow(encodes.Average(other => other.Count) / encode.Count, balance) * 0.2 / Math.Max(meanError, 0.03);
        }
    }

    private static double LargestChange(double[] taps) => taps
        .Select((tap, term) => Math.Abs(tap) * 2 * (term < FilterTaps.Pairs ? FilterStrip.MaxLimit : Samples.Max - Samples.Min))
        .Sum();

    /// <summary>Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting.</summary>
    private static double[] Solve(Func<int, int, double> sum, double ridge)
    {
        double[][] rows = [.. Enumerable.Range(0, Taps).Select(
            row => Enumerable.Range(0, Taps + 1).Select(column => sum(row, column) + (row == column ? ridge : 0)).ToArray())];
        for (int pivot = 0; pivot < Taps; pivot++)
        {
            foreach (double[] row in rows.Where(row => row != rows[pivot]))
            {
                double factor = row[pivot] / rows[pivot][pivot];
                for (int column = pivot; column <= Taps; column++)
                {
                    row[column] -= factor * rows[pivot][column];
                }
            }
        }

        return [.. rows.Select((row, at) => row[Taps] / row[at])];
    }
}
