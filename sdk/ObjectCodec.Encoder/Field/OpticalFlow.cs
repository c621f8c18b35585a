using System.Numerics;

namespace ObjectCodec.Encoding;

/// <summary>The way, in pixels, from each pixel of one image to its match in another.</summary>
internal sealed class OpticalFlow(int width, int height)
{
    private const int SmallestSide = 2 * PatchSearch.Size;

    public FloatImage X { get; } = new(width, height);

    public FloatImage Y { get; } = new(width, height);

    public Vector2 this[int x, int y]
    {
        get => new(X[x, y], Y[x, y]);
        set => (X[x, y], Y[x, y]) = (value.X, value.Y);
    }

    /// <summary>
    /// Finds the flow from coarse to fine: patches catch large motion, and a variational pass makes it dense and smooth.
    /// </summary>
    public static OpticalFlow Between(FloatImage image, FloatImage other)
    {
        var start = Math.Min(image.Width, image.Height) < 2 * SmallestSide
            ? new OpticalFlow(image.Width, image.Height)
            : Between(image.Halved(), other.Halved()).Doubled(image.Width, image.Height);
        var flow = new PatchSearch(image, other).Improve(start);
        FlowSmoother.Refine(image, other, flow);
        return flow;
    }

    private OpticalFlow Doubled(int fullWidth, int fullHeight)
    {
        var doubled = new OpticalFlow(fullWidth, fullHeight);
        for (int y = 0; y < fullHeight; y++)
        {
            for (int x = 0; x < fullWidth; x++)
            {
                doubled[x, y] = 2 * this[x / 2, y / 2];
            }
        }

        return doubled;
    }
}
