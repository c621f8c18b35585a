namespace ObjectCodec.Viewer.Tests;

/// <summary>
/// Twenty pictures in three segments, in which object 1, a disc, moves right and object 7, a box, stands still.
/// </summary>
internal static class Clip
{
    public const int Count = 20;
    public const string DiscName = "<img src=x onerror=alert(1)>";

    public static VideoFormat Format { get; } = new(96, 64) { Layout = PixelLayout.Rgb };

    public static byte[] Bytes { get; } = Encode(Format, Count);

    /// <summary>The stream with a changed byte among the chunks of its last segment.</summary>
    public static byte[] Damaged()
    {
        byte[] bytes = [.. Bytes];
        var segment = StreamInfo.Read(new MemoryStream(bytes)).Segments[^1];
        bytes[segment.Offset + (segment.Bytes / 2)] ^= 0xFF;
        return bytes;
    }

    public static int LabelAt(int number, int x, int y) =>
        double.Hypot(x - 20 - number, y - 36) < 14 ? 1 : x is >= 72 and < 88 && y is >= 8 and < 24 ? 7 : 0;

    public static byte[] Encode(VideoFormat format, int count, Func<int, int, int, int, int>? sample = null)
    {
        sample ??= (number, plane, x, y) => LabelAt(number, x, y) == 1 ? 220 - (70 * plane) + ((x - number) * y % 31)
            : 40 + (50 * plane) + (x * y % 23);
        using var output = new MemoryStream();
        using var encoder = new VideoEncoder(output, format, new EncoderOptions
        {
            Qp = 16,
            KeyInterval = 8,
            SpatialLayers = 2,
            TemporalLayers = 3,
            QualityLayers = 2,
            Motion = MotionMode.Blocks,
            Metadata = new SceneMetadata { ObjectNames = new Dictionary<int, string> { [1] = DiscName, [7] = "box" } },
        });
        for (int number = 0; number < count; number++)
        {
            var (picture, labels) = (new Picture(format), new LabelMap(format.Width, format.Height));
            Fill(labels.Ids, format.Width, (x, y) => LabelAt(number, x, y));
            for (int plane = 0; plane < format.PlaneCount; plane++)
            {
                Fill(picture.Plane(plane), format.PlaneWidth(plane), (x, y) => sample(number, plane, x, y));
            }

            if (format.PlaneCount == 0)
            {
                encoder.Write(labels);
            }
            else
            {
                encoder.Write(picture, labels);
            }
        }

        encoder.Finish();
        return output.ToArray();
    }

    public static byte[] Extract(Selection selection)
    {
        using var output = new MemoryStream();
        StreamEditor.Extract(new MemoryStream(Bytes), output, selection);
        return output.ToArray();
    }

    /// <summary>A picture as the SDK gives it when it decodes from the start, as RGBA.</summary>
    public static byte[] Decode(Selection selection, int number)
    {
        using var decoder = new VideoDecoder(new MemoryStream(Bytes), new DecoderOptions { Selection = selection });
        var frame = decoder.ReadFrames().First(frame => frame.Number == number);
        return [.. Enumerable.Range(0, 4 * frame.Coverage.Length)
            .Select(at => at % 4 == 3 ? frame.Coverage[at / 4] : (byte)frame.Picture.Plane(at % 4)[at / 4])];
    }

    private static void Fill(Span<ushort> samples, int width, Func<int, int, int> valueAt)
    {
        for (int at = 0; at < samples.Length; at++)
        {
            samples[at] = (ushort)valueAt(at % width, at / width);
        }
    }
}
