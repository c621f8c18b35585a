namespace ObjectCodec.Core;

/// <summary>A sample's patch, or -1 for none, and where the sample lands when the patch is mapped to a square.</summary>
internal readonly record struct PatchPlace(int Patch, byte U, byte V);

/// <summary>The quadrilateral-to-square mapping of every sample of one plane, row after row.</summary>
internal sealed record PatchMap(int Width, int Height, PatchPlace[] Places)
{
    /// <summary>The side of the square: eight samples, in sixteenths.</summary>
    public const int Side = 128;

    private static readonly PatchPlace Nowhere = new(-1, 0, 0);

    /// <summary>Maps each triangle of a grid to its half of the square.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="mesh">Some or all of its triangles, with the nodes where they are in this picture.</param>
    /// <param name="box">The luma pixels to map.</param>
    public static PatchMap Of(NodeGrid grid, TriangleMesh mesh, Box box)
    {
        var places = new PatchPlace[box.Width * box.Height];
        Array.Fill(places, Nowhere);
        foreach (var triangle in mesh.Drawn().Select(index => mesh.Triangles[index]))
        {
            MeshPoint a = grid.Lattice(triangle.A), b = grid.Lattice(triangle.B), c = grid.Lattice(triangle.C);
            int left = Math.Min(a.X, c.X), top = a.Y;
            int patch = ((top >> grid.SpacingLog2) * grid.Columns) + (left >> grid.SpacingLog2);
            var scan = new TriangleScan(mesh, triangle, box);
            var across = scan.Through(a.X == left ? 0 : Side, b.X == left ? 0 : Side, c.X == left ? 0 : Side);
            var down = scan.Through(0, b.Y == top ? 0 : Side, c.Y == top ? 0 : Side);
            for (int y = scan.Top; y < scan.Bottom; y++)
            {
                for (var (x, end) = scan.Columns(y); x < end; x++)
                {
                    places[(y * box.Width) + x] =
                        new(patch, (byte)Math.Clamp(across.At(x, y), 0, Side), (byte)Math.Clamp(down.At(x, y), 0, Side));
                }
            }
        }

        return new PatchMap(box.Width, box.Height, places);
    }

    /// <summary>
    /// The map of a subsampled plane: a sample joins the patch of its first mapped pixel, at the mean of its pixels there.
    /// </summary>
    public PatchMap Reduce(int shiftX, int shiftY)
    {
        if ((shiftX | shiftY) == 0)
        {
            return this;
        }

        int width = Dimensions.Reduce(Width, shiftX), height = Dimensions.Reduce(Height, shiftY);
        var places = new PatchPlace[width * height];
        for (int sample = 0; sample < places.Length; sample++)
        {
            int left = (sample % width) << shiftX, top = (sample / width) << shiftY, patch = -1, count = 0, u = 0, v = 0;
            for (int y = top; y < Math.Min(Height, top + (1 << shiftY)); y++)
            {
                foreach (var place in Places.AsSpan((y * Width) + left, Math.Min(Width - left, 1 << shiftX)))
                {
                    if (place.Patch >= 0 && (patch < 0 || place.Patch == patch))
                    {
                        (patch, count, u, v) = (place.Patch, count + 1, u + place.U, v + place.V);
                    }
                }
            }

            places[sample] = count == 0 ? Nowhere : new(patch, (byte)(u / count), (byte)(v / count));
        }

        return new PatchMap(width, height, places);
    }
}
