namespace ObjectCodec.Core;

/// <summary>
/// Motion at the nodes of a mesh that the decoder derives from the first reference, so that only vectors are sent.
/// </summary>
internal sealed class ContentMeshMotion : MeshMotion
{
    /// <summary>Nodes in raster order are seldom above each other, so the two before a node give its context.</summary>
    private const int ContextStride = 2;
    private const int CountBits = 11;
    private static readonly ContextModel Model = new("content-mesh", MeshDetail.Levels.Length, 0);

    /// <summary>An index into <see cref="MeshDetail.Levels"/>.</summary>
    public int Detail { get; set; }

    public override MotionTool Tool => MotionTool.ContentMesh;

    /// <summary>
    /// The most nodes that a box can hold, as they keep apart; it stops a small picture from claiming a long parse.
    /// </summary>
    public static int MostNodes(Box box) => Math.Min(ControlNodes.MaxCount, ((box.Width >> 2) + 2) * ((box.Height >> 2) + 2));

    public override void Code(SymbolCoder coder, PictureGeometry geometry)
    {
        coder.Use(Model);
        Detail = coder.Choice("mesh_detail", Detail, MeshDetail.Levels.Length - 1, 0);
        int count = 1 + coder.Literal("mesh_nodes_minus_1", (Vectors?.Count ?? 1) - 1, CountBits);
        SymbolCoder.Require(
            count <= MostNodes(geometry.Shape.Box), "a content mesh has more nodes than its box can hold [mesh-node-count]");
        Vectors ??= new NodeVectors(count, geometry.Models.Length);
        Vectors.Code(coder, ContextStride, null);
    }

    protected override MeshLayout Layout(PictureGeometry geometry, ReferencePicture[] references) =>
        ContentMesh.Derive(geometry, references[0], MeshDetail.Levels[Detail]);
}
