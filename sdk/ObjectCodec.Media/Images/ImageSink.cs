namespace ObjectCodec.Media;

/// <summary>Writes each picture as an image file.</summary>
internal sealed class ImageSink : IPictureSink
{
    private readonly string extension;
    private readonly NumberedOutput output;

    public ImageSink(string path, VideoFormat format, VideoWriterOptions options)
    {
        extension = Path.GetExtension(path).ToUpperInvariant();
        bool isGray = extension is ".PGM" or ".PBM" || (format.Layout == PixelLayout.Gray && extension is not (".PPM" or ".BMP"));
        var nearest = PictureConverter.Retarget(format, isGray ? PixelLayout.Gray : PixelLayout.Rgb);
        Format = nearest with
        {
            Color = nearest.Color with { Range = ColorRange.Full },
            HasAlpha = format.HasAlpha && extension == ".PNG",
            BitDepth = extension is ".PNG" or ".PGM" or ".PPM" or ".PNM" ? format.BitDepth : 8,
        };
        output = new NumberedOutput(path, options.FirstNumber, options.Overwrite, options.OnWarning);
    }

    public VideoFormat Format { get; }

    public void Write(Picture picture) => output.Write(stream => ImageFile.Save(picture, extension, stream));

    public void Finish(Publication publication) => output.Finish(publication);

    public void Dispose() => output.Dispose();
}
