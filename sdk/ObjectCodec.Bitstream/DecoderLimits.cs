using static ObjectCodec.Bitstream.OptionChecks;

namespace ObjectCodec;

/// <summary>What a stream may ask of a decoder. Passing a limit gives an <see cref="UnsupportedException"/>.</summary>
public sealed record DecoderLimits
{
    /// <summary>Limits that admit ordinary streams up to 8192x8192.</summary>
    public static DecoderLimits Default { get; } = new();

    /// <summary>No limits but the format's own, for streams that you trust.</summary>
    public static DecoderLimits None { get; } = new()
    {
        MaxPixels = long.MaxValue,
        MaxObjects = int.MaxValue,
        MaxMemoryBytes = long.MaxValue,
        MaxFrames = long.MaxValue,
        MaxPixelsPerByte = long.MaxValue,
        MaxMetadataBytes = int.MaxValue,
    };

    /// <summary>The most pixels in the scene, or in an object's canvas.</summary>
    public long MaxPixels { get; init => field = Positive(value); } = 8192 * 8192;

    /// <summary>The most objects in a segment.</summary>
    public int MaxObjects { get; init => field = (int)Positive(value); } = 16384;

    /// <summary>
    /// The most bytes held for pictures and contexts, and the most held for coded data. By default it is 4 GiB, or three quarters
    /// of the memory that the process may use if that is less.
    /// </summary>
    public long MaxMemoryBytes { get; init => field = Positive(value); } =
        Math.Min(4L << 30, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3);

    /// <summary>The most frames in a stream.</summary>
    public long MaxFrames { get; init => field = Positive(value); } = 1 << 30;

    /// <summary>
    /// The most pixels that a stream may describe per byte, which keeps its work in proportion to its size. A stream is
    /// credited with 64 bytes at its start, and a picture counts as at least 65536 pixels. Each object of a segment counts as
    /// 131072 in every frame, besides its own. The default admits blank video; lower it where streams come from strangers.
    /// </summary>
    public long MaxPixelsPerByte { get; init => field = Positive(value); } = 1 << 24;

    /// <summary>The most bytes of metadata in a stream, and of seek index, once decompressed.</summary>
    public int MaxMetadataBytes { get; init => field = (int)Positive(value); } = 2 << 20;

    /// <summary>For work that decodes no picture, and so costs no more than the stream is long.</summary>
    internal static DecoderLimits ForCopying { get; } =
        new() { MaxPixels = long.MaxValue, MaxObjects = int.MaxValue, MaxFrames = long.MaxValue };

    internal static void Check(long value, long limit, string what, string limitName)
    {
        if (value > limit)
        {
            throw new UnsupportedException($"The stream needs {value} {what}; the limit ({limitName}) is {limit}.")
            {
                Limit = limitName is nameof(MaxPixels) or nameof(MaxObjects) or nameof(MaxMemoryBytes) or nameof(MaxFrames)
                    or nameof(MaxPixelsPerByte) or nameof(MaxMetadataBytes) ? limitName : null,
            };
        }
    }
}
