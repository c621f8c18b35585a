using System.Numerics;

namespace ObjectCodec.Cli;

/// <summary>Colours, soft steps and noise for drawing the sample.</summary>
internal static class Paint
{
    public static Vector3 Rgb(int color) => new Vector3(color >> 16, (color >> 8) & 0xFF, color & 0xFF) / 255;

    /// <summary>Goes smoothly from 0 at one value to 1 at another.</summary>
    public static float Ramp(float from, float to, float value)
    {
        float part = Math.Clamp((value - from) / (to - from), 0, 1);
        return part * part * (3 - (2 * part));
    }

    /// <summary>Smooth noise from 0 to 1, with finer detail for each octave.</summary>
    public static float Clouds(Vector2 at, int octaves)
    {
        float sum = 0, total = 0;
        for (float weight = 1; octaves-- > 0; weight /= 2, at = (2 * at) + new Vector2(17.3f))
        {
            int x = (int)MathF.Floor(at.X), y = (int)MathF.Floor(at.Y);
            float across = Ramp(x, x + 1, at.X);
            float upper = float.Lerp(Hash(x, y), Hash(x + 1, y), across);
            float lower = float.Lerp(Hash(x, y + 1), Hash(x + 1, y + 1), across);
            sum += weight * float.Lerp(upper, lower, Ramp(y, y + 1, at.Y));
            total += weight;
        }

        return sum / total;
    }

    private static float Hash(int x, int y)
    {
        uint bits = ((uint)x * 0x9E3779B1) ^ ((uint)y * 0x85EBCA77);
        bits = (bits ^ (bits >> 15)) * 0x2C1B3C6D;
        return ((bits ^ (bits >> 13)) & 0xFFFF) / 65535f;
    }
}
