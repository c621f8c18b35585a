using System.Diagnostics.CodeAnalysis;
using ObjectCodec.Encoding;

namespace ObjectCodec;

/// <summary>
/// Encodes frames as objects in layers. Frames are copied, so buffers can be reused at once. The output need not seek and is
/// not closed; it is a whole stream only after <see cref="Finish"/>. An encoder is for one thread at a time, and all its
/// frames must be given the same way: whole, or as objects. Once coding has been cancelled or has failed, it is closed.
/// </summary>
/// <remarks>The asynchronous methods code on the calling thread, and then write with asynchronous I/O alone.</remarks>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter, which is required.")]
public sealed class VideoEncoder : IDisposable
{
    private readonly EncoderOptions options;
    private readonly EncoderSetup setup;
    private readonly HeldOutput output;
    private readonly SceneSplitter splitter;
    private readonly SceneEncoder scene;
    private readonly ISegmenter? segmenter;
    private Picture? unsegmented;
    private bool closed;

    /// <summary>Creates an encoder for frames of one format.</summary>
    /// <exception cref="ArgumentException">The format is not valid, or the options conflict.</exception>
    public VideoEncoder(Stream output, VideoFormat format, EncoderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(format);
        this.options = options ?? new EncoderOptions();
        setup = new EncoderSetup(format, this.options);
        segmenter = Segmenters.Create(this.options);
        this.output = new HeldOutput(output);
        splitter = new SceneSplitter(format, this.options);
        scene = new SceneEncoder(this.output, setup);
    }

    /// <summary>Adds a frame. Each label value is an object; with no labels, the frame is object 0 or is segmented.</summary>
    /// <exception cref="ArgumentException">
    /// The picture or the labels do not match the encoder's format, or a sample is too large for its depth.
    /// </exception>
    public void Write(Picture picture, LabelMap? labels = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(picture);
        ObjectDisposedException.ThrowIf(closed, this);
        splitter.Check(picture, labels);
        picture.RequireInRange(nameof(picture));
        if (labels is not null || segmenter is null)
        {
            WriteSegmented(null, cancellationToken);
            Add(picture, labels, cancellationToken);
        }
        else if (options.LowDelay)
        {
            Add(picture, segmenter.Segment(picture, null), cancellationToken);
        }
        else
        {
            WriteSegmented(picture, cancellationToken);
            unsegmented = picture.Clone();
        }
    }

    /// <summary>Adds a frame of masks alone, to a stream whose layout is <see cref="PixelLayout.None"/>.</summary>
    /// <exception cref="ArgumentException">The labels do not match the encoder's format.</exception>
    public void Write(LabelMap labels, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(labels);
        ObjectDisposedException.ThrowIf(closed, this);
        splitter.Check(null, labels);
        Add(null, labels, cancellationToken);
    }

    /// <summary>Adds a frame of objects that may overlap. Those with higher ids are in front.</summary>
    /// <exception cref="ArgumentException">
    /// An id is repeated, an object does not match the encoder's format, or a sample is too large for its depth.
    /// </exception>
    public void Write(IReadOnlyList<ObjectPicture> objects, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objects);
        ObjectDisposedException.ThrowIf(closed, this);
        WriteSegmented(null, cancellationToken);
        AddOrClose(splitter.FromObjects(objects), hasShapes: true, cancellationToken);
    }

    /// <inheritdoc cref="Write(Picture, LabelMap?, CancellationToken)"/>
    public ValueTask WriteAsync(Picture picture, LabelMap? labels = null, CancellationToken cancellationToken = default) =>
        SendAfterAsync(() => Write(picture, labels, cancellationToken), cancellationToken);

    /// <inheritdoc cref="Write(LabelMap, CancellationToken)"/>
    public ValueTask WriteAsync(LabelMap labels, CancellationToken cancellationToken = default) =>
        SendAfterAsync(() => Write(labels, cancellationToken), cancellationToken);

    /// <inheritdoc cref="Write(IReadOnlyList{ObjectPicture}, CancellationToken)"/>
    public ValueTask WriteAsync(IReadOnlyList<ObjectPicture> objects, CancellationToken cancellationToken = default) =>
        SendAfterAsync(() => Write(objects, cancellationToken), cancellationToken);

    /// <summary>Stores names, colours or tags that were not known at the start. What was stored before stands.</summary>
    /// <remarks>
    /// It does no I/O: the bytes go out with those of the next frames. A reader that cannot seek learns such names only when it
    /// gets there, so it cannot select by them from the start.
    /// </remarks>
    public void AddMetadata(SceneMetadata metadata)
    {
        ArgumentNullException.ThrowIfNull(metadata);
        ObjectDisposedException.ThrowIf(closed, this);
        output.Hold(() => scene.AddMetadata(metadata));
    }

    /// <summary>Codes the frames that are still held and ends the stream.</summary>
    /// <returns>The totals of the whole stream.</returns>
    public EncoderProgress Finish(CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(closed, this);
        WriteSegmented(null, cancellationToken);
        using (this)
        {
            return scene.Finish(cancellationToken);
        }
    }

    /// <inheritdoc cref="Finish"/>
    public async ValueTask<EncoderProgress> FinishAsync(CancellationToken cancellationToken = default)
    {
        EncoderProgress totals = default;
        await SendAfterAsync(() => totals = Finish(cancellationToken), cancellationToken).ConfigureAwait(false);
        return totals;
    }

    /// <summary>Stops the encoder's threads. Without <see cref="Finish"/>, the stream is left cut short.</summary>
    public void Dispose()
    {
        if (!closed)
        {
            closed = true;
            scene.Dispose();
            (segmenter as IDisposable)?.Dispose();
        }
    }

    private void Add(Picture? picture, LabelMap? labels, CancellationToken cancellationToken)
    {
        var objects = splitter.FromLabels(picture, labels);
        EdgeSegmenter.HandOverNodes(labels, objects, setup);
        AddOrClose(objects, labels is not null || setup.Format.HasAlpha, cancellationToken);
    }

    /// <summary>Work that stopped halfway would leave a stream with good checksums and wrong pictures.</summary>
    private void AddOrClose(List<SourceObject> objects, bool hasShapes, CancellationToken cancellationToken)
    {
        try
        {
            scene.Add(objects, hasShapes, cancellationToken);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private async ValueTask SendAfterAsync(Action coding, CancellationToken cancellationToken)
    {
        output.Hold(coding);
        try
        {
            await output.SendAsync(cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private void WriteSegmented(Picture? following, CancellationToken cancellationToken)
    {
        if (unsegmented is { } picture)
        {
            unsegmented = null;
            Add(picture, segmenter!.Segment(picture, following), cancellationToken);
        }
    }
}
