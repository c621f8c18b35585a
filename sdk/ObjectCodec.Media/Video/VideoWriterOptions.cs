using static ObjectCodec.Bitstream.OptionChecks;

namespace ObjectCodec.Media;

/// <summary>How to write a video. By default pictures are kept as they are, as far as the kind of file allows.</summary>
public sealed record VideoWriterOptions
{
    /// <summary>Whether existing files may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>The number of the first image of a sequence.</summary>
    public long FirstNumber { get; init => field = NotNegative(value); }

    /// <summary>The layout to convert to.</summary>
    public PixelLayout? Layout { get; init => field = WithPlanes(value); }

    /// <summary>The depth to convert to: 8, 10 or 12.</summary>
    public int? BitDepth { get; init => field = Depth(value); }

    /// <summary>Whether to remove alpha, blending the pictures over black.</summary>
    public bool DropAlpha { get; init; }

    /// <summary>Receives warnings, such as alpha that the kind of file cannot hold.</summary>
    public Action<string>? OnWarning { get; init; }
}
