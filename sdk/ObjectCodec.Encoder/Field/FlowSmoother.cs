using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Encoding;

/// <summary>
/// Horn and Schunck's iteration with robust weights: a vector moves toward its neighbours' mean and then along the gradient
/// until brightness is kept. Neighbours across a motion edge count little, so regions stay homogeneous and apart.
/// </summary>
internal static class FlowSmoother
{
    private const int Iterations = 12;
    private const float Smoothness = 6;
    private const float BrightnessNoise = 2;
    private const float FlowNoise = 0.1f;

    public static void Refine(FloatImage image, FloatImage other, OpticalFlow flow)
    {
        // A border of one lets every pixel have four neighbours. Each lane works alone, so the vector width does not matter.
        int stride = image.Width + 2, length = (stride * (image.Height + 2)) + Vector<float>.Count + 1;
        var (across, down, constant) = Linearize(image, other, flow, length);
        float[] u = Bordered(flow.X, length), v = Bordered(flow.Y, length), nextU = new float[length], nextV = new float[length];
        float[] right = new float[length], below = new float[length];
        for (int y = 0; y < image.Height; y++)
        {
            for (int x = 0, at = ((y + 1) * stride) + 1; x < image.Width; x++, at++)
            {
                right[at] = x + 1 < image.Width ? Bond(u[at + 1] - u[at], v[at + 1] - v[at]) : 0;
                below[at] = y + 1 < image.Height ? Bond(u[at + stride] - u[at], v[at + stride] - v[at]) : 0;
            }
        }

        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            for (int at = stride; at < stride * (image.Height + 1); at += Vector<float>.Count)
            {
                Vector<float> east = new(right, at), west = new(right, at - 1), south = new(below, at),
                    north = new(below, at - stride);

                // A vector's bond with itself stops a chequerboard from oscillating.
                var own = Vector<float>.One + ((east + west + south + north) * 0.125f);
                var total = own + east + west + south + north;
                Vector<float> meanU = Mean(u), meanV = Mean(v), gx = new(across, at), gy = new(down, at);
                var step = ((gx * meanU) + (gy * meanV) + new Vector<float>(constant, at)) / (total + (gx * gx) + (gy * gy));
                (meanU - (gx * step)).CopyTo(nextU, at);
                (meanV - (gy * step)).CopyTo(nextV, at);

                [MethodImpl(MethodImplOptions.AggressiveInlining)]
                Vector<float> Mean(float[] f) => ((own * new Vector<float>(f, at)) + (east * new Vector<float>(f, at + 1))
                    + (west * new Vector<float>(f, at - 1)) + (south * new Vector<float>(f, at + stride))
                    + (north * new Vector<float>(f, at - stride))) / total;
            }

            (u, v, nextU, nextV) = (nextU, nextV, u, v);
        }

        for (int y = 0; y < image.Height; y++)
        {
            u.AsSpan(((y + 1) * stride) + 1, image.Width).CopyTo(flow.X.Row(y));
            v.AsSpan(((y + 1) * stride) + 1, image.Width).CopyTo(flow.Y.Row(y));
        }
    }

    private static float Bond(float du, float dv) => Smoothness / MathF.Sqrt((du * du) + (dv * dv) + (FlowNoise * FlowNoise));

    private static float[] Bordered(FloatImage component, int length)
    {
        var values = new float[length];
        for (int y = 0; y < component.Height; y++)
        {
            component.Row(y).CopyTo(values.AsSpan(((y + 1) * (component.Width + 2)) + 1));
        }

        return values;
    }

    /// <summary>The weighted brightness error as Across * u + Down * v + Constant; 0 where the match leaves the image.</summary>
    private static (float[] Across, float[] Down, float[] Constant) Linearize(
        FloatImage image, FloatImage other, OpticalFlow flow, int length)
    {
        float[] across = new float[length], down = new float[length], constant = new float[length],
            padded = image.Padded(1).Values;
        for (int y = 0, stride = image.Width + 2; y < image.Height; y++)
        {
            for (int x = 0, at = ((y + 1) * stride) + 1; x < image.Width; x++, at++)
            {
                float u = flow.X[x, y], v = flow.Y[x, y];
                if (other.Contains(x + u, y + v))
                {
                    float error = other.Sample(x + u, y + v) - padded[at];
                    float weight = 1 / MathF.Sqrt(MathF.Abs(error) + BrightnessNoise);
                    across[at] = weight * (padded[at + 1] - padded[at - 1]) / 2;
                    down[at] = weight * (padded[at + stride] - padded[at - stride]) / 2;
                    constant[at] = (weight * error) - (across[at] * u) - (down[at] * v);
                }
            }
        }

        return (across, down, constant);
    }
}
