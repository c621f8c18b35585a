namespace ObjectCodec.Media;

/// <summary>One kind of output. Disposing it before <see cref="Commit"/> discards what was written.</summary>
internal interface IPictureSink : IDisposable
{
    /// <summary>The format nearest to the one asked for that this output can hold.</summary>
    VideoFormat Format { get; }

    void Write(Picture picture);

    void Commit();
}
