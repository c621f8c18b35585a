namespace ObjectCodec.Encoding;

/// <summary>Finds the objects in successive pictures.</summary>
internal interface ISegmenter
{
    /// <summary>Labels the next picture. The one after it is null at the end, and in low delay.</summary>
    LabelMap Segment(Picture picture, Picture? following);
}

internal static class Segmenters
{
    public static ISegmenter? Create(EncoderOptions options) => options.Segmentation switch
    {
        SegmentationMode.None => null,
        SegmentationMode.Motion => new MotionSegmenter(),
        _ => new EdgeSegmenter(options.KeyInterval),
    };
}
