namespace ObjectCodec.Core;

/// <summary>A position on a mesh, in the units that its owner states.</summary>
internal readonly record struct MeshPoint(int X, int Y)
{
    public static MeshPoint operator +(MeshPoint a, MeshPoint b) => new(a.X + b.X, a.Y + b.Y);

    public static MeshPoint operator -(MeshPoint a, MeshPoint b) => new(a.X - b.X, a.Y - b.Y);

    public static MeshPoint operator *(MeshPoint a, int factor) => new(a.X * factor, a.Y * factor);

    /// <summary>A vector rounded to whole pixels.</summary>
    public static MeshPoint Nearest(MotionVector vector)
    {
        const int Half = 1 << (MotionVector.FractionBits - 1);
        return new((vector.X + Half) >> MotionVector.FractionBits, (vector.Y + Half) >> MotionVector.FractionBits);
    }

    /// <summary>Twice the area of a triangle: positive if it runs clockwise on screen, 0 if its corners are in line.</summary>
    public static long Area(MeshPoint a, MeshPoint b, MeshPoint c) =>
        ((long)(b.X - a.X) * (c.Y - a.Y)) - ((long)(b.Y - a.Y) * (c.X - a.X));

    public long Dot(MeshPoint other) => ((long)X * other.X) + ((long)Y * other.Y);

    public long SquaredDistance(MeshPoint other) => (this - other).Dot(this - other);
}
