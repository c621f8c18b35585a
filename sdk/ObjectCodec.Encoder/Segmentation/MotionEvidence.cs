using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>What one neighbouring picture says about a picture's motion.</summary>
internal sealed class MotionEvidence
{
    private const int MaxSamples = 1000;

    // In pixels and 8-bit steps: the least distance from the flow, and the extra error, at which a model has failed.
    private const float FlowTolerance = 0.4f;
    private const float ErrorTolerance = 3;

    // No camera's motion is quite affine, and the faster it is, the further off.
    private const float RelativeTolerance = 0.08f;

    // The mean error above which even the flow explains nothing.
    private const float CutError = 14;

    private readonly FloatImage image, other, flowError;

    public MotionEvidence(MotionFrame frame, MotionFrame neighbor)
    {
        (image, other) = (frame.Luma, neighbor.Luma);
        Flow = OpticalFlow.Between(image, other);
        flowError = new FloatImage(image.Width, image.Height);
        double total = 0;
        for (int y = 0; y < image.Height; y++)
        {
            for (int x = 0; x < image.Width; x++)
            {
                total += flowError[x, y] = Error(x, y, Flow[x, y]);
            }
        }

        IsCut = total > CutError * flowError.Values.Length;
    }

    public OpticalFlow Flow { get; }

    /// <summary>Whether the two pictures belong to different shots.</summary>
    public bool IsCut { get; }

    /// <summary>The affine motion of some pixels, given by their places in the picture, and how far most lie from it.</summary>
    public (MotionModel Model, float Spread) Fit(List<int> support)
    {
        var samples = new (Vector2, Vector2)[Math.Min(support.Count, MaxSamples)];
        for (int i = 0; i < samples.Length; i++)
        {
            var (y, x) = Math.DivRem(support[(int)((long)i * support.Count / samples.Length)], image.Width);
            samples[i] = (new Vector2(x, y), Flow[x, y]);
        }

        return MotionModel.Fit(samples);
    }

    /// <summary>
    /// How badly a model fails at each pixel of a box, from 0 to 1. It fails fully where it both departs from the flow and
    /// predicts worse than the flow, since flow alone is a guess in flat areas. Nothing counts against a match outside the
    /// picture.
    /// </summary>
    public FloatImage Failure(MotionModel model, float spread, Box box)
    {
        FloatImage failure = new(box.Width, box.Height), excess = new(box.Width, box.Height);
        for (int y = box.Y, at = 0; y < box.Bottom; y++)
        {
            for (int x = box.X; x < box.Right; x++, at++)
            {
                var vector = model.At(new Vector2(x, y));
                if (other.Contains(x + vector.X, y + vector.Y))
                {
                    float tolerance = FlowTolerance + (3 * spread) + (RelativeTolerance * MotionModel.Length(vector));
                    failure.Values[at] = Math.Clamp((MotionModel.Length(Flow[x, y] - vector) / tolerance) - 0.5f, 0, 1);
                    excess.Values[at] = Error(x, y, vector) - flowError[x, y];
                }
            }
        }

        excess.Blur();
        for (int at = 0; at < failure.Values.Length; at++)
        {
            failure.Values[at] *= 0.4f + (0.6f * Math.Clamp(excess.Values[at] / ErrorTolerance, 0, 1));
        }

        return failure;
    }

    private float Error(int x, int y, Vector2 vector) => Math.Abs(other.Sample(x + vector.X, y + vector.Y) - image[x, y]);
}
