namespace ObjectCodec.Core;

/// <summary>
/// Chen's mesh, whose triangles follow the regions of a picture. Encoder and decoder derive it from the same reference.
/// </summary>
internal static class ContentMesh
{
    /// <summary>A larger box is reduced first, which bounds the time that a mesh takes and spreads its nodes.</summary>
    private const int MaxImageArea = 1 << 18;

    /// <summary>Lays a mesh over the part of the first reference that the object's translation points to.</summary>
    public static MeshLayout Derive(PictureGeometry geometry, ReferencePicture reference, MeshDetail detail)
    {
        var box = geometry.Shape.Box;
        var (dx, dy) = MeshPoint.Nearest(geometry.Models[0].Translation);
        int scale = 0;
        while (Dimensions.Reduce(box.Width, scale) * Dimensions.Reduce(box.Height, scale) > MaxImageArea)
        {
            scale++;
        }

        var image = Look(reference, box.Offset(dx, dy), scale);
        var (nodes, links) = Outline(image, detail);
        (nodes, links) = TriangleFusion.Fuse(image, nodes, Delaunay.Triangulate(nodes, links), detail);
        var triangles = Delaunay.Triangulate(nodes, links);

        // Raster order puts a neighbour before every node but the first.
        int[] order = [.. Enumerable.Range(0, nodes.Length).OrderBy(node => (nodes[node].Y, nodes[node].X))];
        int[] numbers = new int[nodes.Length];
        for (int number = 0; number < order.Length; number++)
        {
            numbers[order[number]] = number;
        }

        var mesh = new TriangleMesh(
            box,
            [.. order.Select(node =>
                new MeshPoint(Math.Min(nodes[node].X << scale, box.Width), Math.Min(nodes[node].Y << scale, box.Height)) * 2)],
            Array.ConvertAll(triangles, t => new Triangle(numbers[t.A], numbers[t.B], numbers[t.C])));
        int[][] earlier = [.. mesh.Neighbours().Select((around, node) =>
            around.Where(other => other < node).OrderBy(other => mesh.Nodes[other].SquaredDistance(mesh.Nodes[node])).Take(3)
                .ToArray())];
        var starts = MeshLayout.StartsAt(Enumerable.Range(0, nodes.Length).Select(mesh.PixelOf), geometry.Models);
        return new MeshLayout(mesh, earlier, starts, new MotionVector(dx << 4, dy << 4));
    }

    /// <summary>The nodes and links that stand for the outlines of an image's regions, before any triangles are fused.</summary>
    public static (MeshPoint[] Nodes, (int From, int To)[] Links) Outline(GreyImage image, MeshDetail detail) =>
        ControlNodes.Select(
            new ContourMap(Watershed.Basins(image.MultiscaleGradient(), detail.Depth), image.Width, image.Height), detail);

    /// <summary>A window of a reference's luma, black outside the object so that its outline is a contour too.</summary>
    public static GreyImage Look(ReferencePicture reference, Box window, int scale)
    {
        int width = Dimensions.Reduce(window.Width, scale), height = Dimensions.Reduce(window.Height, scale);
        var (samples, box, _, _) = reference.Planes[0];
        var pixels = new byte[width * height];
        for (int row = 0; row < height; row++)
        {
            int y = Math.Clamp(window.Y + (row << scale), box.Y, box.Bottom - 1);
            for (int column = 0; column < width; column++)
            {
                int x = Math.Clamp(window.X + (column << scale), box.X, box.Right - 1);
                pixels[(row * width) + column] =
                    (byte)(reference.Shape.Contains(x, y) ? (samples[x - box.X, y - box.Y] - Samples.Min) / Samples.Unit : 0);
            }
        }

        return new GreyImage(width, height, pixels);
    }
}
