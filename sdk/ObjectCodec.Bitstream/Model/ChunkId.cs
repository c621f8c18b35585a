namespace ObjectCodec.Bitstream;

internal enum ChunkKind
{
    /// <summary>Picture headers and motion of one temporal layer.</summary>
    Motion,

    /// <summary>The shapes of one temporal layer.</summary>
    Shape,
    Texture,
}

/// <summary>Names one chunk of an object. Motion and shape belong to spatial and quality layer 0.</summary>
internal readonly record struct ChunkId(ChunkKind Kind, Layer Layer);
