using System.CommandLine;
using ObjectCodec.Core;
using ObjectCodec.Encoding;

namespace ObjectCodec.Benchmarks;

/// <summary>Chou and Hang's figures 8 to 10: the foreground of a videophone scene, found, tracked and coded with K = 8.</summary>
internal sealed class ChouHangExperiment : IPaperExperiment
{
    private const string Cif240 = "scale=352:240:flags=lanczos+accurate_rnd+bitexact";
    private const int MaxPictures = 21;

    public Option<string[]> Clips { get; } =
        new("--chou-hang") { Description = "Clips of one person before a smooth background, for the grid mesh." };

    public void Run(string[] clips, TextWriter report, DirectoryInfo? pictures)
    {
        foreach (string clip in clips)
        {
            var (video, name) = (Footage.Load(clip, MaxPictures, Cif240), Footage.Name(clip));
            if (video.Count < 2)
            {
                throw new InvalidInputException($"{clip} has too few pictures to show motion.");
            }

            var segmenter = new EdgeSegmenter(MaxPictures);
            var labels = video.ConvertAll(picture => segmenter.Segment(picture, null));
            var coding = new MarkdownTable("Q", "first, dB", "first, texture bits", "later, dB", "later, texture bits",
                "later, node bits", "tracked patches");
            foreach (int scale in (int[])[2, 4, 8, 16])
            {
                coding.Add([$"{scale}", .. Code(video, labels, scale)]);
            }

            var tracking =
                new MarkdownTable("picture", "same mesh", "unmoved, dB", "warped, dB", "resampled twice, dB", "fitted, dB");
            foreach (int index in new[] { 0, video.Count / 2, video.Count - 1 }.Distinct())
            {
                tracking.Add([$"{index}", .. Follow(video[0], labels[0].Nodes!, video[index], labels[index])]);
                if (pictures is not null)
                {
                    MeshDrawing.Save(video[index], labels[index].Nodes!.ToMesh(),
                        Path.Combine(pictures.FullName, $"chou-hang-{name}-{index:00}.png"));
                }
            }

            coding.Write(report, $"Grid mesh and mesh DCT on {name}: the object's luma PSNR, and bits per picture");
            tracking.Write(report, $"Grid mesh on {name}: the first picture carried along by the nodes, and the unquantised DCT");
        }
    }

    /// <summary>
    /// Codes the object's luma as the paper does: each picture from the one before, all with MPEG-1's step of 2Q.
    /// </summary>
    private static string[] Code(List<Picture> video, List<LabelMap> labels, int scale)
    {
        var format = video[0].Format with { Layout = PixelLayout.Gray };
        var options = new EncoderOptions { Motion = MotionMode.GridMesh, Texture = TextureMode.MeshDct };
        var encoder = new EncoderSetup(format, options);
        using var setup = new ObjectSetup(encoder.Header(hasShapes: true), encoder.Object(1, hasShapes: true));
        var coders = new ChunkCoders(setup, 0, isWriting: true);
        var canvas = new Box(0, 0, format.Width, format.Height);
        List<(double Psnr, double Texture, double Motion, bool Tracked)> results = [];
        DecodedObject[] before = [];
        foreach (var (index, picture) in video.Index())
        {
            var shape = ObjectShape.FromMask(labels[index].Nodes!.ToMask(canvas), canvas.Width, canvas.Height)
                ?? throw new InvalidInputException($"Picture {index} has no foreground.");
            shape.Nodes = labels[index].Nodes!.Side(isForeground: true);
            var source = new SourceObject(1, shape).Import(picture).Planes[..1];
            var syntax = new PictureSyntax(setup, index) { Shape = shape };
            syntax.ReferTo(before.FirstOrDefault()?.Syntax, null);
            syntax.StepIndices[0] = (int)Quantiser.IndexOfQp(4 + (6 * int.Log2(2 * scale)));

            // The nodes move as they were tracked, with no offsets to refine them.
            syntax.Motion = index == 0
                ? null : new GridMeshMotion { Grid = shape.Nodes.Grid, Vectors = new NodeVectors(shape.Nodes.Nodes.Length, 1) };
            var decoded = new DecodedObject(syntax, 0);
            decoded.Predict(before);
            var texture = MeshDctEncoder.Encode(syntax, source, decoded.Planes);
            syntax.Texture = texture;
            decoded.Finish();
            double textureBits = coders.Texture(0, 0).BitsWritten, motionBits = coders.Motion.BitsWritten;
            syntax.Code(coders);
            var (squares, count) = PlaneError.Measure(source[0].Samples, decoded.Planes[0].Samples, syntax.Support(0).Mask(0));
            results.Add((
                Quality.Psnr(squares / (Samples.Unit * Samples.Unit), count),
                coders.Texture(0, 0).BitsWritten - textureBits, coders.Motion.BitsWritten - motionBits, texture.IsTracked));
            before = [decoded];
        }

        var later = results[1..];
        return
        [
            $"{results[0].Psnr:F2}", $"{results[0].Texture:F0}", $"{later.Average(r => r.Psnr):F2}",
                $"{later.Average(r => r.Texture):F0}",
            $"{later.Average(r => r.Motion):F0}", $"{results.Count(r => r.Tracked)} of {results.Count}",
        ];
    }

