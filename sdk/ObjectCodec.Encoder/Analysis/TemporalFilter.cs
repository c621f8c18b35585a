using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Averages a much-referenced picture with its neighbours along the motion, wherever they differ by less than the quantiser
/// would keep. Bits then go to what the pictures share, and not to one picture's noise.
/// </summary>
internal sealed unsafe class TemporalFilter(EncoderPicture picture, float step, float strength)
{
    private const int Cell = 8;

    /// <summary>A well-matched neighbour's weight against the picture's own, per doubling of how often the picture is reused.</summary>
    private const float Strength = 0.25f;

    /// <summary>A picture that comes back less often than this in others is best left as it is.</summary>
    private const float LeastWeight = 2.5f;

    /// <summary>The difference, in quantiser steps, at which a neighbour has half its weight.</summary>
    private const float Tolerance = 0.35f;

    /// <summary>What a quarter pixel of distance from the coarse motion costs, in SAD.</summary>
    private const float Drag = 4;

    private readonly SamplePlane[] source = picture.Source.Planes;
    private readonly ObjectShape shape = picture.Source.Shape;

    /// <summary>New planes to code in place of the source; null if filtering would not pay.</summary>
    public static SamplePlane[]? Apply(EncoderPicture picture, EncoderPicture[] neighbours, float step, float weight) =>
        neighbours.Length == 0 || weight < LeastWeight
            ? null
            : new TemporalFilter(picture, step, Strength * MathF.Log2(weight)).Apply(neighbours);

    private SamplePlane[] Apply(EncoderPicture[] neighbours)
    {
        var aligned = new SamplePlane[neighbours.Length][];
        JobGraph.For(neighbours.Length, index => aligned[index] = Align(neighbours[index]));
        var filtered = Array.ConvertAll(source, plane => plane with { Samples = plane.Samples.Clone() });
        int colours = picture.Syntax.Setup.Format.ColorPlaneCount;
        JobGraph.For(colours, plane =>
            Blend(source[plane].Samples, Array.ConvertAll(aligned, planes => planes[plane].Samples), filtered[plane].Samples));
        Array.ForEach(aligned, planes => Array.ForEach(planes, plane => plane.Samples.Dispose()));
        return filtered;
    }

    private static Vector<float> Difference(short* a, short* b) =>
        Vector.ConvertToSingle(Vector.WidenLower(Vector.Load(a) - Vector.Load(b)));

    private SamplePlane[] Align(EncoderPicture neighbour)
    {
        var geometry = new PictureGeometry(shape, [default], [picture.Position - neighbour.Position]);
        using var coarse = CoarseMotion.Find(picture.Pyramid!, neighbour.Pyramid!);
        using var reference = new SearchReference(neighbour.Source.Planes[0]);
        using var motion = new BlockMotion(geometry, source.Length);
        using var buffers = new Plane<byte>(2 * Cell, 4 * Cell);
        for (int y = 0; y < shape.Box.Height; y += 2 * Cell)
        {
            for (int x = 0; x < shape.Box.Width; x += 2 * Cell)
            {
                var block = new Block(x, y, CoarseMotion.CellLog2);
                if (motion.Field.IsCoded(block))
                {
                    var vector = Refine(block, coarse[x >> CoarseMotion.CellLog2, y >> CoarseMotion.CellLog2], reference, buffers);
                    motion.Field.Set(block, BlockMode.Moved(Sources.First, vector, default), isMerged: false);
                }
            }
        }

        motion.ListLeaves();
        var planes = Array.ConvertAll(source, plane => SamplePlane.Over(shape.Box, plane.ShiftX, plane.ShiftY));
        motion.Predict(geometry, [new ReferencePicture(neighbour.Source.Shape, neighbour.Source.Planes)], planes);
        return planes;
    }

    private MotionVector Refine(Block block, MotionVector start, SearchReference reference, Plane<byte> buffers)
    {
        var image = picture.Pyramid![0];
        int width = Math.Min(block.Size, image.Pixels.Width - block.X);
        int height = Math.Min(block.Size, image.Pixels.Height - block.Y);
        var area = new Box(image.Box.X + block.X, image.Box.Y + block.Y, width, height);
        var (best, bestCost) = (start, float.MaxValue);
        Try(start);
        Try(default);
        foreach (int size in (ReadOnlySpan<int>)[8, 4, 4])
        {
            _ = Try(best + new MotionVector(size, 0)) || Try(best - new MotionVector(size, 0));
            _ = Try(best + new MotionVector(0, size)) || Try(best - new MotionVector(0, size));
        }

        return best;

        bool Try(MotionVector vector)
        {
            var match = reference.Locate(area, vector, buffers, buffers.At(0, 2 * Cell));
            float cost = BlockCost.Sad(image.Pixels.At(block.X, block.Y), match, image.MaskAt(block.X, block.Y), area.Width, area.Height)
                + (Drag * Math.Min(Math.Abs(vector.X - start.X) + Math.Abs(vector.Y - start.Y), 16) / 4);
            bool better = cost < bestCost;
            (best, bestCost) = better ? (vector, cost) : (best, bestCost);
            return better;
        }
    }

    /// <summary>Each neighbour's weight falls with its mean squared difference over the 3x3 samples around.</summary>
    private void Blend(Plane<short> own, Plane<short>[] others, Plane<short> result)
    {
        int width = own.Width, lanes = Vector<float>.Count;
        using var lines = new Plane<float>(width + 2, 3);
        float* energy = lines.Row(0) + 1, sums = lines.Row(1), weights = lines.Row(2);
        var scale = new Vector<float>(1 / (9 * MathF.Pow(Tolerance * step * Samples.Unit, 2)));
        for (int y = 0; y < own.Height; y++)
        {
            lines.Span(1).Clear();
            lines.Span(2).Fill(1);
            int above = Math.Max(y - 1, 0), below = Math.Min(y + 1, own.Height - 1);
            foreach (var other in others)
            {
                for (int x = 0; x < width; x += lanes)
                {
                    var a = Difference(other.Row(above) + x, own.Row(above) + x);
                    var b = Difference(other.Row(y) + x, own.Row(y) + x);
                    var c = Difference(other.Row(below) + x, own.Row(below) + x);
                    ((a * a) + (b * b) + (c * c)).Store(energy + x);
                }

                (energy[-1], energy[width]) = (energy[0], energy[width - 1]);
                for (int x = 0; x < width; x += lanes)
                {
                    var mismatch = (Vector.Load(energy + x - 1) + Vector.Load(energy + x) + Vector.Load(energy + x + 1)) * scale;
                    var weight = new Vector<float>(strength) / (Vector<float>.One + (mismatch * mismatch));
                    (Vector.Load(sums + x) + (weight * Difference(other.Row(y) + x, own.Row(y) + x))).Store(sums + x);
                    (Vector.Load(weights + x) + weight).Store(weights + x);
                }
            }

            for (int x = 0; x < width; x += 2 * lanes)
            {
                var low = Vector.ConvertToInt32Native(Vector.Load(sums + x) / Vector.Load(weights + x));
                var high = Vector.ConvertToInt32Native(Vector.Load(sums + x + lanes) / Vector.Load(weights + x + lanes));
                (Vector.Load(own.Row(y) + x) + Vector.Narrow(low, high)).Store(result.Row(y) + x);
            }
        }
    }
}
