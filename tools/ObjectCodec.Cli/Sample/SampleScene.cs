using System.Numerics;
using static ObjectCodec.Cli.Paint;

namespace ObjectCodec.Cli;

/// <summary>A bay at sunset that pans slowly, with two balloons and a sailing boat that drift and sway in front of it.</summary>
internal static class SampleScene
{
    public const int PictureCount = 33;

    private const int Horizon = 236;
    private const int BackdropMargin = 40;
    private const int BackdropWidth = 640 + (3 * BackdropMargin);

    private static readonly Vector2 Sun = new(418, 172);
    private static readonly Vector3 Glow = Rgb(0xFFD9A0);
    private static readonly Vector3[] WarmStripes = [Rgb(0xE8453C), Rgb(0xFFF1D6), Rgb(0xF6A623), Rgb(0xFFF1D6)];
    private static readonly Vector3[] CoolStripes = [Rgb(0x14919B), Rgb(0xF2F7F2), Rgb(0x274690), Rgb(0xF2F7F2)];

    // Sky and mountains do not change, and are too slow to draw for every picture and again for its reflection.
    private static readonly Vector3[] Backdrop = [.. Enumerable.Range(0, BackdropWidth * (Horizon + 1))
        .Select(at => PaintShore(new Vector2((at % BackdropWidth) - BackdropMargin, at / BackdropWidth)))];

    public static VideoFormat Format { get; } = new(640, 360) { Layout = PixelLayout.Rgb };

    /// <summary>By id.</summary>
    public static IReadOnlyList<string> Names { get; } = ["bay", "balloon", "boat", "far-balloon"];

    public static void Draw(int number, Picture picture, LabelMap labels)
    {
        float time = number;
        Figure[] figures =
        [
            new(3, new Vector2(540 - (0.5f * time), 88 - (0.3f * time)), 27, -0.05f * MathF.Sin(time / 7),
                at => Balloon(at, CoolStripes)),
            new(2, new Vector2(400 + (1.6f * time), 300 + (2 * MathF.Sin(time / 4))), 62, 0.06f * MathF.Sin(time / 5), Boat),
            new(1, new Vector2(140 + (1.8f * time), 122 - (0.8f * time)), 66, 0.06f * MathF.Sin(time / 8),
                at => Balloon(at, WarmStripes)),
        ];
        Parallel.For(0, Format.Height, y =>
        {
            for (int x = 0; x < Format.Width; x++)
            {
                var (id, color) = (0, Bay(new Vector2(x + (0.6f * time), y), time));
                foreach (var figure in figures)
                {
                    (id, color) = figure.ColorAt(new Vector2(x, y), color) is { } own ? (figure.Id, own) : (id, color);
                }

                labels.Row(y)[x] = (ushort)id;
                for (int plane = 0; plane < 3; plane++)
                {
                    picture.Row(plane, y)[x] = (ushort)Math.Clamp((255 * color[plane]) + 0.5f, 0, 255);
                }
            }
        });
    }

    private static Vector3 Bay(Vector2 at, float time)
    {
        if (at.Y < Horizon)
        {
            return Shore(at);
        }

        // Ripples grow towards the viewer, and bend the reflection of the shore.
        float near = at.Y - Horizon, scale = 1 / (near + 14);
        float ripple = Clouds(new Vector2((at.X - 320) * 1.6f * scale, (26 * MathF.Log(near + 14)) - (0.02f * time)), 2) - 0.5f;
        var mirrored =
            Shore(new Vector2(at.X + (ripple * (4 + (0.5f * near))), Horizon - 1 - (1.1f * near) + (ripple * 0.2f * near)));
        var water = Vector3.Lerp(mirrored, Rgb(0x1B3F66), 0.25f + (near / 240) + (0.25f * ripple));
        float path = MathF.Exp(-MathF.Pow((at.X - Sun.X) / (16 + (0.4f * near)), 2));
        return Vector3.Lerp(water, Glow, 0.7f * path * Ramp(0, 0.25f, ripple));
    }

    private static Vector3 Shore(Vector2 at)
    {
        float x = Math.Clamp(at.X + BackdropMargin, 0, BackdropWidth - 2), y = Math.Clamp(at.Y, 0, Horizon - 1);
        int corner = ((int)y * BackdropWidth) + (int)x;
        Vector3 Across(int left) => Vector3.Lerp(Backdrop[left], Backdrop[left + 1], x - (int)x);
        return Vector3.Lerp(Across(corner), Across(corner + BackdropWidth), y - (int)y);
    }

