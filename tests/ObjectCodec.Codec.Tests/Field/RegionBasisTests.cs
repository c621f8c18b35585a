using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Field;

public class RegionBasisTests
{
    private static readonly FieldGrid Grid = new(ObjectShape.Whole(400, 320));

    [TestCase(1, 1, 1)]
    [TestCase(3, 3, 1)]
    [TestCase(4, 4, 3)]
    [TestCase(25, 1, 5)]
    [TestCase(25, 36, 20)]
    [TestCase(100, 80, 36)]
    public void The_square_roots_of_the_sides_give_the_number_of_functions(int width, int height, int functions) =>
        Basis((x, y) => x < width && y < height).Count.Should().Be(functions);

    [Test]
    public void Functions_are_orthonormal_over_a_region_with_a_hole_and_a_tail()
    {
        var basis = Basis((x, y) => double.Hypot(x - 40, y - 40) is > 10 and < 35 || (x > 60 && Math.Abs(y - 40) < 4));
        basis.Count.Should().Be(36);
        for (int i = 0; i < basis.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                basis[i]!.Zip(basis[j]!, (a, b) => a / 2048.0 * b / 2048).Average()
                    .Should().BeApproximately(i == j ? 1 : 0, 0.01);
            }
        }
    }

    [Test]
    public void A_diagonal_line_has_one_function_per_degree()
    {
        var basis = Basis((x, y) => x == y && x < 16);
        Enumerable.Range(0, basis.Count).Where(k => basis[k] is not null).Should().Equal(0, 1, 3, 6);
    }

    [Test]
    public void Awkward_regions_give_what_the_specification_says()
    {
        var random = new Random(5);
        Func<int, int, bool>[] regions =
        [
            (x, y) => (x < 30 && y < 30) || (x, y) == (99, 79),
            (x, y) => (x < 3 && y < 3) || (x > 96 && y > 76),
            (x, y) => x == 0 || y == 0,
            (x, y) => (x, y) is (0, 0) or (99, 79),
            (_, _) => random.Next(600) == 0,
            (_, _) => random.Next(9) == 0,
        ];
        foreach (var basis in regions.Select(Basis))
        {
            long[][] expected = AsSpecified(basis);
            basis.Count.Should().Be(expected.Length);
            for (int k = 0; k < basis.Count; k++)
            {
                (basis[k] ?? []).Select(value => (long)value).Should().Equal(expected[k]);
            }
        }
    }

    private static RegionBasis Basis(Func<int, int, bool> inside) =>
        new(Grid, [.. Enumerable.Range(0, Grid.Count).Where(cell => inside(cell % Grid.Columns, cell / Grid.Columns))]);

    /// <summary>The text of field.md in 64-bit scalars, with an empty array for a void function.</summary>
    private static long[][] AsSpecified(RegionBasis region)
    {
        static long Clip(long value) => Math.Clamp(value, -32767, 32767);
        var (box, n) = (region.Bounds, region.Cells.Length);
        int p = Math.Min(8, (int)Math.Sqrt(box.Width)), q = Math.Min(8, (int)Math.Sqrt(box.Height));
        var powers = Enumerable.Range(0, 64).Select(i => (A: i % 8, B: i / 8)).Where(f => (f.A * q) + (f.B * p) < p * q)
            .OrderBy(f => f.A + f.B).ThenBy(f => f.B).ToList();
        List<long[]> basis = [[.. Enumerable.Repeat(2048L, n)]];
        foreach (var (a, b) in powers.Skip(1))
        {
            var ramp = region.Cells.Select(c => a > 0
                ? ((2 * ((c % Grid.Columns) - box.X)) + 1 - box.Width) * 2048L / box.Width
                : ((2 * ((c / Grid.Columns) - box.Y)) + 1 - box.Height) * 2048L / box.Height);
            long[] v = [.. ramp.Zip(basis[powers.IndexOf(a > 0 ? (a - 1, b) : (0, b - 1))], (r, f) => ((r * f) + 1024) >> 11)];
            foreach (long[] earlier in basis.Where(f => f.Length > 0))
            {
                long amount = Clip(((v.Zip(earlier, (x, y) => x * y).Sum() / n) + 1024) >> 11);
                v = [.. v.Zip(earlier, (x, y) => Clip(x - (((amount * y) + 1024) >> 11)))];
            }

            long norm = (long)Math.Sqrt(v.Sum(x => x * x) / n);
            basis.Add(norm < 64 ? [] : [.. v.Select(x => Clip(((x * (4194304 / norm)) + 1024) >> 11))]);
        }

        return [.. basis];
    }
}
