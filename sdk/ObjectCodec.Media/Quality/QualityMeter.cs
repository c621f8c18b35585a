using System.Numerics;
using System.Runtime.InteropServices;

namespace ObjectCodec.Media;

/// <summary>
/// Measures PSNR and SSIM over a video, whole and per object. SSIM uses windows of 8x8 pixels, 4 apart, and each counts for the
/// object at its centre. A chroma sample counts for the object at its top left pixel.
/// Colour that the reference makes fully transparent is left out: a chroma sample if all its pixels are, and a window if its
/// centre is. Other windows use their visible pixels alone. The alpha plane is compared everywhere.
/// </summary>
public sealed class QualityMeter
{
    private const int Window = 8;
    private const int WindowStep = 4;

    private readonly VideoFormat format;
    private readonly Totals whole = new();
    private readonly Dictionary<int, Totals> objects = [];

    /// <summary>Starts a measurement of pictures of one format.</summary>
    public QualityMeter(VideoFormat format) => this.format = format ?? throw new ArgumentNullException(nameof(format));

    /// <summary>The score of all that has been added.</summary>
    public QualityScore Whole => Score(whole);

    /// <summary>The score of each label that has been seen, by rising id.</summary>
    public IReadOnlyDictionary<int, QualityScore> Objects =>
        new SortedDictionary<int, QualityScore>(objects.ToDictionary(item => item.Key, item => Score(item.Value)));

