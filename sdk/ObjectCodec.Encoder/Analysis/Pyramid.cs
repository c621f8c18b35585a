using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>A source's luma at full size and at each halving. The source is first filled outside its shape, as a reference is.</summary>
internal sealed class Pyramid : IDisposable
{
    /// <summary>Boxes start on multiples of 16, so this many halvings keep objects aligned with each other.</summary>
    public const int Top = 4;

    private readonly SearchImage[] levels = new SearchImage[Top + 1];

    public Pyramid(SourceObject source, int colourPlanes)
    {
        if (source.Shape.Mask is { } mask)
        {
            using var chromaMask = source.Planes is [_, { ShiftX: > 0 } chroma, ..] ? Masks.Cover(mask, chroma.ShiftY) : null;
            foreach (var plane in source.Planes.Take(colourPlanes))
            {
                SmoothFill.Fill(plane.Samples, plane.ShiftX > 0 ? chromaMask! : mask);
            }
        }

        levels[0] = new SearchImage(source.Planes[0], source.Shape.Mask);
        for (int level = 1; level <= Top; level++)
        {
            levels[level] = levels[level - 1].Halve();
        }
    }

    public SearchImage this[int level] => levels[level];

    public void Dispose() => Array.ForEach(levels, level => level.Dispose());
}
