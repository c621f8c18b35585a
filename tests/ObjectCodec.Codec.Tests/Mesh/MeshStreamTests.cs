using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Mesh;

public class MeshStreamTests
{
    private const int Count = 5;

    [TestCase(MotionMode.GridMesh, TextureMode.Wavelet, PixelLayout.Yuv420, 71, 53)]
    [TestCase(MotionMode.GridMesh, TextureMode.MeshDct, PixelLayout.Yuv422, 71, 53)]
    [TestCase(MotionMode.GridMesh, TextureMode.MeshDct, PixelLayout.Yuv420, 1, 1)]
    [TestCase(MotionMode.ContentMesh, TextureMode.MeshDct, PixelLayout.Yuv420, 71, 53)]
    [TestCase(MotionMode.ContentMesh, TextureMode.Wavelet, PixelLayout.Rgb, 40, 3)]
    [TestCase(MotionMode.ContentMesh, TextureMode.Wavelet, PixelLayout.Gray, 1, 1)]
    public void Given_masks_decode_to_the_encoders_reconstruction(
        MotionMode motion, TextureMode texture, PixelLayout layout, int width, int height)
    {
        var format = new VideoFormat(width, height) { Layout = layout };

        var (_, frames) = RoundTrip(format, new EncoderOptions { Qp = 16, Motion = motion, Texture = texture }, withMasks: true);

        frames.Select((frame, time) => Error(frame.Picture, time)).Max().Should().BeLessThan(4);
        frames[1].Lines.Should().Contain(line => line.Kind == MotionLineKind.Edge)
            .And.Contain(line => line.Kind == MotionLineKind.Vector);
    }

    [TestCase(TextureMode.Wavelet, 4)]
    [TestCase(TextureMode.MeshDct, 64)]
    public void Edge_segmentation_follows_a_disc_and_sends_no_outline(TextureMode texture, int keyInterval)
    {
        var format = new VideoFormat(120, 96);
        var options = new EncoderOptions
        {
            Segmentation = SegmentationMode.Edge,
            Motion = MotionMode.GridMesh,
            Texture = texture,
            KeyInterval = keyInterval,
        };

        var (stream, frames) = RoundTrip(format, options, withMasks: false);

        StreamInfo.Read(new MemoryStream(stream)).Objects.Select(item => (item.Id, item.ShapeBytes)).Should()
            .Equal((0, 0), (1, 0));
        foreach (var (time, frame) in frames.Index())
        {
            var pixels = MeshScenes.Pixels(format.Width, format.Height)
                .Select(p => (True: InDisc(format, time, p.X, p.Y), Found: frame.Labels.Row(p.Y)[p.X] == 1)).ToList();
            (pixels.Count(p => p.True && p.Found) / (double)pixels.Count(p => p.True || p.Found)).Should().BeGreaterThan(0.8);
            Error(frame.Picture, time).Should().BeLessThan(9);
        }
    }

    [Test]
    public void The_mesh_dct_has_no_floor_of_blur()
    {
        var (_, frames) =
            RoundTrip(new VideoFormat(64, 48), new EncoderOptions { Qp = 0, Texture = TextureMode.MeshDct }, withMasks: false);

        frames.Select((frame, time) => Error(frame.Picture, time)).Max().Should().BeLessThan(1);
    }

    [Test]
    public void On_an_unshifted_grid_a_level_decodes_to_the_basis_function_of_the_plain_dct(
        [Values(0, 1)] int shift, [Values(0, 4, 15)] int position)
    {
        var grid = new NodeGrid(new Box(0, 0, 8, 8), 3);
        var transform = new PatchTransform(72, isIntra: false, shift, shift);
        int size = 8 >> shift;
        using var samples = new Plane<short>(size, size).Fill(0);
        using var support = new Plane<byte>(size, size).Fill(1);
        int[] levels = [.. new int[position], -3];

        transform.AddTo(samples, support, PatchMap.Of(grid, grid.ToMesh(), grid.Frame).Reduce(shift, shift), [levels]);

        double Basis(int frequency, int at) =>
            Math.Sqrt((frequency == 0 ? 1.0 : 2.0) / size) * Math.Cos(Math.PI * frequency * (at + 0.5) / size);
        var (u, v) = transform.Scan[position];
        foreach (var (x, y) in MeshScenes.Pixels(size, size))
        {
            ((double)samples[x, y]).Should().BeApproximately(-3.5 * Quantiser.Step(72) / 32 * Basis(u, x) * Basis(v, y), 0.7);
        }
    }

