using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// A source's luma at full size and at each halving. The source is first filled outside its shape, as a reference is.
/// </summary>
internal sealed class Pyramid : IDisposable
{
    /// <summary>Boxes start on multiples of 16, so this many halvings keep objects aligned with each other.</summary>
    public const int Top = 4;

    private readonly SearchImage[] levels = new SearchImage[Top + 1];

    public ref readonly SearchImage this[int level] => ref levels[level];

    public void Build(SourceObject source, int colourPlanes)
    {
        if (source.Shape.Mask is { } mask)
        {
            using var chromaMask = source.Planes is [_, { ShiftX: > 0 } chroma, ..]
                ? Masks.Cover(mask, chroma.ShiftY)
                : mask.Borrow();
            for (int plane = 0; plane < colourPlanes; plane++)
            {
                SmoothFill.Fill(source.Planes[plane].Samples, plane > 0 ? chromaMask : mask);
            }
        }

        levels[0] = new SearchImage(source.Planes[0], source.Shape.Mask);
        for (int level = 1; level <= Top; level++)
        {
            levels[level] = levels[level - 1].Halve();
        }
    }

    public void Dispose()
    {
        foreach (ref readonly var level in levels.AsSpan())
        {
            level.Dispose();
        }
    }
}
