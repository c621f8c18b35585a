namespace ObjectCodec.Bitstream;

/// <summary>The tool flags of a stream or an object.</summary>
[Flags]
internal enum CodingTools
{
    None = 0,

    /// <summary>The object has a coded shape; otherwise it fills its canvas in every picture.</summary>
    Shape = 1 << 0,
    Lossless = 1 << 1,
    DriftFree = 1 << 2,

    /// <summary>The object has a soft alpha plane; otherwise it is opaque inside its shape.</summary>
    Alpha = 1 << 3,
    GridMesh = 1 << 4,
    ContentMesh = 1 << 5,
    MotionField = 1 << 6,
    MeshDct = 1 << 7,
}
