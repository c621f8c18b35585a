namespace ObjectCodec.Core;

/// <summary>A mesh in the predicted picture with everything that warping needs.</summary>
/// <param name="Mesh">The triangles.</param>
/// <param name="Vectors">By reference, then by node: the way from the node to its match.</param>
/// <param name="Blends">Which references each node uses.</param>
internal sealed unsafe record MovingMesh(TriangleMesh Mesh, MotionVector[][] Vectors, NodeBlend[] Blends)
{
    /// <summary>A node's vector from its base vector and its offset.</summary>
    public static MotionVector Vector(MotionVector start, MotionVector offset, int unitLog2) =>
        (start + new MotionVector(offset.X << unitLog2, offset.Y << unitLog2)).Clamp();

    /// <summary>Warps each triangle by the affine map that its three vectors define.</summary>
    public void Predict(PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets)
    {
        var box = geometry.Shape.Box;
        using var first = Field(0, box, geometry.Models[0].Translation);
        using var second = Vectors.Length > 1 ? Field(1, box, geometry.Models[1].Translation) : null;
        using Plane<byte>? shares = second is null ? null : Shares(box);
        Warper.Predict(references, [first, second], targets, shares);
    }

    /// <summary>
    /// The displacements toward one reference; pixels that no triangle covers get <paramref name="elsewhere"/>.
    /// </summary>
    public DisplacementField Field(int reference, Box box, MotionVector elsewhere)
    {
        var field = new DisplacementField(box);
        field.X.Fill((short)elsewhere.Clamp().X);
        field.Y.Fill((short)elsewhere.Clamp().Y);
        foreach (var triangle in Mesh.Drawn().Select(index => Mesh.Triangles[index]))
        {
            var scan = new TriangleScan(Mesh, triangle, box);
            var (across, down) = VectorRamps(scan, triangle, reference);
            for (int y = scan.Top; y < scan.Bottom; y++)
            {
                var (left, right) = scan.Columns(y);
                short* xs = field.X.Row(y), ys = field.Y.Row(y);
                for (int x = left; x < right; x++)
                {
                    xs[x] = (short)Math.Clamp(across.At(x, y), -MotionVector.Limit, MotionVector.Limit);
                    ys[x] = (short)Math.Clamp(down.At(x, y), -MotionVector.Limit, MotionVector.Limit);
                }
            }
        }

        return field;
    }

    /// <summary>The components of the vector toward one reference across a triangle.</summary>
    public (Ramp Across, Ramp Down) VectorRamps(in TriangleScan scan, Triangle triangle, int reference)
    {
        MotionVector a = Vectors[reference][triangle.A], b = Vectors[reference][triangle.B], c = Vectors[reference][triangle.C];
        return (scan.Through(a.X, b.X, c.X), scan.Through(a.Y, b.Y, c.Y));
    }

    /// <summary>The second reference's share across a triangle.</summary>
    public Ramp ShareRamp(in TriangleScan scan, Triangle triangle) => scan.Through(
        NodeVectors.ShareOf(Blends[triangle.A]), NodeVectors.ShareOf(Blends[triangle.B]),
        NodeVectors.ShareOf(Blends[triangle.C]));

    private Plane<byte> Shares(Box box)
    {
        var shares = new Plane<byte>(box.Width, box.Height).Fill(Warper.FullShare / 2);
        foreach (var triangle in Mesh.Drawn().Select(index => Mesh.Triangles[index]))
        {
            var scan = new TriangleScan(Mesh, triangle, box);
            var share = ShareRamp(scan, triangle);
            for (int y = scan.Top; y < scan.Bottom; y++)
            {
                var (left, right) = scan.Columns(y);
                for (int x = left; x < right; x++)
                {
                    shares[x, y] = (byte)Math.Clamp(share.At(x, y), 0, Warper.FullShare);
                }
            }
        }

        return shares;
    }
}
