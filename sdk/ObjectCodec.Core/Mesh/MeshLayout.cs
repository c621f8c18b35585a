namespace ObjectCodec.Core;

/// <summary>All that a tool fixes of a mesh before its nodes' offsets are known.</summary>
/// <param name="Rest">The mesh in the predicted picture, before any node follows its vector.</param>
/// <param name="Earlier">For each node, the up to three earlier nodes that predict its offset.</param>
/// <param name="Starts">By reference, then by node: the vector at an offset of 0.</param>
/// <param name="Anchor">
/// For a mesh that was laid over the first reference, the way from the frame to there; its nodes then follow what they lie on.
/// </param>
internal sealed record MeshLayout(TriangleMesh Rest, int[][] Earlier, MotionVector[][] Starts, MotionVector? Anchor = null)
{
    /// <summary>Each affine model's vector at each of some canvas pixels.</summary>
    public static MotionVector[][] StartsAt(IEnumerable<MeshPoint> pixels, AffineModel[] models) =>
        Array.ConvertAll(models, model => pixels.Select(pixel => model.At(pixel.X, pixel.Y)).ToArray());

    /// <summary>
    /// Keeps a node within a frame, and on the border that it rests on, so that the triangles always cover the frame.
    /// </summary>
    public static MeshPoint Confine(MeshPoint moved, MeshPoint rest, Box frame) => new(
        rest.X % (2 * frame.Width) == 0 ? rest.X : Math.Clamp(moved.X, 0, 2 * frame.Width),
        rest.Y % (2 * frame.Height) == 0 ? rest.Y : Math.Clamp(moved.Y, 0, 2 * frame.Height));

    /// <summary>Where a node is, given its vector toward the first reference.</summary>
    public MeshPoint Place(int node, MotionVector first) => Anchor is { } anchor
        ? Confine(Rest.Nodes[node] - (MeshPoint.Nearest(first - anchor) * 2), Rest.Nodes[node], Rest.Frame)
        : Rest.Nodes[node];

    public MovingMesh Move(NodeVectors coded, int[] distances)
    {
        var vectors = coded.Offsets(Earlier, distances);
        for (int reference = 0; reference < vectors.Length; reference++)
        {
            for (int node = 0; node < Earlier.Length; node++)
            {
                vectors[reference][node] = MovingMesh.Vector(Starts[reference][node], vectors[reference][node], coded.UnitLog2);
            }
        }

        var blends = coded.Blends;
        Array.Resize(ref blends, Earlier.Length);
        return new MovingMesh(Rest with { Nodes = [.. vectors[0].Select((first, node) => Place(node, first))] }, vectors, blends);
    }
}