    private static string[] Follow(Picture first, TrackedMesh start, Picture picture, LabelMap labels)
    {
        SamplePlane origin = EdgeSegmenter.Luma(first), luma = EdgeSegmenter.Luma(picture);
        var tracked = labels.Nodes!;
        MotionVector[] ways =
            [.. start.Nodes.Zip(tracked.Nodes, (to, from) => new MotionVector(8 * (to.X - from.X), 8 * (to.Y - from.Y)))];
        using var field = new MovingMesh(tracked.ToMesh(), [ways], []).Field(0, luma.Box, default);
        var map = PatchMap.Of(tracked.Grid, tracked.ToMesh(), luma.Box);
        using var fitted = Fitted(map, tracked.Grid.Patches, luma.Samples);
        var squares = Enumerable.Range(0, tracked.Grid.Patches).Select(patch => ToSquare(tracked, patch, luma.Samples)).ToArray();
        string Psnr(Func<int, int, int> predict) => $"{ChenExperiment.Psnr(luma, predict, (x, y) => labels.Row(y)[x] != 0):F2}";
        return
        [
            start.Continues(tracked) ? "yes" : "no",
            picture == first ? "" : Psnr((x, y) => origin.Samples[x, y]),
            picture == first
                ? "" : Psnr((x, y) => Warper.Interpolate(origin.Samples, (16 * x) + field.X[x, y], (16 * y) + field.Y[x, y])),
            Psnr((x, y) =>
                map.Places[(y * map.Width) + x] is var (patch, u, v) ? ChenExperiment.Bilinear(squares[patch], u - 8, v - 8) : 0),
            Psnr((x, y) => fitted[x, y]),
        ];
    }

    /// <summary>What the codec's patches hold of a picture at its finest quantiser.</summary>
    private static Plane<short> Fitted(PatchMap map, int patches, Plane<short> luma)
    {
        using var everywhere = new Plane<byte>(luma.Width, luma.Height).Fill(1);
        var (fitter, transform) = (new PatchFitter(map, patches, luma, everywhere), new PatchTransform(0, isIntra: false, 0, 0));
        var fitted = new Plane<short>(luma.Width, luma.Height).Fill(0);
        transform.AddTo(
            fitted, everywhere, map, [.. Enumerable.Range(0, patches).Select(patch => fitter.Fit(patch, transform, 0).Levels)]);
        return fitted;
    }

    /// <summary>
    /// The paper's way: a patch is sampled bilinearly into an 8x8 block, which the decoder samples bilinearly again.
    /// </summary>
    private static Plane<short> ToSquare(TrackedMesh tracked, int patch, Plane<short> luma)
    {
        const int Size = PatchTransform.Size;
        var (a, b, c, d) = tracked.Grid.Corners(patch);
        MeshPoint topLeft = tracked.Nodes[a], topRight = tracked.Nodes[b], bottomLeft = tracked.Nodes[c];
        MeshPoint bottomRight = tracked.Nodes[d];
        var square = new Plane<short>(Size, Size);
        for (int i = 0; i < Size * Size; i++)
        {
            // Places in the square are in sixteenths of its side, which makes the weighted sums 32nds of a pixel.
            int u = (2 * (i % Size)) + 1, v = (2 * (i / Size)) + 1;
            int lean = tracked.Grid.CutRises(patch) ? Math.Max(0, u + v - 16) : Math.Min(u, v);
            var (x, y) =
                (topLeft * (16 - u - v + lean)) + (topRight * (u - lean)) + (bottomLeft * (v - lean)) + (bottomRight * lean);
            square[i % Size, i / Size] = (short)ChenExperiment.Bilinear(luma, (x / 2) - 8, (y / 2) - 8);
        }

        return square;
    }
}
