using ObjectCodec.Core;
using ObjectCodec.Encoding;

namespace ObjectCodec.Codec.Tests.Mesh;

public class MeshMotionTests
{
    private static readonly Box Canvas = new(0, 0, 112, 80);

    [Test]
    public void A_bending_picture_is_predicted_closely_from_what_the_stream_holds([Values] bool grid, [Values(1, 2)] int count)
    {
        using var shape = ObjectShape.Whole(Canvas.Width, Canvas.Height);
        int[] distances = new[] { 1, -1 }[..count];
        var geometry = new PictureGeometry(shape, new AffineModel[count], distances);
        ReferencePicture[] references = [.. distances.Select(distance => new ReferencePicture(shape, [Bent(-distance, 0)]))];
        using var problem = new MeshProblem(geometry, Bent(0, 0), references) { Lambda = 100 };
        LocalMotion found = grid ? GridMeshEstimator.Estimate(problem) : ContentMeshEstimator.Estimate(problem),
            read = Create(grid);
        var writer = SymbolCoder.ForWriting();

        found.Code(writer, geometry);
        read.Code(SymbolCoder.ForReading(writer.Flush()), geometry);

        var decoded = Predict(read, geometry, references, 0);
        MeshScenes.Distance(decoded, Predict(found, geometry, references, 0)).Should().Be(0);
        MeshScenes.Distance(decoded, problem.Source).Should()
            .BeLessThan(MeshScenes.Distance(references[0].Planes[0], problem.Source) / 4);
        if (grid)
        {
            ReferencePicture[] halves = [.. distances.Select(distance => new ReferencePicture(shape, [Bent(-distance, 1)]))];
            MeshScenes.Distance(Predict(read, geometry, halves, 1), Bent(0, 1)).Should()
                .BeLessThan(MeshScenes.Distance(halves[0].Planes[0], Bent(0, 1)) / 3);
        }
    }

    [Test]
    public void A_node_that_has_left_its_polygon_gets_its_neighbours_vector()
    {
        using var shape = ObjectShape.Whole(16, 16);
        var luma = MeshScenes.Plane(shape.Box, (x, y) => MeshScenes.Blobs(x, y));
        using var problem = new MeshProblem(new PictureGeometry(shape, [default], [1]), luma, [new(shape, [luma])]);
        MeshPoint[] nodes = [new(16, 16), new(16, 8), new(24, 22), new(8, 22)];
        var mesh = new TriangleMesh(shape.Box, nodes, [new(0, 1, 2), new(0, 2, 3), new(0, 3, 1)]);
        var refiner =
            new MeshRefiner(problem, new MeshLayout(mesh, [[], [], [], []], [new MotionVector[4]], default(MotionVector)), null);
        refiner.Start([[new(96, 0), new(16, 0), new(16, 0), new(16, 0)]]);

        refiner.RepairFolds().Should().Be(1);

        refiner.Moving.Vectors[0].Should().AllBeEquivalentTo(new MotionVector(16, 0));
    }

    [Test]
    public void Nodes_that_the_stream_lacks_follow_the_others_and_spare_ones_are_ignored([Values(1, 500)] int sent)
    {
        using var shape = ObjectShape.Whole(Canvas.Width, Canvas.Height);
        var motion = new ContentMeshMotion { Detail = 2, Vectors = new NodeVectors(sent, 1) { UnitLog2 = 4 } };
        motion.Vectors.Differences[0][0] = new MotionVector(1, 0);

        var predicted = Predict(motion, new PictureGeometry(shape, [default], [1]), [new(shape, [Bent(0, 0)])], 0);

        motion.Moving!.Mesh.Nodes.Length.Should().BeInRange(10, 499);
        MeshScenes.Distance(predicted, MeshScenes.Plane(Canvas, (x, y) => MeshScenes.Blobs(Math.Min(x + 1, Canvas.Width - 1), y)))
            .Should().Be(0);
    }

