namespace ObjectCodec;

/// <summary>The set of coding tools that a decoder needs for a stream.</summary>
public enum StreamProfile
{
    /// <summary>Everything that the encoder uses by default.</summary>
    Core,

    /// <summary>Core, and the mesh and motion field tools.</summary>
    Extended,
}
