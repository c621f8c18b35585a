namespace ObjectCodec.Media;

/// <summary>A sequence of image files as one video.</summary>
internal sealed class ImageSource : IPictureSource
{
    private readonly bool mayRound;
    private int next;

    public ImageSource(ImageSequence sequence, bool mayRound)
    {
        (Sequence, this.mayRound) = (sequence, mayRound);

        // Optimisers store each picture in its own narrowest form, so the first file does not speak for the rest.
        Format = ImageFile.Identify(sequence.Files[0]);
        foreach (string file in sequence.Files.Skip(1))
        {
            var other = ImageFile.Identify(file);
            if (other.Width != Format.Width || other.Height != Format.Height)
            {
                throw new InvalidInputException(
                    $"{file} is {other.Width}x{other.Height}, but {sequence.Files[0]} is {Format.Width}x{Format.Height}.");
            }

            Format = (other.Layout == PixelLayout.Rgb ? other : Format) with
            {
                HasAlpha = Format.HasAlpha || other.HasAlpha,
                BitDepth = Math.Max(Format.BitDepth, other.BitDepth),
            };
        }
    }

    public ImageSequence Sequence { get; }

    public VideoFormat Format { get; }

    public long? FrameCount => Sequence.Files.Count;

    public bool Read(Picture picture)
    {
        if (!TrySkip())
        {
            return false;
        }

        string file = Sequence.Files[next - 1];
        return ImageFile.Load(file, picture) || mayRound ? true : throw PackedPixels.TooDeep(file);
    }

    public bool TrySkip()
    {
        bool more = next < Sequence.Files.Count;
        next += more ? 1 : 0;
        return more;
    }
}
