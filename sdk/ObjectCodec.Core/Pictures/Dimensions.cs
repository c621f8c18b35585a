namespace ObjectCodec;

internal static class Dimensions
{
    public static void Check(int width, int height)
    {
        if (Math.Min(width, height) < 1 || Math.Max(width, height) > VideoFormat.MaxDimension)
        {
            throw new ArgumentOutOfRangeException(
                nameof(width), $"The size is {width}x{height}; each side must be from 1 to {VideoFormat.MaxDimension}.");
        }
    }

    /// <summary>Divides by a power of two, rounding up.</summary>
    public static int Reduce(int size, int shift) => (size + (1 << shift) - 1) >> shift;
}
