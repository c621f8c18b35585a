using ObjectCodec.Bitstream;

namespace ObjectCodec;

/// <summary>
/// Cuts and joins streams by copying their chunks, without decoding a picture. Streams need not be seekable; they are read and
/// written from their current positions, and left open. After an error the output is incomplete and should be discarded.
/// The asynchronous forms use asynchronous I/O alone, and hold no thread of the pool.
/// </summary>
public static class StreamEditor
{
    /// <summary>
    /// Writes a stream that decodes as the input does with a selection. A frame range is widened to whole segments, and the
    /// frames are numbered from 0 again.
    /// </summary>
    /// <returns>The selection that was applied: the given one, or with a bit rate the part of it that fits.</returns>
    /// <exception cref="InvalidInputException">What is selected is not there, or no layer fits the bit rate.</exception>
    /// <exception cref="InvalidStreamException">The input is damaged.</exception>
    public static Selection Extract(
        Stream input, Stream output, Selection selection, ExtractOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(selection);
        options ??= new ExtractOptions();
        using var source = options.Bitrate is null ? null : new Rewindable(input, cancellationToken);
        if (source is not null)
        {
            selection = RateFitter.Fit(source, selection, options.Bitrate!.Value, cancellationToken);
        }

        new Extractor(source?.FromStart() ?? input, output, selection, options).Run(cancellationToken);
        return selection;
    }

    /// <inheritdoc cref="Extract"/>
    public static Task<Selection> ExtractAsync(
        Stream input, Stream output, Selection selection, ExtractOptions? options = null,
        CancellationToken cancellationToken = default) =>
        AsyncBridge.Run(
            bridge => Extract(bridge(input), bridge(output), selection, options, cancellationToken), cancellationToken);

    /// <summary>Joins pieces of one stream, in any order; they may overlap. All of them give the original exactly.</summary>
    /// <exception cref="InvalidInputException">The pieces come from different streams, or leave a gap in time.</exception>
    /// <exception cref="InvalidStreamException">A piece is damaged.</exception>
    public static void Merge(
        IEnumerable<Stream> inputs, Stream output, JoinOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        Merger.Run(EditInput.OpenAll(inputs, cancellationToken), output, options ?? new JoinOptions());
    }

    /// <inheritdoc cref="Merge"/>
    public static Task MergeAsync(
        IEnumerable<Stream> inputs, Stream output, JoinOptions? options = null, CancellationToken cancellationToken = default) =>
        AsyncBridge.Run(bridge => Merge(inputs.Select(bridge), bridge(output), options, cancellationToken), cancellationToken);

    /// <summary>
    /// Joins streams in time. Objects with the same id are taken to be the same object, and where metadata disagrees, the
    /// first to be stored stands; <see cref="JoinOptions.OnWarning"/> hears of each name that is dropped.
    /// </summary>
    /// <exception cref="InvalidInputException">The streams differ in format or layers.</exception>
    /// <exception cref="InvalidStreamException">An input is damaged.</exception>
    public static void Concat(
        IEnumerable<Stream> inputs, Stream output, JoinOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        Concatenator.Run(EditInput.OpenAll(inputs, cancellationToken), output, options ?? new JoinOptions());
    }

    /// <inheritdoc cref="Concat"/>
    public static Task ConcatAsync(
        IEnumerable<Stream> inputs, Stream output, JoinOptions? options = null, CancellationToken cancellationToken = default) =>
        AsyncBridge.Run(bridge => Concat(inputs.Select(bridge), bridge(output), options, cancellationToken), cancellationToken);

    /// <summary>
    /// Puts the objects of several streams in one scene. An object keeps its name, and its id unless an earlier input has it.
    /// The streams must agree in sampling, frame rate, colours, numbers of layers and segment boundaries; one may end before
    /// the others at such a boundary. An input that cannot seek is copied to a temporary file.
    /// </summary>
    /// <returns>For each input, the new id of each of its objects.</returns>
    /// <exception cref="InvalidInputException">The streams do not agree, or a position is not possible.</exception>
    /// <exception cref="InvalidStreamException">An input is damaged.</exception>
    public static IReadOnlyList<IReadOnlyDictionary<int, int>> Compose(
        IEnumerable<ComposeInput> inputs, Stream output, ComposeOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(output);
        List<ComposeInput> placements = [.. inputs];
        EditInput.RequireDistinct(placements.ConvertAll(input => input.Stream));
        return Composer.Run(placements, output, options ?? new ComposeOptions(), cancellationToken);
    }

    /// <inheritdoc cref="Compose"/>
    public static Task<IReadOnlyList<IReadOnlyDictionary<int, int>>> ComposeAsync(
        IEnumerable<ComposeInput> inputs, Stream output, ComposeOptions? options = null,
        CancellationToken cancellationToken = default) =>
        AsyncBridge.Run(
            bridge => Compose(
                inputs.Select(input => input with { Stream = bridge(input.Stream) }), bridge(output), options, cancellationToken),
            cancellationToken);
}
