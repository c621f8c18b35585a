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
        if (withAlpha is null)
        {
            writer.Write(frame);
            return;
        }

        int planes = frame.Format.ColorPlaneCount;
        for (int plane = 0; plane < planes; plane++)
        {
            frame.Picture.Plane(plane).CopyTo(withAlpha.Plane(plane));
        }

        FillRuns(frame.Coverage, withAlpha.Plane(planes), (ushort)((1 << frame.Format.BitDepth) - 1));
        writer.Write(withAlpha);
    }

    public void Commit() => writer.Commit();

    public void Dispose() => writer.Dispose();

    private static void FillRuns(ReadOnlySpan<byte> coverage, Span<ushort> alpha, ushort opaque)
    {
        for (int at = 0, length; at < coverage.Length; at += length)
        {
            length = coverage[at..].IndexOfAnyExcept(coverage[at]) is >= 0 and var change ? change : coverage.Length - at;
            alpha.Slice(at, length).Fill(coverage[at] == 0 ? (ushort)0 : opaque);
        }
    }
}
