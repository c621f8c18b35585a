using System.Numerics;
using System.Runtime.CompilerServices;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// Averages a much-referenced picture with its neighbours along the motion, wherever they differ by less than the quantiser
/// would keep. Bits then go to what the pictures share, and not to one picture's noise.
/// </summary>
internal sealed unsafe class TemporalFilter : IDisposable
{
    /// <summary>
    /// A well-matched neighbour's weight against the picture's own, per doubling of how often the picture is reused.
    /// </summary>
    private const float Strength = 0.25f;

    /// <summary>A picture that comes back less often than this in others is best left as it is.</summary>
    private const float LeastWeight = 2.5f;

    /// <summary>The difference, in quantiser steps, at which a neighbour has half its weight.</summary>
    private const float Tolerance = 0.35f;

    private readonly List<Alignment> alignments = [];
    private SamplePlane[] filtered = [];

    /// <summary>The pictures to average with.</summary>
    public List<EncoderPicture> Neighbours { get; } = [];

    /// <summary>The planes to code in place of the source; null if there are none.</summary>
    public SamplePlane[]? Result { get; private set; }

    /// <summary>Sets <see cref="Result"/>, unless filtering would not pay.</summary>
    public void Apply(EncoderPicture picture, float step)
    {
        float weight = picture.Analysis.MeanWeight();
        if (weight < LeastWeight)
        {
            return;
        }

        while (alignments.Count < Neighbours.Count)
        {
            alignments.Add(new Alignment());
        }

        var (source, box) = (picture.Source.Planes, picture.Source.Shape.Box);
        JobGraph.For(Neighbours.Count, box, new Aligning(this, picture));
        Result = Reuse.Cleared(ref filtered, source.Length);
        for (int plane = 0; plane < source.Length; plane++)
        {
            filtered[plane] = source[plane] with { Samples = source[plane].Samples.Clone() };
        }

        JobGraph.For(
            picture.Syntax.Setup.Format.ColorPlaneCount, box, new Blending(this, source, step, Strength * Portable.Log2(weight)));
        alignments.ForEach(alignment => SamplePlane.Release(alignment.Planes));
    }

    public void Dispose()
    {
        SamplePlane.Release(Result);
        Result = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Difference(short* a, short* b) =>
        Vector.ConvertToSingle(Vector.WidenLower(Vector.Load(a) - Vector.Load(b)));

    /// <summary>Each neighbour's weight falls with its mean squared difference over the 3x3 samples around.</summary>
    private void Blend(Plane<short> own, int plane, float step, float strength)
    {
        var result = filtered[plane].Samples;
        int width = own.Width, lanes = Vector<float>.Count;
        using var lines = new Plane<float>(width + 2, 3);
        float* energy = lines.Row(0) + 1, sums = lines.Row(1), weights = lines.Row(2);
        float tolerance = Tolerance * step * Samples.Unit;
        var scale = new Vector<float>(1 / (9 * tolerance * tolerance));
        for (int y = 0; y < own.Height; y++)
        {
            lines.Span(1).Clear();
            lines.Span(2).Fill(1);
            int above = Math.Max(y - 1, 0), below = Math.Min(y + 1, own.Height - 1);
            for (int index = 0; index < Neighbours.Count; index++)
            {
                var other = alignments[index].Planes[plane].Samples;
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

    private readonly struct Aligning(TemporalFilter filter, EncoderPicture picture) : ILoopBody
    {
        public void Run(int part) => filter.alignments[part].Align(picture, filter.Neighbours[part]);
    }

    private readonly struct Blending(TemporalFilter filter, SamplePlane[] source, float step, float strength) : ILoopBody
    {
        public void Run(int part) => filter.Blend(source[part].Samples, part, step, strength);
    }
}
