namespace ObjectCodec.Media;

/// <summary>One kind of output.</summary>
internal interface IPictureSink : IOutput
{
    /// <summary>The format nearest to the one asked for that this output can hold.</summary>
    VideoFormat Format { get; }

    void Write(Picture picture);
}
