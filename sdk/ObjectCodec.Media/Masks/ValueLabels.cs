namespace ObjectCodec.Media;

/// <summary>Label images whose grey values or palette indices are the ids.</summary>
internal sealed class ValueLabels : MaskSource
{
    private readonly MaskImage[] images;
    private readonly bool isTrusted;

    public ValueLabels(MaskImage[] images, IReadOnlyList<long>? numbers, bool isTrusted)
    {
        (this.images, this.isTrusted) = (images, isTrusted);
        (Width, Height, FrameCount, Numbers) = (images[0].Width, images[0].Height, images.Length, numbers);
        var fullest = images.MaxBy(image => image.Palette.Length)!;
        byte[] palette = fullest.Palette;
        if (!isTrusted && Array.Find(images, image => !palette.AsSpan().StartsWith(image.Palette)) is { } odd)
        {
            throw new InvalidInputException(
                $"{odd.Path} and {fullest.Path} have different palettes. Add --labels values if an object keeps its palette " +
                "index from file to file, or --labels colors if it keeps its colour.");
        }

        int max = images.Max(image => image.MaxValue);
        Metadata = new SceneMetadata
        {
            LabelStorage = max > byte.MaxValue ? LabelStorage.Gray16
                : palette.Length > 0 ? LabelStorage.Palette : max == 1 ? LabelStorage.OneBit : LabelStorage.Gray8,
            LabelColors = palette.Chunk(3).Index()
                .ToDictionary(entry => entry.Index, entry => (entry.Item[0] << 16) | (entry.Item[1] << 8) | entry.Item[2]),
        };
    }

    public override void Read(int frame, LabelMap labels)
    {
        images[frame].ReadValues(labels);
        if (!isTrusted)
        {
            FringeDetector.Check(labels, images[frame].Path, white: images[frame].Palette.Length > 0 ? -1 : images[frame].MaxValue);
        }
    }
}
