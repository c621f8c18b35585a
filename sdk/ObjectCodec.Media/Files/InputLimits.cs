namespace ObjectCodec.Media;

internal static class InputLimits
{
    /// <summary>Refuses a size that a file claims, before anything is allocated for it.</summary>
    public static void CheckSize(string name, long width, long height)
    {
        if (width < 1 || height < 1)
        {
            throw new InvalidInputException($"{name}: the size {width}x{height} is not valid.");
        }

        if (width > VideoFormat.MaxDimension || height > VideoFormat.MaxDimension)
        {
            throw new UnsupportedException(
                $"{name}: the size {width}x{height} passes the limit of {VideoFormat.MaxDimension} pixels a side.");
        }
    }
}
