using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>The loop filter of one plane of one picture, at one size.</summary>
/// <param name="Strength">How much of the filter's change is taken, in quarters. With 0 there is no filter.</param>
/// <param name="Kind"><see cref="Trained"/>, or 1 more than the reach of a <see cref="FlatteningFilter"/>.</param>
internal readonly unsafe record struct LoopFilter(int Strength, int Kind)
{
    public const int StrengthBits = 2;
    public const int MaxStrength = 7;
    public const int Trained = 0;
    public const int LastKind = 3;

    public LoopFilter Code(SymbolCoder coder, int planeClass, int reduction)
    {
        int context = HeaderContexts.FilterStrength + ((planeClass + (reduction > 0 ? 4 : 0)) * MaxStrength);
        int strength = coder.Choice("filter_strength", Strength, MaxStrength, context);
        return new(strength, strength == 0 ? Trained : coder.Choice("filter_kind", Kind, LastKind, HeaderContexts.FilterKind));
    }

    /// <summary>Filters the samples inside a mask. Those outside must be filled, as they are read.</summary>
    public void Apply(PictureSyntax picture, int plane, SamplePlane target, Plane<byte>? mask, int reduction)
    {
        var samples = target.Samples;
        Vector<short> halfStrength = new((short)(Strength << (14 - StrengthBits)));
        using var strip = new FilterStrip(picture, plane, target, reduction);
        for (int top = 0; top < samples.Height; top += FilterStrip.Side)
        {
            strip.MoveTo(top);
            var changes = strip.Changes(Kind, mask);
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
