namespace ObjectCodec;

/// <summary>The id of the object at each pixel, row after row. 0 is the background.</summary>
public sealed class LabelMap
{
    private readonly ushort[] labels;

    /// <summary>Creates a map that is all background.</summary>
    public LabelMap(int width, int height)
    {
        Dimensions.Check(width, height);
        (Width, Height) = (width, height);
        labels = new ushort[width * height];
    }

    /// <summary>Width in pixels.</summary>
    public int Width { get; }

    /// <summary>Height in pixels.</summary>
    public int Height { get; }

    /// <summary>The ids of all pixels.</summary>
    public Span<ushort> Ids => labels;

    /// <summary>
    /// The mesh whose foreground is object 1 and whose background is object 0, if the labels were drawn from one.
    /// </summary>
    internal Core.TrackedMesh? Nodes { get; init; }

    /// <summary>The labels of one row.</summary>
    public Span<ushort> Row(int y) => labels.AsSpan(y * Width, Width);

    /// <summary>Creates an independent copy.</summary>
    public LabelMap Clone()
    {
        var copy = new LabelMap(Width, Height);
        Ids.CopyTo(copy.Ids);
        return copy;
    }
}
