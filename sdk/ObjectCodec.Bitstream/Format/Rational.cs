using System.Globalization;

namespace ObjectCodec;

/// <summary>An exact ratio, such as a frame rate of 30000:1001.</summary>
/// <param name="Numerator">The number above the line.</param>
/// <param name="Denominator">The number below the line.</param>
public readonly record struct Rational(int Numerator, int Denominator)
{
    /// <summary>The ratio as a number; 0 if the denominator is 0.</summary>
    public double Value => Denominator == 0 ? 0 : (double)Numerator / Denominator;

    /// <inheritdoc/>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Numerator}:{Denominator}");
}
