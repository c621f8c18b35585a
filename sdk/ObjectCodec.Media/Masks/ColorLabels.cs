using ObjectCodec.Bitstream;

namespace ObjectCodec.Media;

/// <summary>
/// Label images with a colour for each object. All files are read once beforehand, so that ids do not depend on which
/// pictures are then coded.
/// </summary>
internal sealed class ColorLabels : MaskSource
{
    private const int White = 0xFFFFFF;

    private readonly MaskImage[] images;
    private readonly Picture rgba;
    private readonly int[] colors;
    private readonly Dictionary<int, int> ids = new() { [0] = 0 };

    public ColorLabels(MaskImage[] images, IReadOnlyList<long>? numbers, bool isTrusted)
    {
        this.images = images;
        (Width, Height, FrameCount, Numbers) = (images[0].Width, images[0].Height, images.Length, numbers);
        (rgba, colors) = (images[0].NewRgba(), new int[Width * Height]);
        var labels = new LabelMap(Width, Height);
        bool blackIsDrawn = false;
        foreach (var image in images)
        {
            if (image.ReadColors(colors, rgba) && !isTrusted)
            {
                throw FringeDetector.Refusal(image.Path, "has partly transparent pixels");
            }

            // On a transparent ground, black is a colour like any other.
            blackIsDrawn |= colors.Contains(MaskImage.Transparent) && colors.Contains(0);
            Translate(image, labels, learns: true);
            if (!isTrusted)
            {
                FringeDetector.Check(labels, image.Path, ids.GetValueOrDefault(White, -1));
            }
        }

        var found = ids.Keys.Where(color => color > 0 || (color == 0 && blackIsDrawn)).Order().ToList();
        var standard = Enumerable.Range(1, byte.MaxValue).ToDictionary(LabelPalette.ColorOf);
        bool isGray = !blackIsDrawn && found.TrueForAll(LabelPalette.IsGray), isStandard = found.TrueForAll(standard.ContainsKey);
        ids = found.Index().ToDictionary(
            entry => entry.Item, entry => isGray ? entry.Item & 0xFF : isStandard ? standard[entry.Item] : entry.Index + 1);
        var labelColors = ids.ToDictionary(entry => entry.Value, entry => entry.Key);
        labelColors[0] = blackIsDrawn
            ? Enumerable.Range(0, White).Select(step => White - step).First(color => !ids.ContainsKey(color)) : 0;
        Metadata = new SceneMetadata { LabelStorage = LabelStorage.Rgb, LabelColors = labelColors };
    }

    public override void Read(int frame, LabelMap labels)
    {
        images[frame].ReadColors(colors, rgba);
        Translate(images[frame], labels, learns: false);
    }

    private void Translate(MaskImage image, LabelMap labels, bool learns)
    {
        for (int at = 0, length; at < colors.Length; at += length)
        {
            length = colors.AsSpan(at).IndexOfAnyExcept(colors[at]) is > 0 and int end ? end : colors.Length - at;
            if (learns && ids.TryAdd(colors[at], ids.Count) && ids.Count > ushort.MaxValue + 1)
            {
                throw new UnsupportedException(
                    $"{image.Path}: the labels have more colours than the limit of {ushort.MaxValue} objects.");
            }

            labels.Ids.Slice(at, length).Fill((ushort)ids.GetValueOrDefault(colors[at]));
        }
    }
}
