namespace ObjectCodec.Core;

/// <summary>The way from a pixel to its match in a reference, in sixteenths of a full-size luma pixel.</summary>
internal readonly record struct MotionVector(int X, int Y)
{
    public const int FractionBits = 4;

    /// <summary>The largest magnitude of a component, just under 2048 pixels.</summary>
    public const int Limit = short.MaxValue;

    public static MotionVector operator +(MotionVector a, MotionVector b) => new(a.X + b.X, a.Y + b.Y);

    public static MotionVector operator -(MotionVector a, MotionVector b) => new(a.X - b.X, a.Y - b.Y);

    public MotionVector Clamp() => new(Math.Clamp(X, -Limit, Limit), Math.Clamp(Y, -Limit, Limit));
}
