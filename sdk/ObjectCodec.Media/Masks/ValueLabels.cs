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
        byte[] palette = [.. images.MaxBy(image => image.Palette.Length)!.Palette];
        if (!isTrusted && !Array.TrueForAll(images, image => palette.AsSpan().StartsWith(image.Palette)))
        {
            TakeUsedColors(palette);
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
            FringeDetector.Check(
                labels, images[frame].Path, white: images[frame].Palette.Length > 0 ? -1 : images[frame].MaxValue);
        }
    }

    /// <summary>
    /// Palettes often differ in entries that nothing uses, as DAVIS's do. Only an index with two colours is ambiguous.
    /// </summary>
    private void TakeUsedColors(byte[] palette)
    {
        var labels = new LabelMap(Width, Height);
        var firstUser = new MaskImage?[palette.Length / 3];
        foreach (var image in images)
        {
            image.ReadValues(labels);
            for (int index = 0; index < image.Palette.Length / 3; index++)
            {
                var color = image.Palette.AsSpan(3 * index, 3);
                bool isNew = firstUser[index] is null || !color.SequenceEqual(palette.AsSpan(3 * index, 3));
                if (isNew && labels.Ids.Contains((ushort)index))
                {
                    firstUser[index] = firstUser[index] is not { } other ? image : throw new InvalidInputException(
                        $"{image.Path} and {other.Path} have different palettes. Add --labels values if an object keeps " +
                        "its palette index from file to file, or --labels colors if it keeps its colour.");
                    color.CopyTo(palette.AsSpan(3 * index));
                }
            }
        }
    }
}