    [Test]
    public void Extreme_vectors_predict_within_the_sample_range([Values] bool grid, [Values(1, 9, 70)] int size)
    {
        var random = new Random(size);
        using var shape = ObjectShape.Whole(size, (size + 1) / 2);
        var far = new AffineModel(
            0, 0, new(MotionVector.Limit, -MotionVector.Limit), AffineModel.SlopeLimit, 0, 0, -AffineModel.SlopeLimit);
        var geometry = new PictureGeometry(shape, [default, far], [1, -31]);
        var reference = new ReferencePicture(shape, [MeshScenes.Plane(shape.Box, (_, _) => 255 * random.Next(2))]);
        var lattice = new NodeGrid(shape.Box, 3);
        var vectors = new NodeVectors(
            grid ? lattice.Shifts.Length : ContentMeshMotion.MostNodes(shape.Box), 2)
        { UnitLog2 = 4, Mirrored = true };
        foreach (ref var difference in vectors.Differences[0].AsSpan())
        {
            difference = new MotionVector(random.Next(-1, 2) << random.Next(21), random.Next(-1, 2) << random.Next(21));
        }

        LocalMotion written = grid
            ? new GridMeshMotion { Grid = lattice, Vectors = vectors } : new ContentMeshMotion { Detail = 4, Vectors = vectors };
        LocalMotion read = Create(grid);
        var writer = SymbolCoder.ForWriting();
        written.Code(writer, geometry);
        read.Code(SymbolCoder.ForReading(writer.Flush()), geometry);

        var predicted = Predict(read, geometry, [reference, reference], 0);

        MeshScenes.Distance(predicted, Predict(written, geometry, [reference, reference], 0)).Should().Be(0);
        MeshScenes.Pixels(size, shape.Box.Height).Select(p => predicted.Samples[p.X, p.Y]).Should()
            .OnlyContain(v => v >= Samples.Min && v <= Samples.Max);
    }

    [Test]
    public void A_small_picture_cannot_claim_many_nodes()
    {
        using ObjectShape large = ObjectShape.Whole(64, 64), small = ObjectShape.Whole(8, 8);
        var writer = SymbolCoder.ForWriting();
        new ContentMeshMotion { Vectors = new NodeVectors(17, 1) }.Code(writer, new PictureGeometry(large, [default], [1]));

        var read = () =>
            new ContentMeshMotion().Code(SymbolCoder.ForReading(writer.Flush()), new PictureGeometry(small, [default], [1]));

        read.Should().Throw<InvalidStreamException>().WithMessage("*[mesh-node-count]");
    }

    [Test]
    public void A_node_cannot_be_shifted_into_its_neighbours_area()
    {
        var wide = new NodeGrid(new Box(0, 0, 32, 32), 4);
        wide.Shifts[4] = new MeshPoint(4, 0);
        var writer = SymbolCoder.ForWriting();
        wide.CodeShifts(writer, null);

        var read = () => new NodeGrid(new Box(0, 0, 16, 16), 3).CodeShifts(SymbolCoder.ForReading(writer.Flush()), null);

        read.Should().Throw<InvalidStreamException>().WithMessage("*[node-shift-range]");
    }

    private static LocalMotion Create(bool grid) => grid ? new GridMeshMotion() : new ContentMeshMotion();

    private static SamplePlane Bent(int time, int shift) => MeshScenes.Plane(
        Canvas, (x, y) =>
            MeshScenes.Blobs(x + (2.5 * time * Math.Sin(x * Math.PI / 56)), y + (2 * time * Math.Sin(y * Math.PI / 80))), shift);

    private static SamplePlane Predict(LocalMotion motion, PictureGeometry geometry, ReferencePicture[] references, int shift)
    {
        var target = SamplePlane.Over(geometry.Shape.Box, shift, shift);
        motion.Predict(geometry, references, [target]);
        return target;
    }
}
