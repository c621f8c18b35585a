namespace ObjectCodec.Core;

/// <summary>Motion that is sent at the nodes of a mesh and is affine within each triangle.</summary>
internal abstract class MeshMotion : LocalMotion
{
    public NodeVectors? Vectors { get; set; }

    /// <summary>The mesh in the predicted picture; null until that has been predicted.</summary>
    public MovingMesh? Moving { get; private set; }

    public override void Predict(PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets)
    {
        Moving = Layout(geometry, references).Move(Vectors!, geometry.Distances);
        Moving.Predict(geometry, references, targets);
    }

    public override void Draw(PictureGeometry geometry, List<MotionLine> lines)
    {
        if (Moving is not var (mesh, vectors, blends))
        {
            return;
        }

        float X(int node) => mesh.Frame.X + (mesh.Nodes[node].X / 2f);
        float Y(int node) => mesh.Frame.Y + (mesh.Nodes[node].Y / 2f);
        var edges = mesh.Edges().ToList();
        lines.AddRange(
            edges.Select(edge => new MotionLine(MotionLineKind.Edge, X(edge.From), Y(edge.From), X(edge.To), Y(edge.To))));
        foreach (int node in edges.SelectMany(edge => (int[])[edge.From, edge.To]).Distinct())
        {
            var (dx, dy) = vectors[blends[node] == NodeBlend.Second ? 1 : 0][node];
            lines.Add(new MotionLine(MotionLineKind.Vector, X(node), Y(node), X(node) + (dx / 16f), Y(node) + (dy / 16f)));
        }
    }

    protected abstract MeshLayout Layout(PictureGeometry geometry, ReferencePicture[] references);
}
