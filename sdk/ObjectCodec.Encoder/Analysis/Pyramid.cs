using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>A source's luma at full size and at each halving, filled outside the shape as a reference would be.</summary>
internal sealed class Pyramid : IDisposable
{
    /// <summary>Boxes start on multiples of 16, so this many halvings keep objects aligned with each other.</summary>
    public const int Top = 4;

    private readonly SearchImage[] levels = new SearchImage[Top + 1];

    public Pyramid(SourceObject source)
    {
        if (source.Shape.Mask is { } mask)
        {
            SmoothFill.Fill(source.Planes[0].Samples, mask);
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
