using System.CommandLine;
using ObjectCodec.Core;
using ObjectCodec.Encoding;

namespace ObjectCodec.Benchmarks;

/// <summary>
/// Ku, Chiu, Chen and Lee's tables: QCIF luma at 10 pictures a second, each predicted from the original before it.
/// </summary>
internal sealed class KuExperiment : IPaperExperiment
{
    private const string Qcif = @"select=not(mod(n\,3)),scale=176:144:flags=lanczos+accurate_rnd+bitexact";
    private const int MaxPictures = 40;
    private const int PicturesPerSecond = 10;
    private const int TargetRate = 10_000;
    private const int BlockSize = 8;
    private const int BlockRange = 4;

    // One price of a bit for all clips, which brings the rate near the paper's.
    private const double Lambda = 16;

    public Option<string[]> Clips { get; } = new("--ku")
    {
        Description = "Head-and-shoulders clips at 30 pictures a second, for the motion field.",
    };

    public void Run(string[] clips, TextWriter report, DirectoryInfo? pictures)
    {
        var quality = new MarkdownTable(
            "clip", "pictures", "no motion", "flow", "chain code", "rectangles", "full search", "free choice");
        var amount = new MarkdownTable("clip", "regions", "coefficients", "chain code", "rectangles", "saving", "free choice");
        var coded = new MarkdownTable("clip", "kbit/s", "luma PSNR", "kbit/s with blocks", "luma PSNR with blocks");
        foreach (string clip in clips)
        {
            var video = Footage.Load(clip, MaxPictures, Qcif);
            if (video.Count < 2)
            {
                throw new InvalidInputException($"{clip} has too few pictures to show motion.");
            }

            Tally chain = new(), rectangles = new(), free = new();
            List<(double Still, double Flow, double Blocks)> bounds = [];
            foreach (var (last, picture) in video.Zip(video.Skip(1)))
            {
                using var pair = new Pair(picture, last);
                var exact = new FieldEstimator(Lambda) { Styles = [OutlineStyle.Chain] }.Estimate(pair.Scene);
                chain.Add(pair, exact);
                rectangles.Add(pair, Approximate(pair.Scene, exact));
                var chosen = new FieldEstimator(Lambda).Estimate(pair.Scene);
                free.Add(pair, chosen);
                bounds.Add((pair.Psnr((_, _) => default), FlowPsnr(pair), FullSearchPsnr(pair, picture, last)));
                if (pictures is not null)
                {
                    byte[] owners = chosen.Owners();
                    LabelDrawing.Save(
                        picture, (x, y) => owners[chosen.Grid.CellAt(x, y)],
                        Path.Combine(pictures.FullName, $"ku-{Footage.Name(clip)}-{bounds.Count:00}.png"));
                }
            }

            var (field, blocks) = (AtTargetRate(video, MotionMode.Field), AtTargetRate(video, MotionMode.Blocks));
            coded.Add(
                Footage.Name(clip), $"{field.Kilobits:F1}", $"{field.Psnr:F2}", $"{blocks.Kilobits:F1}", $"{blocks.Psnr:F2}");
            double count = bounds.Count;
            quality.Add(
                Footage.Name(clip), $"{count}", $"{bounds.Average(b => b.Still):F2}", $"{bounds.Average(b => b.Flow):F2}",
                $"{chain.Psnr / count:F2}",
                $"{rectangles.Psnr / count:F2}", $"{bounds.Average(b => b.Blocks):F2}", $"{free.Psnr / count:F2}");
            amount.Add(
                Footage.Name(clip), $"{chain.Regions / count:F1}", $"{chain.Coefficients / count:F1}", $"{chain.Bits / count:F0}",
                $"{rectangles.Bits / count:F0}", $"{100 * (1 - (rectangles.Bits / chain.Bits)):F0}%", $"{free.Bits / count:F0}");
        }

        quality.Write(report, "Motion field: luma PSNR of the prediction, dB");
        amount.Write(report, "Motion field: data per picture, with the last four columns in bits");
        coded.Write(report, $"Motion field: the whole codec at {TargetRate / 1000} kbit/s, intra picture and headers included");
    }

    /// <summary>Codes luma alone, as the paper does, in one layer. The rate is that of the whole file.</summary>
    private static (double Kilobits, double Psnr) AtTargetRate(List<Picture> video, MotionMode motion)
    {
        var format = video[0].Format with { Layout = PixelLayout.Gray, FrameRate = new Rational(PicturesPerSecond, 1) };
        var options = new EncoderOptions { Bitrate = TargetRate, Motion = motion, SpatialLayers = 1, QualityLayers = 1 };
        using var encoder = new VideoEncoder(Stream.Null, format, options);
        var grey = new Picture(format);
        foreach (var picture in video)
        {
            picture.Plane(0).CopyTo(grey.Plane(0));
            encoder.Write(grey);
        }

        var result = encoder.Finish();
        return (result.Bytes * 8.0 * PicturesPerSecond / video.Count / 1000, result.Psnr);
    }

