using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>The way from a pixel to its match in a reference, in sixteenths of a full-size luma pixel.</summary>
internal readonly record struct MotionVector(int X, int Y)
{
    public const int FractionBits = 4;

    /// <summary>The largest magnitude of a component, just under 2048 pixels.</summary>
    public const int Limit = short.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static MotionVector operator +(MotionVector a, MotionVector b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static MotionVector operator -(MotionVector a, MotionVector b) => new(a.X - b.X, a.Y - b.Y);

    /// <summary>Multiplies by a ratio of picture distances, rounding halves away from zero.</summary>
    public static int Scale(int value, int to, int from) =>
        Math.Sign(value * to) * Math.Sign(from) * ((Math.Abs(2 * value * to) + Math.Abs(from)) / Math.Abs(2 * from));

    public MotionVector Scale(int to, int from) => to == -from ? new(-X, -Y) : new(Scale(X, to, from), Scale(Y, to, from));

    /// <summary>Rounds to a multiple of 2^shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MotionVector Round(int shift)
    {
        int half = (1 << shift) >> 1;
        return new(((X + half) >> shift) << shift, ((Y + half) >> shift) << shift);
    }

    /// <summary>The nearest multiple of 2^shift within the whole pixels of the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MotionVector Codable(int shift)
    {
        const int Whole = Limit & -(1 << FractionBits);
        return new MotionVector(Math.Max(Math.Min(X, Whole), -Whole), Math.Max(Math.Min(Y, Whole), -Whole)).Round(shift);
    }

    public MotionLine LineFrom(float x, float y) => new(MotionLineKind.Vector, x, y, x + (X / 16f), y + (Y / 16f));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MotionVector Clamp() => new(Math.Clamp(X, -Limit, Limit), Math.Clamp(Y, -Limit, Limit));
}
