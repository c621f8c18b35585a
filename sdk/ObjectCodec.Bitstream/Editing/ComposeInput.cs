using ObjectCodec.Bitstream;

namespace ObjectCodec;

/// <summary>A stream whose objects go into a composed scene, and where.</summary>
/// <remarks>Positions count the pixels that the scene decodes to. Objects are clipped to the new scene alone.</remarks>
public sealed record ComposeInput
{
    /// <summary>Places a stream at the scene's top left corner.</summary>
    public ComposeInput(Stream stream) => Stream = stream;

    /// <summary>The stream, read from its current position. No other input may share it.</summary>
    public Stream Stream { get; init => field = OptionChecks.NotNull(value); }

    /// <summary>Where the stream's left edge goes in the scene; may be negative. It must be even for 4:2:0 and 4:2:2.</summary>
    public int X { get; init; }

    /// <summary>Where the stream's top edge goes in the scene; may be negative. It must be even for 4:2:0.</summary>
    public int Y { get; init; }

    /// <summary>
    /// Inputs of greater depth are painted later, and so lie in front. At equal depth, later inputs lie in front.
    /// </summary>
    public int Depth { get; init; }
}
