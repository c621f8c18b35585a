namespace ObjectCodec.Bitstream;

/// <summary>The colours of PASCAL VOC, which most segmentation tools share, carried on to 16-bit ids.</summary>
internal static class LabelPalette
{
    /// <summary>The id's bits are dealt out to red, green and blue in turn, from their high bits down.</summary>
    public static int ColorOf(int id)
    {
        int color = 0;
        for (int bit = 0; bit < 16; bit++)
        {
            color |= ((id >> bit) & 1) << (23 - (8 * (bit % 3)) - (bit / 3));
        }

        return color;
    }

    public static int GrayOf(int level) => level * 0x010101;

    public static bool IsGray(int color) => color == GrayOf(color & 0xFF);
}
