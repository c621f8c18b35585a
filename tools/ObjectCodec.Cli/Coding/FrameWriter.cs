using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>Writes decoded frames as video, if asked with an alpha plane that is transparent where there is no object.</summary>
internal sealed class FrameWriter : IDisposable
{
    private readonly VideoWriter writer;
    private readonly Picture? withAlpha;

    public FrameWriter(string path, VideoFormat format, VideoWriterOptions options, bool showsGaps = false)
    {
        withAlpha = showsGaps && !format.HasAlpha ? new Picture(format with { HasAlpha = true }) : null;
        writer = VideoWriter.Create(path, withAlpha?.Format ?? format, options);
    }

    public void Write(DecodedFrame frame)
    {
        if (withAlpha is not null)
        {
            int planes = frame.Format.ColorPlaneCount;
            for (int plane = 0; plane < planes; plane++)
            {
                frame.Picture.Plane(plane).CopyTo(withAlpha.Plane(plane));
            }

            var coverage = frame.Coverage;
            var alpha = withAlpha.Plane(planes);
            ushort opaque = (ushort)((1 << frame.Format.BitDepth) - 1);
            for (int at = 0; at < alpha.Length; at++)
            {
                alpha[at] = coverage[at] == 0 ? (ushort)0 : opaque;
            }
        }

        writer.Write(withAlpha ?? frame.Picture);
    }

    public void Commit() => writer.Commit();

    public void Dispose() => writer.Dispose();
}
