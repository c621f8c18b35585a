using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>A stream's pictures, for a reader to convert just as it does those of any other input.</summary>
internal sealed class DecodedSource : IPictureSource, IDisposable
{
    private readonly string path;
    private readonly VideoDecoder decoder;

    public DecodedSource(Stream stream, string path)
    {
        VideoDecoder? opened = null;
        StreamFiles.Attribute(path, () => opened = new VideoDecoder(stream));
        (this.path, decoder) = (path, opened!);
        if (Format.Layout == PixelLayout.None)
        {
            Dispose();
            throw new InvalidInputException($"{StreamFiles.NameOf(path)} holds masks alone, so it has no pictures.");
        }
    }

    public VideoFormat Format => decoder.Format;

    public long? FrameCount => decoder.FrameCount;

    public SceneMetadata Metadata => decoder.Metadata;

    public bool Read(Picture picture)
    {
        Picture? decoded = null;
        StreamFiles.Attribute(path, () => decoded = decoder.ReadFrame()?.Picture);
        for (int plane = 0; decoded is not null && plane < Format.PlaneCount; plane++)
        {
            decoded.Plane(plane).CopyTo(picture.Plane(plane));
        }

        return decoded is not null;
    }

    public void Dispose() => decoder.Dispose();
}
