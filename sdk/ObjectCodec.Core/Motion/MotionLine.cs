namespace ObjectCodec;

/// <summary>A line that shows how an object's motion was coded, in full-size pixels of the scene.</summary>
public readonly record struct MotionLine
{
    internal MotionLine(MotionLineKind kind, float x0, float y0, float x1, float y1) =>
        (Kind, X0, Y0, X1, Y1) = (kind, x0, y0, x1, y1);

    /// <summary>What the line shows.</summary>
    public MotionLineKind Kind { get; }

    /// <summary>Where it starts, across.</summary>
    public float X0 { get; }

    /// <summary>Where it starts, down.</summary>
    public float Y0 { get; }

    /// <summary>Where it ends, across.</summary>
    public float X1 { get; }

    /// <summary>Where it ends, down.</summary>
    public float Y1 { get; }
}

/// <summary>What a <see cref="MotionLine"/> shows.</summary>
public enum MotionLineKind
{
    /// <summary>An edge of a block, a mesh or a region.</summary>
    Edge,

    /// <summary>The way from a point to its match in a reference picture.</summary>
    Vector,
}