    /// <summary>The same regions with rectangles for outlines.</summary>
    private static FieldMotion Approximate(FieldScene scene, FieldMotion exact)
    {
        var outlines = exact.Regions.Skip(1).Select(region =>
        {
            var mask = new byte[scene.Grid.Count];
            region.Outline!.Paint(scene.Grid, mask, 1);
            return RectangleApproximation.Of(scene.Grid, mask);
        });
        return new FieldEstimator(Lambda).Finish(new FieldTrial(scene, [.. outlines], Lambda));
    }

    private static double FlowPsnr(Pair pair)
    {
        var flow = OpticalFlow.Between(FloatImage.Of(pair.Luma.Samples), FloatImage.Of(pair.Reference.Samples));
        return pair.Psnr((x, y) => new MotionVector((int)MathF.Round(16 * flow.X[x, y]), (int)MathF.Round(16 * flow.Y[x, y])));
    }

    private static double FullSearchPsnr(Pair pair, Picture picture, Picture last)
    {
        int width = picture.Format.Width, height = picture.Format.Height, columns = width / BlockSize;
        int Sad(int block, MotionVector vector)
        {
            int sum = 0, left = block % columns * BlockSize, top = block / columns * BlockSize;
            for (int y = top; y < top + BlockSize; y++)
            {
                Span<ushort> row = picture.Row(0, y), match = last.Row(0, Math.Clamp(y + (vector.Y / 16), 0, height - 1));
                for (int x = left; x < left + BlockSize; x++)
                {
                    sum += Math.Abs(row[x] - match[Math.Clamp(x + (vector.X / 16), 0, width - 1)]);
                }
            }

            return sum;
        }

        var steps = Enumerable.Range(-BlockRange, (2 * BlockRange) + 1);
        var candidates = from dy in steps from dx in steps select new MotionVector(16 * dx, 16 * dy);
        MotionVector[] best =
            [.. Enumerable.Range(0, columns * (height / BlockSize)).Select(i => candidates.MinBy(v => Sad(i, v)))];
        return pair.Psnr((x, y) => best[(y / BlockSize * columns) + (x / BlockSize)]);
    }

    /// <summary>A picture and its reference. There is no affine model, so the field carries all of the motion.</summary>
    private sealed class Pair : IDisposable
    {
        public Pair(Picture picture, Picture last)
        {
            var shape = ObjectShape.Whole(picture.Format.Width, picture.Format.Height);
            (Luma, Reference) = (ToPlane(picture, shape.Box), ToPlane(last, shape.Box));
            Scene = new FieldScene(
                new PictureGeometry(shape, [default], [1]), Luma, [new ReferencePicture(shape, [Reference])], Lambda);
        }

        public SamplePlane Luma { get; }

        public SamplePlane Reference { get; }

        public FieldScene Scene { get; }

        public double Psnr(Func<int, int, MotionVector> vector)
        {
            double squares = 0;
            for (int y = 0; y < Luma.Box.Height; y++)
            {
                for (int x = 0; x < Luma.Box.Width; x++)
                {
                    var at = vector(x, y) + new MotionVector(16 * x, 16 * y);
                    double error =
                        (double)(Warper.Interpolate(Reference.Samples, at.X, at.Y) - Luma.Samples[x, y]) / Samples.Unit;
                    squares += error * error;
                }
            }

            return Quality.Psnr(squares, (long)Luma.Box.Width * Luma.Box.Height);
        }

        public void Dispose()
        {
            Luma.Samples.Dispose();
            Reference.Samples.Dispose();
        }

        private static SamplePlane ToPlane(Picture picture, Box box)
        {
            var plane = SamplePlane.Over(box, 0, 0);
            for (int i = 0; i < box.Width * box.Height; i++)
            {
                plane.Samples[i % box.Width, i / box.Width] = (short)((picture.Plane(0)[i] * Samples.Unit) + Samples.Min);
            }

            return plane;
        }
    }

    /// <summary>Sums over a clip. One arithmetic coder runs through it, as in a stream.</summary>
    private sealed class Tally
    {
        private readonly SymbolCoder coder = SymbolCoder.ForWriting();

        public double Bits => coder.BitsWritten;

        public double Psnr { get; private set; }

        public int Regions { get; private set; }

        public int Coefficients { get; private set; }

        public void Add(Pair pair, FieldMotion motion)
        {
            motion.Code(coder, pair.Scene.Geometry);
            using var field = motion.Displacements(pair.Scene.Geometry, 0);
            Psnr += pair.Psnr((x, y) => field[x, y]);
            Regions += motion.Regions.Length;
            Coefficients += motion.Regions.Sum(region => region.Coefficients[0]!.Levels.Length);
        }
    }
}
