namespace ObjectCodec.Bitstream;

/// <summary>The fields of the stream header.</summary>
internal static class HeaderSyntax
{
    private const int KnownTools = 0xFF;
    private const int ExplicitRate = 15;

    private static readonly Rational[] FrameRates =
    [
        new(25, 1), new(30, 1), new(24, 1), new(30000, 1001), new(24000, 1001), new(50, 1), new(60, 1), new(60000, 1001),
        new(5, 1), new(6, 1), new(10, 1), new(12, 1), new(15, 1), new(20, 1), new(120, 1),
    ];

    public static StreamHeader Read(FieldCoder coder) => Code(coder, new StreamHeader(new VideoFormat(1, 1), 1, 1, 1));

    public static StreamHeader Code(FieldCoder coder, StreamHeader given)
    {
        int profile = coder.Bits("profile", 3, (int)given.Profile);
        coder.RequireKnown(profile <= (int)StreamProfile.Extended, "profile", profile);
        int level = coder.Bits("level", 4, given.Level.Number);
        coder.RequireKnown(level is >= 1 and <= Level.Highest, "level", level);
        long features = coder.Unsigned("feature_flags", 0);
        coder.RequireKnown(features == 0, "feature flag", long.TrailingZeroCount(features));
        long tools = coder.Unsigned("stream_tools", (long)given.Tools, 3);
        coder.RequireKnown(tools <= KnownTools, "tool flag", long.TrailingZeroCount(tools & ~KnownTools));

        var format = CodeFormat(coder, given.Format);
        int spatial = coder.Bits("spatial_layers_minus_1", 2, given.SpatialLayers - 1) + 1;
        int temporal = coder.Bits("temporal_layers_minus_1", 3, given.TemporalLayers - 1) + 1;
        int quality = coder.Bits("quality_layers_minus_1", 2, given.QualityLayers - 1) + 1;
        coder.Require(temporal <= StreamHeader.MaxTemporalLayers, "temporal-layers", "There are more than 6 temporal layers");
        var header = new StreamHeader(format, spatial, temporal, quality) { Tools = (CodingTools)tools };
        coder.Require(
            format.Layout != PixelLayout.None || !(format.HasAlpha || header.Tools.HasFlag(CodingTools.Alpha)),
            "masks-alpha",
            "A stream of masks alone has alpha");
        coder.Require(profile == (int)header.Profile, "profile-tools", "The profile does not match the tool flags");
        coder.Require(level >= Level.For(format).Number, "level-area", "The scene is larger than its level allows");

        if (coder.Flag("extracted_flag", given.ReducedTop is not null || given.SourcePicture != 0))
        {
            var top = new Layer(
                coder.Bits("kept_spatial", 2, given.KeptTop.Spatial),
                coder.Bits("kept_temporal", 3, given.KeptTop.Temporal),
                coder.Bits("kept_quality", 2, given.KeptTop.Quality));
            coder.Require(header.CodedTop.Covers(top), "kept-layers", "The header keeps a layer that was not coded");
            long source = coder.Unsigned("source_picture", given.SourcePicture);
            uint fingerprint = source == 0 ? 0 : (uint)coder.Bits("source_fingerprint", 32, (int)given.SourceFingerprint);
            header = header.WithKeptTop(top) with { SourcePicture = source, SourceFingerprint = fingerprint };
        }

        return header.WithLevel(level);
    }

    private static VideoFormat CodeFormat(FieldCoder coder, VideoFormat given)
    {
        int width = coder.Bits("width_minus_1", 14, given.Width - 1) + 1;
        int height = coder.Bits("height_minus_1", 14, given.Height - 1) + 1;
        int layout = coder.Bits("pixel_layout", 3, (int)given.Layout);
        coder.RequireKnown(layout <= (int)PixelLayout.None, "pixel_layout", layout);
        int depth = coder.Bits("bit_depth_minus_8", 4, given.BitDepth - 8);
        coder.RequireKnown(depth is 0 or 2 or 4, "a bit depth of", depth + 8);
        return new VideoFormat(width, height)
        {
            Layout = (PixelLayout)layout,
            BitDepth = depth + 8,
            HasAlpha = coder.Flag("alpha_flag", given.HasAlpha),
            FieldOrder = (FieldOrder)coder.Bits("field_order", 2, (int)given.FieldOrder),
            FrameRate = CodeFrameRate(coder, given.FrameRate),
            PixelAspect = coder.Flag("square_pixels_flag", given.PixelAspect == new Rational(1, 1))
                ? new Rational(1, 1)
                : CodeRatio(coder, "aspect_numerator", "aspect_denominator", given.PixelAspect, 0),
            Color = CodeColor(coder, given.Color),
        };
    }

    private static Rational CodeFrameRate(FieldCoder coder, Rational given)
    {
        int code = 0;
        while (code < ExplicitRate && FrameRates[code] != given)
        {
            code++;
        }

        code = coder.Bits("frame_rate_code", 4, code);
        return code < ExplicitRate ? FrameRates[code] : CodeRatio(coder, "rate_numerator", "rate_denominator", given, 1);
    }

    private static Rational CodeRatio(FieldCoder coder, string numeratorName, string denominatorName, Rational given, int least)
    {
        long numerator = coder.Unsigned(numeratorName, given.Numerator);
        long denominator = coder.Unsigned(denominatorName, given.Denominator);
        coder.Require(
            Math.Min(numerator, denominator) >= least && Math.Max(numerator, denominator) <= int.MaxValue,
            "ratio-range",
            "The frame rate or the pixel aspect is out of range");
        return new Rational((int)numerator, (int)denominator);
    }

    private static ColorDescription CodeColor(FieldCoder coder, ColorDescription given)
    {
        int range = coder.Bits("color_range", 2, (int)given.Range);
        coder.RequireKnown(range <= (int)ColorRange.Full, "color_range", range);
        int siting = coder.Bits("chroma_siting", 3, (int)given.Siting);
        coder.RequireKnown(siting <= (int)ChromaSiting.TopLeft, "chroma_siting", siting);
        var color = new ColorDescription { Range = (ColorRange)range, Siting = (ChromaSiting)siting };
        bool hasCodes = (given.Matrix, given.Primaries, given.Transfer) != (color.Matrix, color.Primaries, color.Transfer);
        return !coder.Flag("color_codes_flag", hasCodes) ? color : color with
        {
            Matrix = (byte)coder.Bits("matrix_coefficients", 8, given.Matrix),
            Primaries = (byte)coder.Bits("color_primaries", 8, given.Primaries),
            Transfer = (byte)coder.Bits("transfer_characteristics", 8, given.Transfer),
        };
    }
}