    [Test]
    public void Nodes_that_enclose_nothing_are_refused()
    {
        var canvas = new Box(0, 0, 24, 24);
        var grid = new NodeGrid(canvas, 3);
        using var shape = ObjectShape.Whole(24, 24);
        shape.Nodes = new TrackedMesh(grid, IsForeground: true, grid.ToMesh().Nodes);
        var writer = SymbolCoder.ForWriting();
        NodeShapes.Code(writer, shape, [], [], canvas);

        var read = () => NodeShapes.Code(SymbolCoder.ForReading(writer.Flush()), null, [], [], canvas);

        read.Should().Throw<InvalidStreamException>().WithMessage("*[node-shape-empty]");
    }

    [Test]
    public void A_tangled_mesh_with_extreme_levels_is_read_back_and_stays_in_range([Values] bool isIntra)
    {
        var (random, canvas) = (new Random(5), new Box(0, 0, 45, 37));
        var grid = new NodeGrid(canvas, 3);
        var tangled = new TrackedMesh(grid, IsForeground: false, [.. Enumerable.Range(0, grid.Shifts.Length).Select(node =>
            MeshLayout.Confine(new MeshPoint(random.Next(100), random.Next(100)), grid.Position(node), grid.Frame))]);
        using var shape = ObjectShape.FromMask(tangled.ToMask(canvas), canvas.Width, canvas.Height)!;
        shape.Nodes = tangled;
        var writer = SymbolCoder.ForWriting();
        NodeShapes.Code(writer, shape, [], [], canvas);
        using var read = NodeShapes.Code(SymbolCoder.ForReading(writer.Flush()), null, [], [], canvas)!;
        using var samples = new Plane<short>(canvas.Width, canvas.Height).Fill(0);
        using var support = new Plane<byte>(canvas.Width, canvas.Height).Fill(1);
        int[][] levels = [.. Enumerable.Repeat(Enumerable.Repeat((1 << 21) - 1, 64).ToArray(), grid.Patches)];

        new PatchTransform(Quantiser.MaxIndex, isIntra, 0, 0)
            .AddTo(samples, support, PatchMap.Of(grid, read.Nodes!.ToMesh(), canvas), levels);

        read.Nodes.Nodes.Should().Equal(tangled.Nodes);
        short[] values = [.. MeshScenes.Pixels(canvas.Width, canvas.Height).Select(p => samples[p.X, p.Y])];
        (values.Min(), values.Max()).Should().Be((Samples.Min, Samples.Max));
    }

    private static bool InDisc(VideoFormat format, int time, int x, int y) =>
        double.Hypot(x - (format.Width / 2) - (1.5 * time), y - (format.Height / 2)) <= format.Height * 0.35;

    /// <summary>A patterned disc that moves over a smooth background.</summary>
    private static Picture Draw(VideoFormat format, int time)
    {
        var picture = new Picture(format);
        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            foreach (var (column, row) in MeshScenes.Pixels(format.PlaneWidth(plane), format.PlaneHeight(plane)))
            {
                int x = column << format.ShiftX(plane), y = row << format.ShiftY(plane);
                picture.Row(plane, row)[column] =
                    (ushort)(InDisc(format, time, x, y)
                        ? 90 + (MeshScenes.Blobs(x - (1.5 * time), y + plane) / 2) : 40 + (y / 8));
            }
        }

        return picture;
    }

    private static double Error(Picture decoded, int time)
    {
        var source = Draw(decoded.Format, time);
        return Enumerable.Range(0, decoded.Format.PlaneCount).Max(plane =>
            Math.Sqrt(source.Plane(plane).ToArray().Zip(decoded.Plane(plane).ToArray(), (a, b) => (a - b) * (a - b)).Average()));
    }

    private static (byte[] Stream, List<(Picture Picture, LabelMap Labels, IReadOnlyList<MotionLine> Lines)> Frames) RoundTrip(
        VideoFormat format, EncoderOptions options, bool withMasks)
    {
        using var stream = new MemoryStream();
        List<Picture> expected = [];
        using (var encoder = new VideoEncoder(
            stream, format, options with { OnReconstructed = frame => expected.Add(frame.Picture.Clone()) }))
        {
            for (int time = 0; time < Count; time++)
            {
                var labels = new LabelMap(format.Width, format.Height);
                foreach (var (x, y) in MeshScenes.Pixels(format.Width, format.Height).Where(p => InDisc(format, time, p.X, p.Y)))
                {
                    labels.Row(y)[x] = 1;
                }

                encoder.Write(Draw(format, time), withMasks ? labels : null);
            }

            encoder.Finish();
        }

        stream.Position = 0;
        using var decoder = new VideoDecoder(stream);
        var frames = decoder.ReadFrames()
            .Select(frame => (frame.Picture.Clone(), frame.Labels.Clone(), frame.GetMotion(frame.ObjectIds[0]))).ToList();
        frames.Should().HaveCount(Count);
        for (int i = 0; i < Count * format.PlaneCount; i++)
        {
            frames[i % Count].Item1.Plane(i / Count).SequenceEqual(expected[i % Count].Plane(i / Count)).Should().BeTrue();
        }

        return (stream.ToArray(), frames);
    }
}
