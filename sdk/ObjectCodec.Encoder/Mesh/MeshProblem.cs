using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>A picture whose nodes' vectors are sought, with its references in the forms that the searches read.</summary>
internal sealed class MeshProblem(
    PictureGeometry geometry, SamplePlane source, ReferencePicture[] references,
    Func<Plane<short>, int, int, int>? interpolate = null)
    : IDisposable
{
    /// <summary>
    /// What a bit is worth, per squared step of the quantiser, in the errors that <see cref="NodeSupport"/> sums.
    /// </summary>
    private const float BitPrice = 3;

    public PictureGeometry Geometry => geometry;

    /// <summary>The luma to predict, over the shape's box.</summary>
    public SamplePlane Source => source;

    public ReferencePicture[] References => references;

    public LumaSampler[] Samplers { get; } =
        Array.ConvertAll(references, reference => new LumaSampler(reference.Planes[0], interpolate ?? Warper.Interpolate));

    /// <summary>How much error a bit is worth.</summary>
    public float Lambda { get; init; }

    /// <summary>Offsets count 2 to this power sixteenths of a pixel.</summary>
    public int UnitLog2 { get; init; } = 2;

    /// <summary>Where the picture's quantiser is coarser than <see cref="Lambda"/> assumes, if anywhere.</summary>
    public StepMap? Regions { get; init; }

    /// <summary>The motion that one of the mesh tools finds for a picture.</summary>
    public static LocalMotion Solve(MotionProblem problem, Func<MeshProblem, LocalMotion> estimate)
    {
        using var mesh = new MeshProblem(problem.Geometry, problem.Source[0], problem.References)
        {
            Lambda = BitPrice * problem.Step * problem.Step,
            Regions = problem.Regions,
        };
        return estimate(mesh);
    }

    /// <summary>The squared ratio of the local step to the picture's, at a canvas pixel, or at the nearest in the box.</summary>
    public float Coarseness(MeshPoint pixel)
    {
        // Regions that miss the shape are marked as coarsest, but a node there still moves pixels that are inside.
        int offset = Regions?.Offsets.Clamped(
            (pixel.X - source.Box.X) >> StepMap.CellLog2, (pixel.Y - source.Box.Y) >> StepMap.CellLog2) ?? 0;
        return offset == StepMap.MaxOffset ? 1 : Quantiser.Step(2 * StepMap.Spacing * offset) / (float)Quantiser.Step(0);
    }

    public void Dispose() => Array.ForEach(Samplers, sampler => sampler.Dispose());
}
