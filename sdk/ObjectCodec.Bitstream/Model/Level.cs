namespace ObjectCodec.Bitstream;

/// <summary>The bounds that a stream promises to keep.</summary>
/// <param name="Number">From 1 to <see cref="Highest"/>.</param>
/// <param name="MaxArea">Pixels in the scene, and in any object's canvas.</param>
/// <param name="MaxObjects">Objects in a segment.</param>
/// <param name="MaxBoxArea">The sum of the areas of the objects' bounding boxes in one picture, at full size.</param>
internal readonly record struct Level(int Number, long MaxArea, int MaxObjects, long MaxBoxArea)
{
    public const int Highest = 6;

    public static Level Numbered(int number) => number switch
    {
        1 => new(1, 1 << 17, 4096, 1 << 25),
        2 => new(2, 1 << 20, 4096, 1 << 26),
        3 => new(3, 1 << 22, 8192, 1 << 27),
        4 => new(4, 1 << 24, 16384, 1 << 28),
        5 => new(5, 1 << 26, 65536, 1 << 29),
        6 => new(6, 1 << 28, 65536, 1 << 30),
        _ => throw new ArgumentOutOfRangeException(nameof(number)),
    };

    /// <summary>The lowest level that admits a format.</summary>
    public static Level For(VideoFormat format)
    {
        int number = 1;
        while (number < Highest && Numbered(number).MaxArea < (long)format.Width * format.Height)
        {
            number++;
        }

        return Numbered(number);
    }
}
