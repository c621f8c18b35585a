using ObjectCodec.Core;

namespace ObjectCodec.Benchmarks;

/// <summary>Draws meshes over footage.</summary>
internal static class MeshDrawing
{
    /// <summary>Saves a picture's luma at twice its size, so that half pixels show, with a mesh's edges in green.</summary>
    public static void Save(Picture picture, TriangleMesh mesh, string png)
    {
        int width = 2 * picture.Format.Width, height = 2 * picture.Format.Height;
        var rgb = new byte[3 * width * height];
        for (int i = 0; i < rgb.Length; i++)
        {
            rgb[i] = (byte)picture.Row(0, i / 3 / width / 2)[i / 3 % width / 2];
        }

        foreach (var (from, to) in mesh.Edges())
        {
            MeshPoint start = mesh.Nodes[from] + (new MeshPoint(mesh.Frame.X, mesh.Frame.Y) * 2);
            MeshPoint way = mesh.Nodes[to] - mesh.Nodes[from];
            for (int step = 0, steps = Math.Max(Math.Abs(way.X), Math.Abs(way.Y)); step < steps; step++)
            {
                int x = Math.Min(start.X + (way.X * step / steps), width - 1);
                int y = Math.Min(start.Y + (way.Y * step / steps), height - 1);
                ReadOnlySpan<byte> green = [0, 220, 60];
                green.CopyTo(rgb.AsSpan(3 * ((y * width) + x)));
            }
        }

        using var scratch = new ScratchFolder();
        File.WriteAllBytes(scratch["drawing.rgb"], rgb);
        ExternalProgram.Ffmpeg.Run(
            ["-s", $"{width}x{height}", "-pix_fmt", "rgb24", "-i", scratch["drawing.rgb"], "-update", "1", png]);
    }
}
