using System.CommandLine;
using ObjectCodec.Core;
using ObjectCodec.Encoding;

namespace ObjectCodec.Benchmarks;

/// <summary>Chen's tables 3.1 and 5.1: the luma of ten pictures, each predicted from the original before it.</summary>
internal sealed class ChenExperiment : IPaperExperiment
{
    private const int Skipped = 3;
    private const int Predicted = 10;
    private const int BlockSize = 16;

    // The row of the format's table that holds Chen's thresholds for Foreman.
    private static readonly MeshDetail Detail = MeshDetail.Levels[2];

    public Option<string[]> Clips { get; } = new("--chen")
    {
        Description =
            "Clips whose 5th to 14th pictures the content mesh predicts. For the thesis's test, Foreman CIF from picture 20.",
    };

    /// <summary>The interpolation of both papers, at sixteenths of a pixel.</summary>
    public static int Bilinear(Plane<short> plane, int x, int y)
    {
        int Across(int row) => (plane.Clamped(x >> 4, row) * (16 - (x & 15))) + (plane.Clamped((x >> 4) + 1, row) * (x & 15));
        return ((Across(y >> 4) * (16 - (y & 15))) + (Across((y >> 4) + 1) * (y & 15)) + 128) >> 8;
    }

    public void Run(string[] clips, TextWriter report, DirectoryInfo? pictures)
    {
        foreach (string clip in clips)
        {
            var video = Footage.Load(clip, Skipped + 1 + Predicted);
            if (video.Count < Skipped + 2)
            {
                throw new InvalidInputException($"{clip} has too few pictures; the experiment starts at the fifth.");
            }

            var table = new MarkdownTable(
                "picture", "nodes", "after fusion", "repaired", "full search", "matched", "refined", "with 8 taps",
                    "at quarter pixels");
            var rows = new List<double[]>();
            for (int index = Skipped + 1; index < video.Count; index++)
            {
                rows.Add(Measure(video[index - 1], video[index], out var mesh));
                table.Add([$"{index + 1}", .. Cells(rows[^1])]);
                if (pictures is not null)
                {
                    MeshDrawing.Save(
                        video[index], mesh, Path.Combine(pictures.FullName, $"chen-{Footage.Name(clip)}-{index + 1:00}.png"));
                }
            }

            table.Add(["mean", .. Cells(rows[0].Select((_, column) => rows.Average(row => row[column])))]);
            table.Write(report, $"Content mesh on {Footage.Name(clip)}: nodes, and luma PSNR of the prediction in dB");
        }
    }

    private static IEnumerable<string> Cells(IEnumerable<double> row) =>
        row.Select((value, column) => column < 3 ? $"{value:F0}" : $"{value:F2}");

    private static double[] Measure(Picture last, Picture picture, out TriangleMesh mesh)
    {
        SamplePlane before = EdgeSegmenter.Luma(last), now = EdgeSegmenter.Luma(picture);
        using var shape = ObjectShape.Whole(now.Box.Width, now.Box.Height);
        var geometry = new PictureGeometry(shape, [default], [1]);
        var reference = new ReferencePicture(shape, [before]);
        var layout = ContentMesh.Derive(geometry, reference, Detail);
        double Psnr(MovingMesh moving, Func<Plane<short>, int, int, int> interpolate)
        {
            using var field = moving.Field(0, shape.Box, default);
            return ChenExperiment.Psnr(
                now, (x, y) => interpolate(before.Samples, (16 * x) + field.X[x, y], (16 * y) + field.Y[x, y]));
        }

        // Chen's search: whole pixels, bilinear interpolation, squared error, and no thought of bits.
        using var whole = new MeshProblem(geometry, now, [reference], Bilinear) { UnitLog2 = 4 };
        var refiner = new MeshRefiner(whole, layout, null);
        refiner.Start([[.. Enumerable.Range(0, layout.Earlier.Length)
            .Select(node => NodeMatcher.Match(before, layout.Rest.PixelOf(node), now, default, 15, 0))
            .Select(way => new MotionVector(-16 * way.X, -16 * way.Y))]]);
        int repaired = refiner.RepairFolds();
        double matched = Psnr(refiner.Moving, Bilinear);
        for (int range = NodeMatcher.Range; range > 0; range /= 2)
        {
            refiner.SearchSquare(range);
        }

        using var quarters = new MeshProblem(geometry, now, [reference]) { UnitLog2 = 2 };
        var finer = new MeshRefiner(quarters, layout, null);
        finer.Start(refiner.Moving.Vectors);
        finer.Converge(null);

        mesh = refiner.Moving.Mesh;
        return
        [
            ContentMesh.Outline(ContentMesh.Look(reference, shape.Box, 0), Detail).Nodes.Length, mesh.Nodes.Length, repaired,
                FullSearch(before, now),
            matched, Psnr(refiner.Moving, Bilinear), Psnr(refiner.Moving, Warper.Interpolate),
                Psnr(finer.Moving, Warper.Interpolate),
        ];
    }

    private static double FullSearch(SamplePlane before, SamplePlane now)
    {
        var ways = new Dictionary<MeshPoint, MeshPoint>();
        return Psnr(now, (x, y) =>
        {
            var centre = new MeshPoint((x & -BlockSize) + (BlockSize / 2), (y & -BlockSize) + (BlockSize / 2));
            if (!ways.TryGetValue(centre, out var way))
            {
                ways[centre] = way = NodeMatcher.Match(now, centre, before, default, BlockSize, 0);
            }

            return before.Samples.Clamped(x + way.X, y + way.Y);
        });
    }

    /// <summary>The PSNR of a prediction, over the whole plane or the pixels that count.</summary>
    public static double Psnr(SamplePlane actual, Func<int, int, int> predict, Func<int, int, bool>? counts = null)
    {
        var errors = (from y in Enumerable.Range(0, actual.Box.Height)
                      from x in Enumerable.Range(0, actual.Box.Width)
                      where counts?.Invoke(x, y) != false
                      select (predict(x, y) - actual.Samples[x, y]) / (double)Samples.Unit).ToList();
        return Quality.Psnr(errors.Sum(error => error * error), errors.Count);
    }
}
