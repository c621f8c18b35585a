using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Chooses a plane's loop filter and its strength, by least squares on a sample of its strips.</summary>
internal readonly unsafe struct FilterFitter(
    PictureSyntax picture, int plane, int reduction, Plane<short> source, SamplePlane unfiltered)
{
    /// <summary>The least gain, as a share of the error, that is worth the decoder's time.</summary>
    private const double LeastGain = 0.01;

    /// <summary>The least gain in squared limits, which pays for the strength's bits.</summary>
    private const double Price = 2;

    /// <summary>Errors are measured in 32nds of the local limit, which also weighs each region as its quantiser does.</summary>
    private const int Unit = 32;

    public LoopFilter Choose(bool thorough)
    {
        const int MiddleReach = 2;
        int skip = Math.Clamp((int)(unfiltered.Box.Area / (thorough ? 40_000 : 10_000)), 1, 23) | 1;
        var (best, flattening) = (Fit(LoopFilter.Trained, skip), Fit(MiddleReach, skip));

        // Only graphics come near, so camera footage is spared the other reaches.
        for (int kind = 1; kind <= LoopFilter.LastKind && flattening.Gain > Math.Max(best.Gain / 2, 0); kind++)
        {
            var rival = kind == MiddleReach ? flattening : Fit(kind, skip);
            best = rival.Gain > best.Gain ? rival : best;
        }

        return best.Gain > 0 ? best.Filter : default;
    }

    /// <summary>Held to a size whose squares fit 32-bit lanes over the widest row.</summary>
    private static Vector<short> Scaled(Vector<short> value, Vector<short> scale) =>
        Vector.Clamp(Rows.MultiplyRound(value, scale), new Vector<short>(-511), new Vector<short>(511));

    private static Vector<int> Products(Vector<short> a, Vector<short> b) =>
        (Vector.WidenLower(a) * Vector.WidenLower(b)) + (Vector.WidenUpper(a) * Vector.WidenUpper(b));

    private static long Sum(Vector<int> values) => Vector.Sum(Vector.WidenLower(values) + Vector.WidenUpper(values));

    private (LoopFilter Filter, double Gain) Fit(int kind, int skip)
    {
        var (samples, mask) = (unfiltered.Samples, picture.Support(plane).Mask(reduction));
        int first = Math.Min(skip / 2, (samples.Height - 1) / FilterStrip.Side);
        using var strip = new FilterStrip(picture, plane, unfiltered, reduction);
        using var scales = new Plane<short>(samples.Width, 1).Clear();
        long agreement = 0, change = 0, error = 0;
        for (int top = first * FilterStrip.Side; top < samples.Height; top += skip * FilterStrip.Side)
        {
            strip.MoveTo(top);
            var changes = strip.Changes(kind, mask);
            for (int x = 0; x < samples.Width; x += FilterStrip.Side)
            {
                short scale = (short)Math.Min((Unit << 15) / strip.Limits[x], short.MaxValue);
                scales.Span(0).Slice(x, Math.Min(FilterStrip.Side, samples.Width - x)).Fill(scale);
            }

            for (int y = top; y < Math.Min(top + FilterStrip.Side, samples.Height); y++)
            {
                Vector<int> agreements = default, changeSquares = default, errorSquares = default;
                for (int x = 0; x < samples.Width; x += Vector<short>.Count)
                {
                    var scale = Vector.Load(scales.Origin + x) & Rows.LoadMask(mask.Row(y) + x);
                    var offered = Scaled(Vector.Load(changes.Row(y - top) + x), scale);
                    var wanted = Scaled(Vector.Load(source.Row(y) + x) - Vector.Load(samples.Row(y) + x), scale);
                    agreements += Products(offered, wanted);
                    changeSquares += Products(offered, offered);
                    errorSquares += Products(wanted, wanted);
                }

                agreement += Sum(agreements);
                change += Sum(changeSquares);
                error += Sum(errorSquares);
            }
        }

        const double Full = 1 << LoopFilter.StrengthBits;
        int strength = (int)Math.Clamp(Math.Round(Full * agreement / Math.Max(change, 1)), 0, LoopFilter.MaxStrength);
        double share = strength / Full, gain = (2 * share * agreement) - (share * share * change);
        return (new(strength, kind), gain - (LeastGain * error) - (Price * Unit * Unit / skip));
    }
}
