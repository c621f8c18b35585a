using System.Text;

namespace ObjectCodec.Media;

/// <summary>Writes Y4M, or raw planes with no headers.</summary>
internal sealed class PlanarSink : IPictureSink
{
    private readonly Stream stream;
    private readonly bool isY4m;
    private readonly PlanarSamples samples = new();
    private byte[]? painted;
    private bool started;

    public PlanarSink(Stream stream, VideoFormat format, bool isY4m)
    {
        (this.stream, this.isY4m, Format) = (stream, isY4m, format);
        if (isY4m && (format.HasAlpha || format.Layout == PixelLayout.Rgb))
        {
            // Y4M has no RGB, and alpha only with 4:4:4 at 8 bits.
            bool keepsAlpha = format is { HasAlpha: true, BitDepth: 8 };
            var layout = keepsAlpha || format.Layout == PixelLayout.Rgb ? PixelLayout.Yuv444 : format.Layout;
            Format = PictureConverter.Retarget(format, layout) with { HasAlpha = keepsAlpha };
        }
    }

    public PlanarSink(string path, bool overwrite, VideoFormat format, bool isY4m)
        : this(new OutputStream(path, overwrite), format, isY4m) => Owned = (OutputStream)stream;

    public VideoFormat Format { get; }

    private IOutput? Owned { get; }

    public void Write(Picture picture)
    {
        StartPicture();
        samples.Write(stream, picture);
    }

    /// <summary>Writes a frame of this sink's format, without a picture in between.</summary>
    public void Write(DecodedFrame frame)
    {
        frame.CopyTo(painted ??= GC.AllocateUninitializedArray<byte>((int)Format.RawBytes));
        StartPicture();
        stream.Write(painted);
    }

    public void Finish(Publication publication)
    {
        Start();
        stream.Flush();
        Owned?.Finish(publication);
    }

    public void Dispose() => Owned?.Dispose();

    private void StartPicture()
    {
        Start();
        if (isY4m)
        {
            stream.Write(Y4mSource.FrameMarker);
        }
    }

    private void Start()
    {
        if (isY4m && !started)
        {
            stream.Write(Encoding.ASCII.GetBytes(Y4mHeader.Format(Format)));
        }

        started = true;
    }
}
