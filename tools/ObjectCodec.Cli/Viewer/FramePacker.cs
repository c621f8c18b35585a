using System.Buffers;
using System.Runtime.InteropServices;
using ObjectCodec.Media;

namespace ObjectCodec.Cli;

/// <summary>A frame's bytes, in a borrowed buffer.</summary>
internal sealed class PackedFrame(int length) : IDisposable
{
    private readonly IMemoryOwner<byte> owner = MemoryPool<byte>.Shared.Rent(length);

    public Span<byte> Bytes => owner.Memory.Span[..length];

    public void Dispose() => owner.Dispose();
}

/// <summary>
/// Lays a frame out as the arrays that Page/server.js reads in place; on loopback, compressing would cost more than it saves.
/// In order: width, height, object count and line count (int32); the objects' ids from back to front (int32); for each motion
/// line its object, kind and two ends (6 float32); RGBA pixels, transparent where there is no object; labels (uint16).
/// </summary>
internal sealed class FramePacker
{
    private const int LineLength = 6;
    private const int WordBytes = 4;

    private VideoFormat? source;
    private PictureConverter? converter;
    private Picture? converted;

    public PackedFrame Pack(DecodedFrame frame, bool withMotion)
    {
        var (format, ids) = (frame.Format, frame.ObjectIds);
        List<float> lines = [];
        foreach (int id in withMotion ? ids : [])
        {
            foreach (var line in frame.GetMotion(id))
            {
                lines.AddRange([id, line.Kind == MotionLineKind.Vector ? 1 : 0, line.X0, line.Y0, line.X1, line.Y1]);
            }
        }

        int[] head = [format.Width, format.Height, ids.Count, lines.Count / LineLength, .. ids];
        int area = format.Width * format.Height, pixelsAt = WordBytes * (head.Length + lines.Count);
        var packed = new PackedFrame(pixelsAt + ((WordBytes + sizeof(ushort)) * area));
        MemoryMarshal.AsBytes(head.AsSpan()).CopyTo(packed.Bytes);
        MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(lines)).CopyTo(packed.Bytes[(WordBytes * head.Length)..]);
        WritePixels(frame, MemoryMarshal.Cast<byte, int>(packed.Bytes.Slice(pixelsAt, WordBytes * area)));
        MemoryMarshal.AsBytes(frame.Labels.Ids).CopyTo(packed.Bytes[(pixelsAt + (WordBytes * area))..]);
        return packed;
    }

    private void WritePixels(DecodedFrame frame, Span<int> pixels)
    {
        var coverage = frame.Coverage;
        if (frame.Format.Layout == PixelLayout.None)
        {
            for (int at = 0; at < pixels.Length; at++)
            {
                pixels[at] = coverage[at] << 24;
            }

            return;
        }

        var picture = ToRgba(frame.Picture);
        Span<ushort> red = picture.Plane(0), green = picture.Plane(1), blue = picture.Plane(2), alpha = picture.Plane(3);
        for (int at = 0; at < pixels.Length; at++)
        {
            pixels[at] = red[at] | (green[at] << 8) | (blue[at] << 16) | ((alpha[at] & coverage[at]) << 24);
        }
    }

    private Picture ToRgba(Picture picture)
    {
        if (picture.Format != source)
        {
            var target = PictureConverter.Retarget(picture.Format, PixelLayout.Rgb) with { BitDepth = 8, HasAlpha = true };
            (converter, converted, source) = (new PictureConverter(picture.Format, target), new Picture(target), picture.Format);
        }

        converter!.Convert(picture, converted!);
        return converted!;
    }
}
