using ObjectCodec.Bitstream;

namespace ObjectCodec;

/// <summary>How to extract.</summary>
public sealed record ExtractOptions
{
    /// <summary>Whether to write all that the selection leaves out. Merged with what it keeps, that gives the input.</summary>
    public bool Enhancement { get; init; }

    /// <summary>
    /// Narrows the selection to the best layers whose mean bits per second, all overhead included, are at most this. The loss is
    /// spread over quality, frame rate and size, in that order. An input that cannot seek is copied to a temporary file.
    /// </summary>
    public long? Bitrate { get; init => field = OptionChecks.Positive(value); }

    /// <summary>Is told how many frames the output spans so far.</summary>
    public IProgress<long>? Progress { get; init; }
}

/// <summary>How to merge or concatenate.</summary>
public sealed record JoinOptions
{
    /// <summary>Receives warnings, such as that an object's second name is dropped.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Is told how many frames the output spans so far.</summary>
    public IProgress<long>? Progress { get; init; }
}

/// <summary>How to compose.</summary>
/// <remarks>Sizes count the pixels that the scene decodes to, also where the inputs are extracts of a smaller size.</remarks>
public sealed record ComposeOptions
{
    /// <summary>The scene's width; null for that of the first input.</summary>
    public int? Width { get; init => field = OptionChecks.InRange(value, 1, VideoFormat.MaxDimension); }

    /// <summary>The scene's height; null for that of the first input.</summary>
    public int? Height { get; init => field = OptionChecks.InRange(value, 1, VideoFormat.MaxDimension); }

    /// <summary>Hears of an input that is enlarged, or whose objects may show outside its own scene.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Is told how many frames the output spans so far.</summary>
    public IProgress<long>? Progress { get; init; }
}
