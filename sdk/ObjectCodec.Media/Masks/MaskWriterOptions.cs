using static ObjectCodec.Bitstream.OptionChecks;

namespace ObjectCodec.Media;

/// <summary>The forms in which masks can be written.</summary>
public enum MaskFileKind
{
    /// <summary>YouTube-VIS for a .json file, and otherwise label images.</summary>
    Auto,

    /// <summary>One PNG of ids per picture, stored as the source's label images were.</summary>
    Labels,

    /// <summary>A folder of black and white PNGs for each object.</summary>
    Folders,

    /// <summary>COCO JSON with run-length masks; each annotation has its object's id as track_id.</summary>
    Coco,

    /// <summary>YouTube-VIS JSON.</summary>
    YouTubeVis,
}

/// <summary>How to write masks.</summary>
public sealed record MaskWriterOptions
{
    /// <summary>The form to write.</summary>
    public MaskFileKind Kind { get; init => field = Defined(value); }

    /// <summary>Whether existing files may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>The number of the first picture's files.</summary>
    public long FirstNumber { get; init => field = NotNegative(value); }

    /// <summary>Receives warnings.</summary>
    public Action<string>? OnWarning { get; init; }
}
