namespace ObjectCodec;

/// <summary>One layer of an object, or the operating point made of it and all layers below. 0 is the base.</summary>
/// <param name="Spatial">Each spatial layer doubles the width and the height.</param>
/// <param name="Temporal">Each temporal layer doubles the frame rate.</param>
/// <param name="Quality">Each quality layer halves the quantiser step.</param>
public readonly record struct Layer(int Spatial, int Temporal, int Quality)
{
    internal bool Covers(Layer other) => other.Spatial <= Spatial && other.Temporal <= Temporal && other.Quality <= Quality;

    internal Layer Min(Layer other) =>
        new(Math.Min(Spatial, other.Spatial), Math.Min(Temporal, other.Temporal), Math.Min(Quality, other.Quality));

    internal Layer Max(Layer other) =>
        new(Math.Max(Spatial, other.Spatial), Math.Max(Temporal, other.Temporal), Math.Max(Quality, other.Quality));
}
