using ObjectCodec.Codec.Tests.Shape;

namespace ObjectCodec.Codec.Tests.Streams;

/// <summary>Generated frames, with or without labels.</summary>
internal sealed record TestClip(VideoFormat Format, Picture[] Pictures, LabelMap[]? Labels)
{
    public TestClip Unlabelled => this with { Labels = null };

    /// <summary>A panning background (0), a disc that crosses it (1) and a bar that leaves and returns (300).</summary>
    public static TestClip Moving(VideoFormat format, int frames, int seed = 0)
    {
        int width = format.Width, height = format.Height;
        return Draw(format, frames, seed, (frame, x, y) =>
            frame % 13 is >= 2 and < 9 && y >= height - 6 && x > frame % 13 && x < width / 2 ? 300
            : double.Hypot(x - (width * (0.5 + (0.4 * Math.Sin(frame / 9.0)))), y - (height / 2.5)) < height / 4.0 ? 1
            : 0);
    }

    /// <summary>Two objects of awkward shapes, which in each frame stay, change or vanish.</summary>
    public static TestClip Awkward(VideoFormat format, int frames, Random random)
    {
        var masks = new TestMask?[frames, 2];
        for (int at = 0; at < 2 * frames; at++)
        {
            int choice = random.Next(5);
            masks[at / 2, at % 2] =
                choice == 0 ? null
                : choice > 2 && at >= 2 ? masks[(at / 2) - 1, at % 2]
                : TestMask.Any(random, format.Width, format.Height);
        }

        return Draw(format, frames, random.Next(1000), (frame, x, y) =>
            masks[frame, 1]?[x, y] == true ? ushort.MaxValue : masks[frame, 0]?[x, y] == true ? 1 : 0);
    }

    /// <summary>Each label has its own moving waves, with noise. They clip, so alpha is transparent, soft and opaque.</summary>
    public static TestClip Draw(VideoFormat format, int frames, int seed, Func<int, int, int, int> label)
    {
        var random = new Random(seed);
        var clip = new TestClip(format, new Picture[frames], new LabelMap[frames]);
        for (int frame = 0; frame < frames; frame++)
        {
            var labels = clip.Labels![frame] = new LabelMap(format.Width, format.Height);
            for (int at = 0; at < labels.Ids.Length; at++)
            {
                labels.Ids[at] = (ushort)label(frame, at % format.Width, at / format.Width);
            }

            clip.Pictures[frame] = Paint(format, (plane, x, y) =>
            {
                int id = labels.Row(y)[x] % 7;
                double u = x - (frame * (id - 0.6)) + seed, v = y + (frame * 0.3) + (5 * plane);
                double waves =
                    (0.4 * Math.Sin(u / (5 + id + (seed % 3))) * Math.Cos(v / 6)) + (0.2 * Math.Sin((u + (2 * v)) / 2.5));
                return 0.5 + (waves * (plane == format.ColorPlaneCount ? 3 : 1)) + (0.02 * (random.NextDouble() - 0.5));
            });
        }

        return clip;
    }

    /// <summary>A picture from a rule of plane and luma position, whose values are clipped to between 0 and 1.</summary>
    public static Picture Paint(VideoFormat format, Func<int, int, int, double> rule)
    {
        var picture = new Picture(format);
        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            var samples = picture.Plane(plane);
            for (int at = 0; at < samples.Length; at++)
            {
                var (y, x) = Math.DivRem(at, format.PlaneWidth(plane));
                double value = Math.Clamp(rule(plane, x << format.ShiftX(plane), y << format.ShiftY(plane)), 0, 1);
                samples[at] = (ushort)Math.Round(value * ((1 << format.BitDepth) - 1));
            }
        }

        return picture;
    }

    public TestClip Cut(Range frames) => new(Format, Pictures[frames], Labels?[frames]);

    public byte[] Encode(EncoderOptions? options = null)
    {
        using var output = new MemoryStream();
        using var encoder = new VideoEncoder(output, Format, options);
        for (int frame = 0; frame < Pictures.Length; frame++)
        {
            encoder.Write(Pictures[frame], Labels?[frame]);
        }

        encoder.Finish();
        return output.ToArray();
    }

    /// <summary>Over the first plane of the frames given, each against the source frame of its number.</summary>
    public double Psnr(IEnumerable<KeptFrame> frames)
    {
        double peak = (1 << Format.BitDepth) - 1;
        double error = frames.Average(frame => frame.Picture!.Plane(0).ToArray()
            .Zip(Pictures[frame.Number].Plane(0).ToArray(), (a, b) => Math.Pow(a - b, 2)).Average());
        return 10 * Math.Log10(peak * peak / error);
    }
}
