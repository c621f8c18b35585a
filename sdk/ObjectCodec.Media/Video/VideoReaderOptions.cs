using static ObjectCodec.Bitstream.OptionChecks;

namespace ObjectCodec.Media;

/// <summary>How to read a video. By default pictures come as they are stored.</summary>
public sealed record VideoReaderOptions
{
    /// <summary>The format of raw planar input, which has no header to state it. Null for every other input.</summary>
    public VideoFormat? RawFormat
    {
        get;
        init
        {
            Depth(value?.BitDepth, "The raw format's depth");
            WithPlanes(value?.Layout, "The raw format's layout");
            field = value;
        }
    }

    /// <summary>Whether the pictures are bound for lossy coding: RGB then becomes 4:2:0, and 16 bits are rounded to 12.</summary>
    public bool Lossy { get; init; }

    /// <summary>The layout to convert to.</summary>
    public PixelLayout? Layout { get; init => field = WithPlanes(value); }

    /// <summary>The depth to convert to: 8, 10 or 12.</summary>
    public int? BitDepth { get; init => field = Depth(value); }

    /// <summary>Replaces the frame rate. Images and raw input have none, and otherwise get 25.</summary>
    public Rational? FrameRate { get; init => field = Positive(value); }

    /// <summary>An ITU-T H.273 matrix: what YUV input really uses, or the one to convert RGB input with.</summary>
    public byte? Matrix { get; init; }

    /// <summary>The range that YUV input really has, or the one to convert RGB input to.</summary>
    public ColorRange? Range { get; init => field = value is { } range ? Defined(range) : null; }

    /// <summary>
    /// From 0 to 127, on a scale of 255: alpha this near to transparent or opaque becomes exactly so.
    /// If null, alpha is left alone, with a warning if it looks noisy.
    /// </summary>
    public int? AlphaThreshold { get; init => field = InRange(value, 0, 127); }

    /// <summary>Whether to remove alpha, blending the pictures over black.</summary>
    public bool DropAlpha { get; init; }

    /// <summary>Receives warnings, such as gaps in a numbering.</summary>
    public Action<string>? OnWarning { get; init; }
}
