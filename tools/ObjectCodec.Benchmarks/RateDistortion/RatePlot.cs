using ScottPlot;
using ScottPlot.TickGenerators;

namespace ObjectCodec.Benchmarks;

/// <summary>One clip's curves, of which the first is ours.</summary>
internal sealed record ClipCurves(string Clip, int Pictures, Curve[] Curves);

/// <summary>Draws a panel for each clip, with the rate on a logarithmic axis.</summary>
internal static class RatePlot
{
    private const int PanelWidth = 560, PanelHeight = 420;

    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly string[] Palette = ["#000000", "#999999", "#0072B2", "#56B4E9", "#009E73", "#D55E00", "#CC79A7"];

    public static void Save(List<ClipCurves> clips, string qualityName, string png)
    {
        int columns = Math.Min(2, clips.Count), rows = (clips.Count + 1) / 2;
        var sheet = new Multiplot();
        sheet.AddPlots(clips.Count);
        sheet.Layout = new ScottPlot.MultiplotLayouts.Grid(rows, columns);
        foreach (var (index, clip) in clips.Index())
        {
            Draw(sheet.GetPlot(index), clip, qualityName, withLegend: index == 0);
        }

        sheet.SavePng(png, columns * PanelWidth, rows * PanelHeight);
    }

    private static void Draw(Plot plot, ClipCurves clip, string qualityName, bool withLegend)
    {
        foreach (var (index, curve) in clip.Curves.Index().Reverse())
        {
            var line = plot.Add.Scatter(
                Array.ConvertAll(curve.Points, p => new Coordinates(Math.Log10((double)p.Bytes / clip.Pictures), p.Decibels)),
                Color.FromHex(Palette[index]));
            (line.LegendText, line.LineWidth) = (curve.Name, index == 0 ? 3 : 1.5f);
        }

        var ticks = new NumericManual();
        foreach (double bytes in Enumerable.Range(0, 8).SelectMany(
            power => Array.ConvertAll([1, 2, 5], digit => digit * Math.Pow(10, power))))
        {
            ticks.AddMajor(Math.Log10(bytes), bytes < 1000 ? $"{bytes}" : $"{bytes / 1000}k");
        }

        plot.Axes.Bottom.TickGenerator = ticks;
        plot.Title(clip.Clip);
        plot.XLabel("bytes per picture");
        plot.YLabel(qualityName);
        plot.ShowLegend(Alignment.LowerRight).IsVisible = withLegend;
    }
}
