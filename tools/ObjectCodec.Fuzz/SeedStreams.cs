namespace ObjectCodec.Fuzz;

/// <summary>Tiny streams that between them use every coding tool, picture layout and part of the container.</summary>
internal static class SeedStreams
{
    private const int Frames = 5;

    public static IEnumerable<byte[]> All()
    {
        var format = new VideoFormat(23, 18);
        var options = new EncoderOptions { Qp = 34, Threads = 1 };
        foreach (var motion in Enum.GetValues<MotionMode>().Except([MotionMode.Auto]))
        {
            int spatial = motion == MotionMode.ContentMesh ? 1 : 2;
            yield return Encode(format, options with { Motion = motion, SpatialLayers = spatial });
        }

        var names = new SceneMetadata
        {
            ObjectNames = new Dictionary<int, string> { [0] = "wall", [1] = string.Concat(Enumerable.Repeat("ball ", 20)) },
            LabelColors = new Dictionary<int, int> { [1] = 0x800000 },
            Tags = new Dictionary<string, string> { ["key"] = "value" },
        };
        var meshes = options with { Motion = MotionMode.GridMesh, Texture = TextureMode.MeshDct };
        yield return Encode(format, meshes);
        yield return Encode(format, meshes with { Segmentation = SegmentationMode.Edge }, labelled: false);
        yield return Encode(
            format with { Layout = PixelLayout.Gray }, options with { Preset = EncoderPreset.Slow }, labelled: false);
        yield return Encode(
            format with { HasAlpha = true }, options with { DriftFree = true, SpatialLayers = 2, QualityLayers = 2 });
        yield return Encode(
            format with { Layout = PixelLayout.Yuv422, BitDepth = 10 }, options with { LowDelay = true, KeyInterval = 3 });
        yield return Encode(
            new VideoFormat(9, 7) { Layout = PixelLayout.Rgb, BitDepth = 12 },
            options with { Lossless = true, SpatialLayers = 2 });
        yield return Encode(format with { Layout = PixelLayout.None }, options with { KeyInterval = 2, Metadata = names });

        using var composed = new MemoryStream();
        byte[] layer =
            Encode(new VideoFormat(18, 17) { Layout = PixelLayout.Yuv444, HasAlpha = true }, options with { SpatialLayers = 4 });
        StreamEditor.Compose([new(new MemoryStream(layer)), new(new MemoryStream(layer)) { X = -8, Y = 8, Depth = 1 }], composed);
        yield return composed.ToArray();
    }

    /// <summary>A ring that moves over a drifting background, and is missing from one frame.</summary>
    private static byte[] Encode(VideoFormat format, EncoderOptions options, bool labelled = true)
    {
        using var output = new MemoryStream();
        using var encoder = new VideoEncoder(output, format, options);
        var (picture, labels) = (new Picture(format), new LabelMap(format.Width, format.Height));
        for (int frame = 0; frame < Frames; frame++)
        {
            for (int at = 0; at < labels.Ids.Length; at++)
            {
                var (y, x) = Math.DivRem(at, format.Width);
                double radius = double.Hypot(x - (format.Width / 3) - (2 * frame), y - (format.Height / 2)) / format.Height;
                bool inside = radius is > 0.08 and < 0.35 && frame != 3;
                double shade =
                    0.5 + (0.4 * Math.Sin((x - (frame * (inside ? 2 : -0.6))) / 3) * Math.Cos(y / (inside ? 2.0 : 7.0)));
                labels.Ids[at] = inside ? (ushort)1 : (ushort)0;
                for (int plane = 0; plane < format.PlaneCount; plane++)
                {
                    double value = plane == format.ColorPlaneCount ? Math.Clamp(2.5 - (4 * radius), 0, 1)
                        : plane == 0 ? shade : 0.4 + (shade / 5);
                    picture.Row(plane, y >> format.ShiftY(plane))[x >> format.ShiftX(plane)] =
                        (ushort)(value * ((1 << format.BitDepth) - 1));
                }
            }

            encoder.Write(picture, labelled ? labels : null);
        }

        encoder.Finish();
        return output.ToArray();
    }
}
