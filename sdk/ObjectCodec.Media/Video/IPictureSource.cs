namespace ObjectCodec.Media;

/// <summary>One kind of input, giving pictures as they are stored.</summary>
internal interface IPictureSource
{
    VideoFormat Format { get; }

    /// <summary>Null where only reading to the end can tell.</summary>
    long? FrameCount { get; }

    bool Read(Picture picture);

    /// <summary>Passes over one picture without decoding it. False if that is not possible, or at the end.</summary>
    bool TrySkip() => false;
}
