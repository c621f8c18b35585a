namespace ObjectCodec.Benchmarks;

/// <summary>Draws regions over footage.</summary>
internal static class LabelDrawing
{
    private static readonly (ushort Blue, ushort Red)[] Tints =
        [(80, 80), (200, 100), (90, 200), (50, 150), (180, 190), (160, 50), (70, 175)];

    /// <summary>Saves a 4:2:0 picture in grey, with every label but 0 tinted and outlined.</summary>
    public static void Save(Picture picture, Func<int, int, int> label, string png)
    {
        var (width, height) = (picture.Format.Width, picture.Format.Height);
        var planes = new byte[3 * width * height];
        for (int y = 0, at = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++, at++)
            {
                int own = label(x, y);
                var (blue, red) = own == 0 ? (128, 128) : Tints[own % Tints.Length];
                bool onOutline = own != label(Math.Max(0, x - 1), y) || own != label(x, Math.Max(0, y - 1));
                planes[at] = (byte)(onOutline ? 235 : picture.Plane(0)[at]);
                (planes[at + (width * height)], planes[at + (2 * width * height)]) = ((byte)blue, (byte)red);
            }
        }

        using var scratch = new ScratchFolder();
        File.WriteAllBytes(scratch["drawing.yuv"], planes);
        ExternalProgram.Ffmpeg.Run(
            ["-s", $"{width}x{height}", "-pix_fmt", "yuv444p", "-i", scratch["drawing.yuv"], "-update", "1", png]);
    }
}
