namespace ObjectCodec;

/// <summary>The colour planes of a picture and their sampling.</summary>
public enum PixelLayout
{
    /// <summary>Y, Cb and Cr, with chroma at half width and half height.</summary>
    Yuv420,

    /// <summary>Y, Cb and Cr, with chroma at half width.</summary>
    Yuv422,

    /// <summary>Y, Cb and Cr at full size.</summary>
    Yuv444,

    /// <summary>Red, green and blue, full range.</summary>
    Rgb,

    /// <summary>Luma only.</summary>
    Gray,

    /// <summary>No planes: the stream holds masks alone.</summary>
    None,
}
