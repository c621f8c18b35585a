using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Training;

/// <summary>For each class of the loop filter, the products of its terms and the error, summed over one encode.</summary>
internal sealed unsafe class FilterStatistics
{
    /// <summary>The terms, and then the error.</summary>
    private const int Size = FilterTaps.Count + 1;

    /// <summary>Pictures nearer than this to their reference are mostly copies of samples that were filtered before.</summary>
    private const int LeastDistance = 8;

    private const int Stride = 32;

    private readonly double[] products = new double[EdgeClasses.Count * Size * Stride];

    public long Count { get; private set; }

    /// <summary>In squared limits, so that every quantiser counts alike.</summary>
    public double this[int kind, int row, int column] => products[(((kind * Size) + row) * Stride) + column];

    public void Add(PictureSyntax picture, int plane, SamplePlane unfiltered, Plane<short> source)
    {
        if (plane != 0 || (!picture.IsIntra && Math.Abs(picture.Distances[0]) < LeastDistance))
        {
            return;
        }

        var mask = picture.Support(plane).Mask(0);
        using var strip = new FilterStrip(picture, plane, unfiltered, 0);
        for (int y = 0; y < source.Height; y++)
        {
            if (y % FilterStrip.Side == 0)
            {
                strip.MoveTo(y);
                strip.Classify();
            }

            for (int x = 0; x < source.Width; x++)
            {
                if (mask[x, y] != 0)
                {
                    var around = strip.Samples.At(x, y % FilterStrip.Side);
                    AddSample(around, source[x, y], strip.Limits[x], strip.Classes[x / FilterStrip.Side]);
                }
            }
        }
    }

    private void AddSample(View<short> around, int wanted, int limit, int orientedClass)
    {
        var (kind, orientation) = Math.DivRem(orientedClass, EdgeClasses.Orientations);
        Span<double> terms = stackalloc double[Stride];
        int centre = *around.Origin;
        for (int pair = 0; pair < FilterTaps.Pairs; pair++)
        {
            int across = FilterTaps.Across[pair], down = FilterTaps.Down[pair];
            int one = around.Row(down)[across] - centre, other = around.Row(-down)[-across] - centre;
            terms[FilterTaps.TapOf(pair, orientation)] = Math.Clamp(one, -limit, limit) + Math.Clamp(other, -limit, limit);
            terms[FilterTaps.TapOf(FilterTaps.Pairs + pair, orientation)] = one + other;
        }

        terms[FilterTaps.Count] = wanted - centre;
        for (int row = 0; row < Size; row++)
        {
            var sums = products.AsSpan(((kind * Size) + row) * Stride, Stride);
            double factor = terms[row] / ((double)limit * limit);
            for (int column = 0; column < Size; column += Vector<double>.Count)
            {
                (new Vector<double>(sums[column..]) + (new Vector<double>(terms[column..]) * factor)).CopyTo(sums[column..]);
            }
        }

        Count++;
    }
}
