using ObjectCodec.Bitstream;

namespace ObjectCodec.Media;

/// <summary>Encodes label maps as PNG in the way that the source stored them, or the nearest way that holds their ids.</summary>
internal sealed class LabelImageEncoder
{
    private Picture? rgb;

    public void Encode(LabelMap labels, SceneMetadata metadata, Stream output)
    {
        bool Fits(int max) => !labels.Ids.ContainsAnyExceptInRange((ushort)0, (ushort)max);
        switch (metadata.LabelStorage)
        {
            case LabelStorage.Rgb:
                EncodeColors(labels, metadata, output);
                break;
            case var storage when storage == LabelStorage.Gray16 || !Fits(byte.MaxValue):
                IndexedPng.Encode(output, labels, 16, []);
                break;
            case LabelStorage.OneBit or LabelStorage.Gray8:
                IndexedPng.Encode(output, labels, metadata.LabelStorage == LabelStorage.OneBit && Fits(1) ? 1 : 8, []);
                break;
            default:
                int known = metadata.LabelStorage == LabelStorage.Palette ? metadata.LabelColors.Count : 0;
                byte[] palette = new byte[3 * (known is > 0 and < 256 && Fits(known - 1) ? known : 256)];
                for (int at = 0; at < palette.Length; at++)
                {
                    palette[at] = Channel(ColorOf(at / 3, metadata), at % 3);
                }

                IndexedPng.Encode(output, labels, 8, palette);
                break;
        }
    }

    private static byte Channel(int color, int channel) => (byte)(color >> (16 - (8 * channel)));

    private static int ColorOf(int id, SceneMetadata metadata) =>
        metadata.LabelColors.TryGetValue(id, out int color) ? color : LabelPalette.ColorOf(id);

    private void EncodeColors(LabelMap labels, SceneMetadata metadata, Stream output)
    {
        rgb ??= new Picture(new VideoFormat(labels.Width, labels.Height) { Layout = PixelLayout.Rgb });
        for (int at = 0, length; at < labels.Ids.Length; at += length)
        {
            length = ObjectMasks.RunLength(labels.Ids[at..]);
            int color = ColorOf(labels.Ids[at], metadata);
            for (int plane = 0; plane < 3; plane++)
            {
                rgb.Plane(plane).Slice(at, length).Fill(Channel(color, plane));
            }
        }

        ImageFile.Save(rgb, ".PNG", output);
    }
}
