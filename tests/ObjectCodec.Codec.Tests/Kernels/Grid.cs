using System.Numerics;
using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Kernels;

/// <summary>A plain rectangle of numbers, which the scalar twins work on.</summary>
internal sealed class Grid
{
    private readonly int[] values;

    public Grid(int width, int height, Func<int, int, int> rule)
    {
        (Width, Height, values) = (width, height, new int[width * height]);
        ForEach((x, y) => this[x, y] = rule(x, y));
    }

    public int Width { get; }

    public int Height { get; }

    public IEnumerable<int> Values => values;

    public ref int this[int x, int y] => ref values[(y * Width) + x];

    public static Grid Of<T>(Plane<T> plane)
        where T : unmanaged, INumber<T> => new(plane.Width, plane.Height, (x, y) => int.CreateChecked(plane[x, y]));

    /// <summary>Uniform noise, or the worst case: nothing but the two extremes, at random or as a chequerboard.</summary>
    public static Grid Noise(Random random, int width, int height, int min = Samples.Min, int max = Samples.Max)
    {
        int kind = random.Next(3);
        return new(width, height, (x, y) =>
            kind == 0 ? random.Next(min, max + 1) : (kind == 1 ? random.Next(2) : (x + y) % 2) == 0 ? min : max);
    }

    /// <summary>A length of 1, next to a multiple of a vector's, or any.</summary>
    public static int AnySide(Random random, int max) => Math.Min(max, random.Next(6) switch
    {
        0 => random.Next(1, 4),
        1 or 2 => (8 << random.Next(5)) + random.Next(-1, 2),
        _ => random.Next(1, max + 1),
    });

    /// <summary>(a * b) / 2^15, rounded as the vector instruction does.</summary>
    public static int MultiplyRound(int a, int b) => ((a * b) + (1 << 14)) >> 15;

    public static int ClampSample(long value) => (int)Math.Clamp(value, Samples.Min, Samples.Max);

    public int Clamped(int x, int y) => this[Math.Clamp(x, 0, Width - 1), Math.Clamp(y, 0, Height - 1)];

    /// <summary>Whether a position is in the grid and not 0.</summary>
    public bool Has(int x, int y) => (uint)x < Width && (uint)y < Height && this[x, y] != 0;

    public Grid Map(Func<int, int, int> rule) => new(Width, Height, rule);

    public Grid Inside(Grid mask) => Map((x, y) => mask.Has(x, y) ? this[x, y] : 0);

    /// <summary>Every second column and row, from a corner.</summary>
    public Grid Halve(int left = 0, int top = 0) =>
        new((Width + 1 - left) / 2, (Height + 1 - top) / 2, (x, y) => this[(2 * x) + left, (2 * y) + top]);

    public void ForEach(Action<int, int> act)
    {
        for (int at = 0; at < values.Length; at++)
        {
            act(at % Width, at / Width);
        }
    }

    /// <summary>The slack after each row holds junk, on which no result may depend.</summary>
    public Plane<T> ToPlane<T>()
        where T : unmanaged, INumber<T>
    {
        var plane = new Plane<T>(Width, Height).Fill(T.CreateTruncating(0x5AFF));
        ForEach((x, y) => plane[x, y] = T.CreateChecked(this[x, y]));
        return plane;
    }

    public void ShouldBe(Grid expected, object setting)
    {
        (Width, Height).Should().Be((expected.Width, expected.Height));
        int at = values.AsSpan().CommonPrefixLength(expected.values);
        if (at < values.Length)
        {
            Assert.Fail(
                $"({at % Width}, {at / Width}) of {Width}x{Height} is {values[at]}, not {expected.values[at]}: {setting}");
        }
    }
}
