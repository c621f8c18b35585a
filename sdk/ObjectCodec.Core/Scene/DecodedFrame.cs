using ObjectCodec.Core;

namespace ObjectCodec;

/// <summary>
/// One moment of a decoded scene. Its parts are built when first asked for, in buffers that the next frame reuses: clone what
/// you keep. Once the next frame is asked for, all but <see cref="Format"/> and <see cref="Number"/> throw an
/// <see cref="InvalidOperationException"/>, until the instance is used again some hundreds of frames later.
/// </summary>
public sealed class DecodedFrame
{
    private FrameContent? content;

    internal DecodedFrame(VideoFormat format) => Format = format;

    /// <summary>The size and frame rate that the selected layers give.</summary>
    public VideoFormat Format { get; }

    /// <summary>The frame's number in the stream at its full frame rate, from 0.</summary>
    public long Number { get; private set; }

    /// <summary>The objects in this frame, from back to front.</summary>
    public IReadOnlyList<int> ObjectIds => Content.Objects.ConvertAll(item => item.Syntax.Setup.Header.Id);

    /// <summary>All objects painted in depth order. Where there is none, it is black, and transparent if it has alpha.</summary>
    /// <exception cref="InvalidOperationException">Only masks are being decoded.</exception>
    public Picture Picture => Content.Picture;

    /// <summary>The id of the front object at each pixel; 0 where there is none.</summary>
    public LabelMap Labels => Content.Labels;

    /// <summary>A byte per pixel, row after row: 255 where there is any object, otherwise 0.</summary>
    public ReadOnlySpan<byte> Coverage => Content.Coverage;

    private FrameContent Content => content ?? throw new InvalidOperationException(
        $"Frame {Number} is no longer valid: a frame can be used only until the next is asked for, or its decoder is disposed. "
        + "Clone its Picture or Labels to keep them.");

    /// <summary>
    /// Paints what <see cref="Picture"/> holds straight into your buffer, as raw planes with no padding: a byte per sample at
    /// 8 bits, and a little-endian word above. It takes <see cref="VideoFormat.RawBytes"/> bytes.
    /// </summary>
    /// <exception cref="ArgumentException">The buffer is too short.</exception>
    /// <exception cref="InvalidOperationException">Only masks are being decoded.</exception>
    public void CopyTo(Span<byte> destination)
    {
        var painted = Content.Textured;
        if (destination.Length < Format.RawBytes)
        {
            throw new ArgumentException(
                $"The buffer has {destination.Length} bytes; the frame takes {Format.RawBytes}.", nameof(destination));
        }

        Compositor.Paint(painted, Format, destination);
    }

    /// <summary>One object alone, whole even where others hide it, in new buffers that are yours to keep.</summary>
    /// <exception cref="KeyNotFoundException">The object is not in this frame.</exception>
    public ObjectPicture GetObject(int id)
    {
        var item = Find(id);
        var mask = new byte[Format.Width * Format.Height];
        Compositor.Mark(item, mask.AsSpan(), Format, ObjectShape.Inside);
        var alone = Content.HasTexture ? new Picture(Format) : null;
        if (alone is not null)
        {
            Compositor.Paint([item], alone);
        }

        return new ObjectPicture(id, alone, mask);
    }

    /// <summary>
    /// The blocks, mesh or regions that an object's motion was coded with, and their vectors. None in an intra picture.
    /// </summary>
    /// <exception cref="KeyNotFoundException">The object is not in this frame.</exception>
    public IReadOnlyList<MotionLine> GetMotion(int id)
    {
        var syntax = Find(id).Syntax;
        var lines = new List<MotionLine>();
        syntax.Motion?.Draw(syntax.Geometry, lines);
        int x = syntax.Setup.Header.X, y = syntax.Setup.Header.Y;
        return lines.ConvertAll(line => new MotionLine(line.Kind, line.X0 + x, line.Y0 + y, line.X1 + x, line.Y1 + y));
    }

    internal void Show(long number, FrameContent shown) => (Number, content) = (number, shown);

    internal void Expire() => content = null;

    private DecodedObject Find(int id) =>
        Content.Find(id) ?? throw new KeyNotFoundException($"Object {id} is not in frame {Number}.");
}
