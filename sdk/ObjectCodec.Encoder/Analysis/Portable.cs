namespace ObjectCodec.Encoding;

/// <summary>
/// Powers and logarithms from arithmetic alone, good to about six digits. The C library's differ in their last bit from system
/// to system, and segments that are encoded on different machines must equal a single run.
/// </summary>
internal static class Portable
{
    private const double Ln2 = 0.6931471805599453;

    public static float Exp2(float exponent) => (float)Exp2((double)exponent);

    public static float Log2(float value) => (float)Log2((double)value);

    public static double Exp2(double exponent)
    {
        double whole = Math.Round(Math.Clamp(exponent, -1000, 1000)), rest = (Math.Clamp(exponent, -1000, 1000) - whole) * Ln2;
        double sum = 1;
        for (int term = 7; term > 0; term--)
        {
            sum = 1 + (sum * rest / term);
        }

        return sum * BitConverter.Int64BitsToDouble((long)(whole + 1023) << 52);
    }

    /// <summary>The logarithm of a value above 0.</summary>
    public static double Log2(double value)
    {
        // The series of the inverse hyperbolic tangent converges fast once the mantissa is within a root of 2 from 1.
        long bits = BitConverter.DoubleToInt64Bits(value), whole = (bits - BitConverter.DoubleToInt64Bits(Math.Sqrt(0.5))) >> 52;
        double mantissa = BitConverter.Int64BitsToDouble(bits - (whole << 52)), t = (mantissa - 1) / (mantissa + 1);
        double square = t * t;
        return whole + (2 / Ln2 * t * (1 + (square * ((1.0 / 3) + (square * ((1.0 / 5) + (square * (1.0 / 7))))))));
    }
}
