using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>The luma of a picture and its references, and what a prediction of it costs in each cell.</summary>
internal sealed class FieldScene
{
    private const int CellArea = FieldGrid.CellSize * FieldGrid.CellSize;
    private const float VectorUnit = 1f / (1 << MotionVector.FractionBits);

    // Keeps the vectors of flat cells near where they are.
    private const float Damping = CellArea * 0.5f;

    private readonly SamplePlane source;
    private readonly ReferencePicture[] references;

    // The error, in 8-bit steps, below which cost grows with its square, and above which in proportion, since texture will mend
    // it.
    private readonly float noise;

    /// <param name="geometry">The picture's shape and affine motion.</param>
    /// <param name="source">Its luma at full size.</param>
    /// <param name="references">Its references at full size.</param>
    /// <param name="lambda">The cost of a bit, in absolute 8-bit luma errors.</param>
    /// <param name="keepsHidden">See <see cref="LocalMotion.KeepsHidden"/>.</param>
    public FieldScene(
        PictureGeometry geometry, SamplePlane source, ReferencePicture[] references, double lambda, bool keepsHidden = false)
    {
        (Geometry, this.source, this.references, noise) = (geometry, source, references, (float)Math.Max(1, lambda / 2));
        Grid = new FieldGrid(geometry.Shape, keepsHidden);
        Image = FloatImage.Of(source.Samples);
        Flows = [.. Enumerable.Range(0, references.Length).Select(Flow)];
    }

    public PictureGeometry Geometry { get; }

    public FieldGrid Grid { get; }

    /// <summary>
    /// The optical flow that the affine motion leaves toward each reference, subsampled, and weighted by texture.
    /// </summary>
    public CellError[][] Flows { get; }

    private FloatImage Image { get; }

    public FloatImage Warp(int reference, (int[] X, int[] Y) cellVectors)
    {
        using var field = FieldMotion.Displacements(Grid, Geometry.Models[reference], cellVectors);
        using var samples = new Plane<short>(source.Box.Width, source.Box.Height);
        Warper.Warp(references[reference].Planes[0], field, source with { Samples = samples });
        return FloatImage.Of(samples);
    }

    /// <summary>Blends two predictions with the second's share given per cell.</summary>
    public FloatImage Blend(FloatImage first, FloatImage second, float[] shares)
    {
        var blend = new FloatImage(Image.Width, Image.Height);
        for (int y = 0, at = 0; y < blend.Height; y++)
        {
            for (int x = 0; x < blend.Width; x++, at++)
            {
                blend.Values[at] = first.Values[at] + (shares[Grid.CellAt(x, y)] * (second.Values[at] - first.Values[at]));
            }
        }

        return blend;
    }

    /// <summary>Each cell's cost, which is near its sum of absolute errors.</summary>
    public float[] Costs(FloatImage prediction)
    {
        var costs = new float[Grid.Count];
        for (int y = 0, at = 0; y < Image.Height; y++)
        {
            for (int x = 0; x < Image.Width; x++, at++)
            {
                float error = Inside(x, y) ? prediction.Values[at] - Image.Values[at] : 0;
                costs[Grid.CellAt(x, y)] += error * error;
            }
        }

        for (int cell = 0; cell < costs.Length; cell++)
        {
            costs[cell] = CellArea * MathF.Sqrt((costs[cell] / CellArea) + (noise * noise));
        }

        return costs;
    }

    /// <summary>How each cell's cost changes with its vector toward one reference.</summary>
    /// <param name="prediction">The whole prediction.</param>
    /// <param name="warped">That reference's part in it.</param>
    /// <param name="share">That reference's share in each cell.</param>
    /// <param name="vectors">The present vectors.</param>
    public CellError[] Linearize(FloatImage prediction, FloatImage warped, Func<int, float> share, (int[] X, int[] Y) vectors)
    {
        float[] costs = Costs(prediction), padded = warped.Padded(1).Values;
        var errors = new CellError[Grid.Count];
        for (int cell = 0, stride = Image.Width + 2; cell < errors.Length; cell++)
        {
            int left = cell % Grid.Columns * FieldGrid.CellSize, top = cell / Grid.Columns * FieldGrid.CellSize;
            int right = Math.Min(left + FieldGrid.CellSize, Image.Width),
                bottom = Math.Min(top + FieldGrid.CellSize, Image.Height);
            float xx = Damping, xy = 0, yy = Damping, xe = 0, ye = 0, half = share(cell) / 2;
            for (int y = top; y < bottom; y++)
            {
                for (int x = left, at = ((y + 1) * stride) + left + 1; x < right; x++, at++)
                {
                    if (Inside(x, y))
                    {
                        float gx = half * (padded[at + 1] - padded[at - 1]),
                            gy = half * (padded[at + stride] - padded[at - stride]);
                        float error = prediction[x, y] - Image[x, y];
                        (xx, xy, yy, xe, ye) =
                            (xx + (gx * gx), xy + (gx * gy), yy + (gy * gy), xe + (gx * error), ye + (gy * error));
                    }
                }
            }

            // The cost's derivative by the sum of squared errors.
            float weight = CellArea / (2 * costs[cell]);
            errors[cell] = new CellError(
                new Vector2(vectors.X[cell], vectors.Y[cell]) * VectorUnit, xx * weight, xy * weight, yy * weight,
                new Vector2(xe, ye) * weight);
        }

        return errors;
    }

    private CellError[] Flow(int reference)
    {
        FloatImage warped = Warp(reference, (new int[Grid.Count], new int[Grid.Count])), image = new(Image.Width, Image.Height);
        for (int y = 0; y < image.Height; y++)
        {
            for (int x = 0; x < image.Width; x++)
            {
                image[x, y] = Inside(x, y) ? Image[x, y] : warped[x, y];
            }
        }

        var flow = OpticalFlow.Between(image, warped);
        var (across, down) = (new int[Grid.Count], new int[Grid.Count]);
        for (int cell = 0; cell < Grid.Count; cell++)
        {
            float x = (cell % Grid.Columns * FieldGrid.CellSize) + 1.5f, y = (cell / Grid.Columns * FieldGrid.CellSize) + 1.5f;
            (across[cell], down[cell]) = (ToUnits(flow.X.Sample(x, y)), ToUnits(flow.Y.Sample(x, y)));
        }

        // Where the flow itself predicts badly, as in uncovered areas, it earns little weight.
        var followed = Warp(reference, (across, down));
        return Linearize(followed, followed, _ => 1, (across, down));

        static int ToUnits(float pixels) =>
            (int)Math.Clamp(MathF.Round(pixels / VectorUnit), -MotionVector.Limit, MotionVector.Limit);
    }

    private bool Inside(int x, int y) => Geometry.Shape.Mask is not { } mask || mask[x, y] != 0;
}
