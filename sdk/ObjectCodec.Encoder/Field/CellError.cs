using System.Numerics;

namespace ObjectCodec.Encoding;

/// <summary>
/// One cell's cost near a vector, as a quadratic: moving the vector by d pixels from <paramref name="At"/> changes the cost by
/// d'Td + 2 Slope'd, where T has the entries <paramref name="Xx"/>, <paramref name="Xy"/> and <paramref name="Yy"/>.
/// </summary>
internal readonly record struct CellError(Vector2 At, float Xx, float Xy, float Yy, Vector2 Slope)
{
    /// <summary>The right-hand side of the cell's normal equations.</summary>
    public Vector2 Pull => new Vector2((Xx * At.X) + (Xy * At.Y), (Xy * At.X) + (Yy * At.Y)) - Slope;
}
