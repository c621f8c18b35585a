using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>
/// Smooths ringing along edges and restores sharpness across them. The taps are trained, so a plane says only how much of the
/// filter's change it takes.
/// </summary>
internal static unsafe class LoopFilter
{
    /// <summary>Strengths are in quarters.</summary>
    public const int StrengthBits = 2;
    public const int MaxStrength = 7;

    public static int Code(SymbolCoder coder, int strength, int planeClass) =>
        coder.Choice("filter_strength", strength, MaxStrength, HeaderContexts.FilterStrength + (planeClass * MaxStrength));

    /// <summary>Filters the samples inside a mask. Those outside must be filled, as they are read.</summary>
    public static void Apply(PictureSyntax picture, int plane, SamplePlane target, Plane<byte>? mask, int reduction)
    {
        var samples = target.Samples;
        Vector<short> halfStrength = new((short)(picture.FilterStrengths[plane] << (14 - StrengthBits)));
        using var strip = new FilterStrip(picture, plane, target, reduction);
        for (int top = 0; top < samples.Height; top += FilterStrip.Side)
        {
            strip.MoveTo(top);
            var changes = strip.Changes(mask);
            for (int y = top; y < Math.Min(top + FilterStrip.Side, samples.Height); y++)
            {
                short* row = samples.Row(y), change = changes.Row(y - top);
                byte* inside = mask is { } shape ? shape.Row(y) : null;
                for (nint x = 0; x < samples.Width; x += Vector<short>.Count)
                {
                    var half = Rows.MultiplyRound(Vector.Load(change + x), halfStrength);
                    half = inside == null ? half : half & Rows.LoadMask(inside + x);
                    Rows.ClampToSamples(Vector.AddSaturate(Vector.AddSaturate(Vector.Load(row + x), half), half)).Store(row + x);
                }
            }
        }
    }
}
