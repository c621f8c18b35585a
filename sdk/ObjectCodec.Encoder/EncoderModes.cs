namespace ObjectCodec;

/// <summary>How much time the encoder spends on making a stream smaller.</summary>
public enum EncoderPreset
{
    /// <summary>The default balance.</summary>
    Medium,

    /// <summary>Several times faster, and somewhat larger.</summary>
    Fast,

    /// <summary>A wider search, which also tries the mesh and field tools of the Extended profile.</summary>
    Slow,
}

/// <summary>How an object's motion is described.</summary>
public enum MotionMode
{
    /// <summary>Blocks; at <see cref="EncoderPreset.Slow"/>, whichever tool is cheapest for each picture.</summary>
    Auto,

    /// <summary>References are used where they lie.</summary>
    None,

    /// <summary>Overlapped blocks of 8 to 64 pixels, around an affine model.</summary>
    Blocks,

    /// <summary>One affine model per reference.</summary>
    Parametric,

    /// <summary>A regular mesh, after Chou and Hang.</summary>
    GridMesh,

    /// <summary>A mesh that follows the reference's contours, after Chen. It allows one spatial and one quality layer.</summary>
    ContentMesh,

    /// <summary>A smooth field over each of a few regions, after Ku, Chiu, Chen and Lee.</summary>
    Field,
}

/// <summary>How an object's texture is described.</summary>
public enum TextureMode
{
    /// <summary>A shape-adaptive wavelet transform and SPIHT.</summary>
    Wavelet,

    /// <summary>
    /// A DCT of each mesh patch, after Chou and Hang. It is lossy, and allows one spatial and one quality layer.
    /// </summary>
    MeshDct,
}

/// <summary>How objects are found in frames that come without labels.</summary>
public enum SegmentationMode
{
    /// <summary>The whole frame is one object.</summary>
    None,

    /// <summary>Foreground and background, by the edges of a mesh, after Chou and Hang.</summary>
    Edge,

    /// <summary>An object for each affine motion, after Haridasan and Baras.</summary>
    Motion,
}
