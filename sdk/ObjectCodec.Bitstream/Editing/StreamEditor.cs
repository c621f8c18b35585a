using ObjectCodec.Bitstream;

namespace ObjectCodec;

/// <summary>
/// Cuts and joins streams by copying their chunks, without decoding a picture. Streams need not be seekable; they are read and
/// written from their current positions, and left open. After an error the output is incomplete and should be discarded.
/// </summary>
public static class StreamEditor
{
    /// <summary>
    /// Writes a stream that decodes as the input does with a selection. A frame range is widened to whole segments, and the
    /// pictures are numbered from 0 again.
    /// </summary>
    /// <exception cref="InvalidInputException">The selection asks for an object, layer or picture that is not there.</exception>
    /// <exception cref="InvalidStreamException">The input is damaged.</exception>
    public static void Extract(Stream input, Stream output, Selection selection, CancellationToken cancellationToken = default) =>
        Extract(input, output, selection, enhancement: false, cancellationToken);

    /// <summary>Writes all that a selection leaves out. Merged with what the selection keeps, it gives the input again.</summary>
    /// <exception cref="InvalidInputException">The selection asks for an object, layer or picture that is not there.</exception>
    /// <exception cref="InvalidStreamException">The input is damaged.</exception>
    public static void ExtractEnhancement(
        Stream input, Stream output, Selection selection, CancellationToken cancellationToken = default) =>
        Extract(input, output, selection, enhancement: true, cancellationToken);

    /// <summary>
    /// Extracts the best layers whose mean bit rate, all overhead included, is at most a target. The loss is spread over
    /// quality, frame rate and size, in that order of preference. An input that cannot seek is copied to a temporary file.
    /// </summary>
    /// <param name="input">The stream to cut.</param>
    /// <param name="output">Receives the result.</param>
    /// <param name="bitsPerSecond">The target.</param>
    /// <param name="within">The objects, pictures and highest layers to consider; null for all.</param>
    /// <param name="enhancement">Whether to write what the chosen layers leave out instead.</param>
    /// <param name="cancellationToken">Stops the work between packets.</param>
    /// <returns>The selection that was chosen.</returns>
    /// <exception cref="InvalidInputException">Even the base layer needs more; the message says how much.</exception>
    public static Selection ExtractToBitrate(
        Stream input, Stream output, long bitsPerSecond, Selection? within = null, bool enhancement = false,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bitsPerSecond);
        using var source = new Rewindable(input, cancellationToken);
        var selection = RateFitter.Fit(source, within ?? Selection.All, bitsPerSecond, cancellationToken);
        Extract(source.FromStart(), output, selection, enhancement, cancellationToken);
        return selection;
    }

    /// <summary>Joins pieces of one stream, in any order; they may overlap. All of them give the original, byte for byte.</summary>
    /// <exception cref="InvalidInputException">The pieces come from different streams, or leave a gap in time.</exception>
    public static void Merge(IEnumerable<Stream> pieces, Stream output, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        Merger.Run(EditInput.OpenAll(pieces, cancellationToken), output);
    }

    /// <summary>
    /// Joins streams in time. Objects with the same id are taken to be the same object, and where metadata disagrees, the
    /// earlier stream's stands.
    /// </summary>
    /// <exception cref="InvalidInputException">The streams differ in format or layers.</exception>
    public static void Concat(IEnumerable<Stream> inputs, Stream output, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        Concatenator.Run(EditInput.OpenAll(inputs, cancellationToken), output);
    }

    /// <summary>
    /// Puts the objects of several streams in one scene. An object keeps its name, and its id unless an earlier input has it.
    /// The streams must agree in sampling, frame rate, colours, numbers of layers and segment boundaries; one may end before
    /// the others at such a boundary. An input that cannot seek is copied to a temporary file.
    /// </summary>
    /// <param name="inputs">The streams, each with a <see cref="Stream"/> of its own, and their places.</param>
    /// <param name="output">Receives the result.</param>
    /// <param name="size">The size of the scene; null for that of the first input.</param>
    /// <param name="cancellationToken">Stops the work between packets.</param>
    /// <returns>For each input, the new id of each of its objects.</returns>
    /// <exception cref="InvalidInputException">The streams do not agree, or a position is not possible.</exception>
    public static IReadOnlyList<IReadOnlyDictionary<int, int>> Compose(
        IReadOnlyList<ComposeInput> inputs, Stream output, (int Width, int Height)? size = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentNullException.ThrowIfNull(output);
        if (inputs.Count == 0 || inputs.DistinctBy(input => input.Stream).Count() < inputs.Count)
        {
            throw new ArgumentException("There must be at least one input, and each needs a Stream of its own.", nameof(inputs));
        }

        if (size is { } scene
            && (Math.Min(scene.Width, scene.Height) < 1 || Math.Max(scene.Width, scene.Height) > VideoFormat.MaxDimension))
        {
            throw new ArgumentOutOfRangeException(nameof(size), size, $"Each side must be from 1 to {VideoFormat.MaxDimension}.");
        }

        return Composer.Run(inputs, output, size, cancellationToken);
    }

    private static void Extract(Stream input, Stream output, Selection selection, bool enhancement, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(selection);
        new Extractor(input, output, selection, enhancement).Run(cancellation);
    }
}