    /// <summary>Compares one more picture.</summary>
    public void Add(Picture reference, Picture test, LabelMap? labels = null)
    {
        PictureChecks.Require(reference, format);
        PictureChecks.Require(test, format);
        reference.RequireInRange(nameof(reference));
        test.RequireInRange(nameof(test));
        if (labels is not null)
        {
            PictureChecks.Require(labels, format.Width, format.Height);
        }

        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            var alpha = format.HasAlpha && plane < format.ColorPlaneCount ? reference.Plane(format.ColorPlaneCount) : default;
            AddErrors(reference, test, plane, alpha, labels);
            if (plane == 0 || (format.Layout == PixelLayout.Rgb && plane < 3))
            {
                AddSimilarity(reference.Plane(plane), test.Plane(plane), alpha, labels);
            }
        }
    }

    private static long SquaredError(ReadOnlySpan<ushort> a, ReadOnlySpan<ushort> b)
    {
        long sum = 0;
        int at = 0;
        for (; Vector.IsHardwareAccelerated && at <= a.Length - Vector<ushort>.Count; at += Vector<ushort>.Count)
        {
            Vector.Widen((Vector<short>)(Vector.Create(a[at..]) - Vector.Create(b[at..])), out var low, out var high);
            sum += Vector.Sum((low * low) + (high * high));
        }

        for (; at < a.Length; at++)
        {
            sum += (a[at] - b[at]) * (a[at] - b[at]);
        }

        return sum;
    }

    private Totals TotalsOf(int id) => CollectionsMarshal.GetValueRefOrAddDefault(objects, id, out _) ??= new Totals();

    private void AddErrors(Picture reference, Picture test, int plane, ReadOnlySpan<ushort> alpha, LabelMap? labels)
    {
        int width = format.PlaneWidth(plane);
        int shiftX = width < format.Width ? 1 : 0, shiftY = format.PlaneHeight(plane) < format.Height ? 1 : 0;
        var visible = new bool[alpha.IsEmpty ? 0 : width];
        for (int y = 0; y < format.PlaneHeight(plane); y++)
        {
            FindVisible(alpha, y, shiftX, shiftY, visible);
            var ids = labels is null ? default : labels.Row(y << shiftY);
            for (int x = 0, length; x < width; x += length)
            {
                length = ids.IsEmpty ? width - x : (ObjectMasks.RunLength(ids[(x << shiftX)..]) + shiftX) >> shiftX;
                if (!alpha.IsEmpty)
                {
                    length = visible.AsSpan(x, length).IndexOf(!visible[x]) is > 0 and int change ? change : length;
                    if (!visible[x])
                    {
                        continue;
                    }
                }

                long error = SquaredError(reference.Row(plane, y).Slice(x, length), test.Row(plane, y).Slice(x, length));
                whole.AddError(plane, error, length);
                if (!ids.IsEmpty)
                {
                    TotalsOf(ids[x << shiftX]).AddError(plane, error, length);
                }
            }
        }
    }

    /// <summary>Marks the samples in a plane's row of which some pixel is not fully transparent.</summary>
    private void FindVisible(ReadOnlySpan<ushort> alpha, int y, int shiftX, int shiftY, Span<bool> visible)
    {
        int upper = (y << shiftY) * format.Width, lower = Math.Min((y << shiftY) + shiftY, format.Height - 1) * format.Width;
        for (int x = 0; x < visible.Length; x++)
        {
            int left = x << shiftX, right = Math.Min(left + shiftX, format.Width - 1);
            visible[x] = (alpha[upper + left] | alpha[upper + right] | alpha[lower + left] | alpha[lower + right]) != 0;
        }
    }

    private void AddSimilarity(
        ReadOnlySpan<ushort> reference, ReadOnlySpan<ushort> test, ReadOnlySpan<ushort> alpha, LabelMap? labels)
    {
        int across = Math.Min(Window, format.Width), down = Math.Min(Window, format.Height);
        double peak = (1 << format.BitDepth) - 1;
        double c1 = 0.01 * 0.01 * peak * peak, c2 = 0.03 * 0.03 * peak * peak;
        for (int top = 0; top + down <= format.Height; top += WindowStep)
        {
            for (int left = 0; left + across <= format.Width; left += WindowStep)
            {
                int centre = ((top + (down / 2)) * format.Width) + left + (across / 2);
                if (!alpha.IsEmpty && alpha[centre] == 0)
                {
                    continue;
                }

                double count = across * down;
                long sumA = 0, sumB = 0, squares = 0, products = 0;
                for (int y = top; y < top + down; y++)
                {
                    for (int at = (y * format.Width) + left, end = at + across; at < end; at++)
                    {
                        if (!alpha.IsEmpty && alpha[at] == 0)
                        {
                            count--;
                            continue;
                        }

                        int a = reference[at], b = test[at];
                        (sumA, sumB, squares, products) = (sumA + a, sumB + b, squares + (a * a) + (b * b), products + (a * b));
                    }
                }

                double cross = sumA / count * (sumB / count), energy = ((sumA * sumA) + (sumB * sumB)) / (count * count);
                double ssim = ((2 * cross) + c1) * ((2 * ((products / count) - cross)) + c2)
                    / ((energy + c1) * ((squares / count) - energy + c2));
                whole.AddWindow(ssim);
                if (labels is not null)
                {
                    TotalsOf(labels.Ids[centre]).AddWindow(ssim);
                }
            }
        }
    }

    private QualityScore Score(Totals totals)
    {
        double peak = (1 << format.BitDepth) - 1;
        double Psnr(Range planes) => 10 * Math.Log10(peak * peak * totals.Samples[planes].Sum() / totals.Errors[planes].Sum());
        double[] planes = [.. Enumerable.Range(0, format.PlaneCount).Select(plane => Psnr(plane..(plane + 1)))];

        // One exact plane, or one without samples, would make the weighted mean meaningless.
        bool isWeighted = format.Layout is not (PixelLayout.Rgb or PixelLayout.Gray) && planes.Take(3).All(double.IsFinite);
        double overall = isWeighted ? ((6 * planes[0]) + planes[1] + planes[2]) / 8 : Psnr(..format.ColorPlaneCount);
        return new QualityScore(totals.Samples[0], planes, overall, totals.Similarity / totals.Windows);
    }

    private sealed class Totals
    {
        public double[] Errors { get; } = new double[4];

        public long[] Samples { get; } = new long[4];

        public double Similarity { get; private set; }

        public long Windows { get; private set; }

        public void AddError(int plane, long error, int samples)
        {
            Errors[plane] += error;
            Samples[plane] += samples;
        }

        public void AddWindow(double ssim) => (Similarity, Windows) = (Similarity + ssim, Windows + 1);
    }
}