    private static Vector3 PaintShore(Vector2 at)
    {
        float height = at.Y / Horizon, fromSun = Vector2.Distance(at, Sun);
        var sky = Vector3.Lerp(
            Vector3.Lerp(Rgb(0x2D5597), Rgb(0xB68BB5), Ramp(-0.1f, 0.6f, height)), Rgb(0xFFB070), Ramp(0.35f, 0.9f, height));
        sky = Vector3.Lerp(sky, Glow, MathF.Exp(-fromSun / 70));
        float cloud = Ramp(0.5f, 0.78f, Clouds(new Vector2(at.X / 130, at.Y / 26), 4));
        sky = Vector3.Lerp(sky, Vector3.Lerp(Rgb(0xE9B8C8), Rgb(0xFFE6C0), height), 0.7f * cloud);
        var color = Vector3.Lerp(sky, Rgb(0xFFFBE8), Ramp(21, 18, fromSun));
        for (int ridge = 0; ridge < 3 && at.Y > Horizon - 130; ridge++)
        {
            float valley = Ramp(20 * ridge, 260 + (40 * ridge), MathF.Abs(at.X - Sun.X));
            float top = Horizon - (Clouds(new Vector2(at.X / 110, 7.5f * (ridge + 1)), 5) * (62 - (30 * ridge) + (75 * valley)));
            if (at.Y > top - 1)
            {
                var rock =
                    Vector3.Lerp(Rgb(0xA0739A), Rgb(0x28324F), ridge / 2f)
                    * (0.86f + (0.28f * Clouds(at / (16 - (5 * ridge)), 3)));
                color = Vector3.Lerp(
                    color, Vector3.Lerp(rock, Rgb(0xE8A388), 0.22f * Ramp(top, Horizon + 20, at.Y)),
                    Ramp(top - 1, top + 1, at.Y));
            }
        }

        return color;
    }

    /// <summary>The envelope is a unit sphere at the origin that tapers down to the basket.</summary>
    private static Vector3? Balloon(Vector2 at, Vector3[] stripes)
    {
        float side = MathF.Abs(at.X);
        if (at.Y is > -1 and < 1.28f)
        {
            float radius = at.Y < 0.6f
                ? MathF.Sqrt(1 - (at.Y * at.Y)) : 0.8f - (0.75f * (at.Y - 0.6f)) - (0.2f * (at.Y - 0.6f) * (at.Y - 0.6f));
            if (side >= radius)
            {
                return null;
            }

            float gore = (MathF.Asin(at.X / radius) * 3.5f) + 8.5f;
            var cloth = at.Y > 1.12f ? stripes[0] * 0.6f : stripes[(int)gore % stripes.Length];
            float light = 0.82f + (0.2f * at.X / radius) - (0.08f * at.Y) + (0.1f * MathF.Sin(MathF.PI * (gore % 1)));
            return cloth * light * (0.95f + (0.1f * Clouds(at * 14, 2)));
        }

        return at.Y is >= 1.28f and < 1.5f && MathF.Abs(side - 0.18f + (0.3f * (at.Y - 1.28f))) < 0.02f ? Rgb(0x3A2A22)
            : at.Y is >= 1.5f and < 1.7f && side < 0.14f - (0.12f * (at.Y - 1.5f))
                ? Rgb(0x8A5A2B) * (0.85f + (0.3f * MathF.Sin(70 * at.X) * MathF.Sin(70 * at.Y))) : null;
    }

    /// <summary>The deck is at the origin and the bow points right.</summary>
    private static Vector3? Boat(Vector2 at)
    {
        float up = (-at.Y - 0.12f) / 1.5f, belly = 0.14f * MathF.Sin(MathF.PI * up), weave = 0.96f + (0.08f * Clouds(at * 12, 2));
        if (at.Y is >= 0 and < 0.24f && at.X > -0.8f + (0.6f * at.Y) && at.X < 0.95f - (1.5f * at.Y))
        {
            return (at.Y is > 0.04f and < 0.08f ? Rgb(0xF4EBD9) : Rgb(0x7B2D26)) * (1 - at.Y) * weave;
        }

        if (at.Y is < 0 and > -1.75f && MathF.Abs(at.X) < 0.02f)
        {
            return Rgb(0x3A2A22);
        }

        if (up is > 0 and < 1 && at.X < 0 && -at.X < (0.72f * (1 - up)) + belly)
        {
            return (up is > 0.22f and < 0.32f ? Rgb(0x274690) : Rgb(0xFFF4E0)) * (0.98f + (0.3f * at.X)) * weave;
        }

        return up is > 0 and < 0.9f && at.X > 0.06f && at.X < 0.06f + (0.85f * (0.9f - up)) + (0.6f * belly * (0.9f - up))
            ? Rgb(0xF6A623) * (0.85f + (0.25f * at.X)) * weave : null;
    }

    /// <summary>A drawing, placed, scaled and turned.</summary>
    private sealed class Figure(int id, Vector2 position, float size, float turn, Func<Vector2, Vector3?> drawing)
    {
        private readonly Matrix3x2 toDrawing =
            Matrix3x2.CreateTranslation(-position) * Matrix3x2.CreateRotation(turn) * Matrix3x2.CreateScale(1 / size);

        public int Id => id;

        /// <summary>
        /// Null outside. Edges are smoothed inside the mask alone, so the background carries no trace of the figure.
        /// </summary>
        public Vector3? ColorAt(Vector2 pixel, Vector3 behind)
        {
            if (Vector2.Transform(pixel, toDrawing) is { X: < -1.1f or > 1.1f } or { Y: < -1.8f or > 1.8f })
            {
                return null;
            }

            var (sum, hits) = (Vector3.Zero, 0);
            for (int sample = 0; sample < 9; sample++)
            {
                var color = drawing(Vector2.Transform(pixel + (new Vector2(sample % 3, sample / 3) / 3), toDrawing));
                (sum, hits) = (sum + (color ?? behind), hits + (color is null ? 0 : 1));
            }

            return hits >= 3 ? sum / 9 : null;
        }
    }
}
