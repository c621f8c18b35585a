using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Mesh;

/// <summary>Pictures for the mesh tests, drawn by functions that give 8-bit levels.</summary>
internal static class MeshScenes
{
    public static SamplePlane Plane(Box box, Func<int, int, double> level, int shift = 0)
    {
        var plane = SamplePlane.Over(box, shift, shift);
        foreach (var (x, y) in Pixels(plane.Box.Width, plane.Box.Height))
        {
            double value = level((plane.Box.X + x) << shift, (plane.Box.Y + y) << shift);
            plane.Samples[x, y] = (short)((Math.Clamp(value, 0, 255) * Samples.Unit) + Samples.Min);
        }

        return plane;
    }

    /// <summary>Blobs with soft edges, defined between pixels too.</summary>
    public static double Blobs(double x, double y) =>
        128 + (70 * Math.Tanh(3 * Math.Sin((x / 6) + Math.Sin(y / 17)) * Math.Sin(y / 7))) + (12 * Math.Sin((x + (2 * y)) / 3));

    public static IEnumerable<MeshPoint> Pixels(int width, int height) =>
        Enumerable.Range(0, width * height).Select(i => new MeshPoint(i % width, i / width));

    /// <summary>The root mean square difference, in 8-bit levels.</summary>
    public static double Distance(SamplePlane a, SamplePlane b) =>
        Math.Sqrt(
            Pixels(a.Box.Width, a.Box.Height)
                .Average(p => Math.Pow(a.Samples[p.X, p.Y] - b.Samples[p.X, p.Y], 2))) / Samples.Unit;

    /// <summary>How many drawn triangles cover each pixel of a mesh's frame.</summary>
    public static int[] Coverage(TriangleMesh mesh)
    {
        var counts = new int[mesh.Frame.Width * mesh.Frame.Height];
        foreach (var scan in mesh.Drawn().Select(index => new TriangleScan(mesh, mesh.Triangles[index], mesh.Frame)))
        {
            for (int y = scan.Top; y < scan.Bottom; y++)
            {
                for (var (x, right) = scan.Columns(y); x < right; x++)
                {
                    counts[(y * mesh.Frame.Width) + x]++;
                }
            }
        }

        return counts;
    }
}
