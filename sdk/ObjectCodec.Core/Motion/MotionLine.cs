namespace ObjectCodec;

/// <summary>A line that shows how an object's motion was coded, in full-size pixels of the scene.</summary>
/// <param name="Kind">What the line shows.</param>
/// <param name="X0">Where it starts, across.</param>
/// <param name="Y0">Where it starts, down.</param>
/// <param name="X1">Where it ends, across.</param>
/// <param name="Y1">Where it ends, down.</param>
public readonly record struct MotionLine(MotionLineKind Kind, float X0, float Y0, float X1, float Y1);

/// <summary>What a <see cref="MotionLine"/> shows.</summary>
public enum MotionLineKind
{
    /// <summary>An edge of a block, a mesh or a region.</summary>
    Edge,

    /// <summary>The way from a point to its match in a reference picture.</summary>
    Vector,
}
