namespace ObjectCodec.Core;

/// <summary>
/// The pixels that one clockwise triangle covers, row by row. A pixel on a side belongs to the triangle to its
/// right, or below a level side, so triangles that do not overlap share no pixel and miss none.
/// </summary>
internal readonly struct TriangleScan
{
    private readonly MeshPoint a, b, c;
    private readonly long area;
    private readonly int width;

    /// <param name="mesh">The mesh.</param>
    /// <param name="triangle">One of its triangles, of positive area.</param>
    /// <param name="box">The canvas pixels of interest; rows and columns count from its corner.</param>
    public TriangleScan(TriangleMesh mesh, Triangle triangle, Box box)
    {
        var firstCentre = new MeshPoint((2 * (box.X - mesh.Frame.X)) + 1, (2 * (box.Y - mesh.Frame.Y)) + 1);
        (a, b, c) =
            (mesh.Nodes[triangle.A] - firstCentre, mesh.Nodes[triangle.B] - firstCentre, mesh.Nodes[triangle.C] - firstCentre);
        (area, width) = (MeshPoint.Area(a, b, c), box.Width);
        Top = Math.Max(0, (Math.Min(a.Y, Math.Min(b.Y, c.Y)) + 1) >> 1);
        Bottom = Math.Min(box.Height, (Math.Max(a.Y, Math.Max(b.Y, c.Y)) + 1) >> 1);
    }

    public int Top { get; }

    /// <summary>The row after the last.</summary>
    public int Bottom { get; }

    /// <summary>
    /// The covered columns of a row from <see cref="Top"/> to <see cref="Bottom"/>; none if Left is not below Right.
    /// </summary>
    public (int Left, int Right) Columns(int y)
    {
        long left = 0, right = width;
        Cut(a, b, 2 * y, ref left, ref right);
        Cut(b, c, 2 * y, ref left, ref right);
        Cut(c, a, 2 * y, ref left, ref right);
        return left < right ? ((int)left, (int)right) : (0, 0);
    }

    /// <summary>The linear function that has these 16-bit values at the three corners.</summary>
    public Ramp Through(int atA, int atB, int atC)
    {
        long toB = atB - atA, toC = atC - atA;
        long slopeX = (((toB * (c.Y - a.Y)) - (toC * (b.Y - a.Y))) << Ramp.FractionBits) / area;
        long slopeY = (((toC * (b.X - a.X)) - (toB * (c.X - a.X))) << Ramp.FractionBits) / area;
        long origin = ((long)atA << Ramp.FractionBits) + (1 << (Ramp.FractionBits - 1)) - (slopeX * a.X) - (slopeY * a.Y);
        return new Ramp(origin, 2 * slopeX, 2 * slopeY);
    }

    private static void Cut(MeshPoint from, MeshPoint to, int y, ref long left, ref long right)
    {
        long rise = to.Y - from.Y;
        if (rise == 0)
        {
            return;
        }

        // The first column at or beyond the point where this side's line meets the row.
        long numerator = ((from.X * rise) + ((long)(to.X - from.X) * (y - from.Y))) * Math.Sign(rise);
        var (quotient, remainder) = Math.DivRem(numerator, 2 * Math.Abs(rise));
        long column = remainder > 0 ? quotient + 1 : quotient;
        (left, right) = rise < 0 ? (Math.Max(left, column), right) : (left, Math.Min(right, column));
    }
}

/// <summary>A linear function of a pixel's column and row, in fixed point.</summary>
internal readonly record struct Ramp(long Origin, long PerColumn, long PerRow)
{
    public const int FractionBits = 14;

    /// <summary>The rounded value at a pixel that the triangle covers.</summary>
    public int At(int x, int y) => (int)((Origin + (PerColumn * x) + (PerRow * y)) >> FractionBits);
}
