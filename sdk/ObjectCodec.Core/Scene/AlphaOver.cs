namespace ObjectCodec.Core;

/// <summary>
/// Porter and Duff's "over" for straight alpha, in one plane. Colour goes before alpha, which it needs unchanged. A chroma
/// sample takes the largest alpha among its pixels, so that every visible pixel has its own object's colour.
/// </summary>
internal readonly unsafe struct AlphaOver(Picture scene, Plane<short> alpha, Box place, int plane)
{
    public void Blend(short* samples, byte* mask, Span<ushort> row, int left, int y)
    {
        var format = scene.Format;
        long max = (1 << format.BitDepth) - 1;
        int shiftX = format.ShiftX(plane), shiftY = format.ShiftY(plane);
        var behindAlpha = scene.Plane(format.ColorPlaneCount);
        for (int i = 0; i < row.Length; i++)
        {
            long front = 0, behind = 0;
            var pixels = new Box((left + i) << shiftX, y << shiftY, 1 << shiftX, 1 << shiftY);
            for (int py = pixels.Y; py < pixels.Bottom; py++)
            {
                for (int px = pixels.X; px < pixels.Right; px++)
                {
                    front = Math.Max(front, Round(alpha.Clamped(px - place.X, py - place.Y), format.BitDepth));
                    int pixel = (Math.Min(py, format.Height - 1) * format.Width) + Math.Min(px, format.Width - 1);
                    behind = Math.Max(behind, behindAlpha[pixel]);
                }
            }

            if (behind == 0 && (mask == null || mask[i] != 0))
            {
                row[i] = (ushort)Round(samples[i], format.BitDepth);
            }
            else if (front > 0)
            {
                long through = behind * (max - front), total = (front * max) + through;
                row[i] = (ushort)(plane == format.ColorPlaneCount
                    ? (total + (max / 2)) / max
                    : ((Round(samples[i], format.BitDepth) * front * max) + (row[i] * through) + (total / 2)) / total);
            }
        }
    }

    private static int Round(short sample, int bitDepth) =>
        Math.Min((sample - Samples.Min + (1 << (Samples.Bits - bitDepth - 1))) >> (Samples.Bits - bitDepth), (1 << bitDepth) - 1);
}
