namespace ObjectCodec.Bitstream;

/// <summary>What holds for one object through one segment. The object is coded on its own canvas.</summary>
internal sealed record ObjectHeader(int Id, int Width, int Height, CodingTools Tools)
{
    /// <summary>Objects are painted by rising depth, then by rising id.</summary>
    public int Depth { get; init; }

    /// <summary>The canvas's left edge in the scene; even where chroma is subsampled, and may be negative.</summary>
    public int X { get; init; }

    public int Y { get; init; }

    /// <summary>Key pictures are 2 to this power apart: from TemporalLayers - 1 to 5.</summary>
    public int GroupSizeLog2 { get; init; } = 4;
}
