using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Shape;

/// <summary>A canvas-sized mask given by a rule.</summary>
internal sealed class TestMask
{
    private readonly byte[] pixels;

    public TestMask(int width, int height, Func<int, int, bool> inside)
    {
        (Width, Height) = (width, height);
        pixels = [.. Enumerable.Range(0, width * height).Select(i => inside(i % width, i / width) ? (byte)1 : (byte)0)];
    }

    public int Width { get; }

    public int Height { get; }

    public bool IsEmpty => !pixels.Contains((byte)1);

    public bool this[int x, int y] => pixels[(y * Width) + x] != 0;

    public static TestMask Of(ObjectShape shape, int width, int height) => new(width, height, shape.Contains);

    /// <summary>A wavy disc, the same about any centre.</summary>
    public static TestMask Blob(int width, int height, double x0, double y0, double radius) => new(width, height, (x, y) =>
    {
        double angle = Math.Atan2(y - y0, x - x0);
        return double.Hypot(x - x0, y - y0) < radius * (1 + (0.2 * Math.Sin(5 * angle)) + (0.05 * Math.Sin(23 * angle)));
    });

    /// <summary>Noise, a chequerboard, thin lines, rings, a blob or one pixel, or the rest of the canvas; never empty.</summary>
    public static TestMask Any(Random random, int width, int height)
    {
        int x0 = random.Next(width), y0 = random.Next(height), period = random.Next(2, 6);
        double density = random.NextDouble();
        var mask = random.Next(7) switch
        {
            0 => new TestMask(width, height, (_, _) => random.NextDouble() < density),
            1 => new TestMask(width, height, (x, y) => (x + y) % period == 0),
            2 => new TestMask(width, height, (x, y) => x % period == 0 || y == y0),
            3 => new TestMask(width, height, (x, y) => Math.Max(Math.Abs(x - x0), Math.Abs(y - y0)) % period == 0),
            4 => new TestMask(width, height, (x, y) => x == x0 && y == y0),
            5 => new TestMask(width, height, (x, y) => x >= x0 / 2 && y >= y0 / 2),
            _ => Blob(width, height, x0, y0, density * width),
        };
        mask = random.Next(3) == 0 ? mask.Inverse() : mask;
        return mask.IsEmpty ? mask.Inverse() : mask;
    }

    public TestMask Inverse() => new(Width, Height, (x, y) => pixels[(y * Width) + x] == 0);

    public ObjectShape ToShape() => ObjectShape.FromMask(pixels, Width, Height)!;

    /// <summary>Checks the pixels, and that the bounds and the whole-canvas form are those that the mask gives.</summary>
    public void ShouldBe(ObjectShape shape)
    {
        using var expected = ToShape();
        (shape.Bounds, shape.Box, shape.Mask is null).Should().Be((expected.Bounds, expected.Box, expected.Mask is null));
        Of(shape, Width, Height).pixels.AsSpan().SequenceEqual(pixels).Should().BeTrue("every pixel must match");
    }
}
