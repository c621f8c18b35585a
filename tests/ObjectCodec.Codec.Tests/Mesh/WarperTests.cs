using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Mesh;

public class WarperTests
{
    private static readonly int[] Filters = SpecTable.Read("warp-filter");

    [Test]
    public void Every_filter_keeps_a_flat_area_flat() =>
        Filters.Chunk(8).Select(taps => taps.Sum()).Should().Equal(Enumerable.Repeat(128, 16));

    [Test]
    public void Prediction_equals_the_scalar_definition([Range(0, 3)] int shift, [Values(0, 1, 2)] int use, [Values] bool extreme)
    {
        var random = new Random((shift * 8) + use);
        var box = new Box(16, 32, 37, 21);
        int shiftY = shift / 2, reach = extreme ? MotionVector.Limit : 100;
        SamplePlane[] planes =
            [.. new Box[] { new(0, 16, 100, 50), new(32, 32, 1, 1) }.Select(b => SamplePlane.Over(b, shift, shiftY))];
        foreach (var samples in planes.Select(plane => plane.Samples))
        {
            Each(samples.Width, samples.Height, (x, y) => samples[x, y] = random.Next(2) == 0 ? Samples.Min : Samples.Max);
        }

        using DisplacementField first = new(box), second = new(box);
        using var shares = new Plane<byte>(box.Width, box.Height);
        Each(box.Width, box.Height, (x, y) =>
        {
            first[x, y] = new MotionVector(random.Next(-reach, reach), random.Next(-reach, reach));
            second[x, y] = new MotionVector(random.Next(-reach, reach), random.Next(-reach, reach));
            shares[x, y] = (byte)random.Next(Warper.FullShare + 1);
        });
        var target = SamplePlane.Over(box, shift, shiftY);
        using var shape = ObjectShape.Whole(100, 100);

        Warper.Predict([new(shape, [planes[0]]), new(shape, [planes[1]])], [use == 1 ? null : first, use == 0 ? null : second],
            [target], shares);

        int wrong = 0;
        Each(target.Box.Width, target.Box.Height, (x, y) =>
        {
            int canvasX = target.Box.X + x, canvasY = target.Box.Y + y, fx = (canvasX << shift) - box.X;
            int fy = (canvasY << shiftY) - box.Y;
            int share = use == 2 ? shares[fx, fy] : use * 64;
            int a = Scalar(planes[0], canvasX, canvasY, first[fx, fy]), b = Scalar(planes[1], canvasX, canvasY, second[fx, fy]);
            wrong += target.Samples[x, y] == ((a * (64 - share)) + (b * share) + 32) >> 6 ? 0 : 1;
        });
        wrong.Should().Be(0);
    }

    private static int Scalar(SamplePlane plane, int x, int y, MotionVector vector)
    {
        int u = (16 * (x - plane.Box.X)) + (int)Math.Floor((vector.X / (double)(1 << plane.ShiftX)) + 0.5);
        int v = (16 * (y - plane.Box.Y)) + (int)Math.Floor((vector.Y / (double)(1 << plane.ShiftY)) + 0.5);
        long sum = 0;
        Each(8, 8, (i, j) =>
            sum += (long)Filters[((u & 15) * 8) + i] * Filters[((v & 15) * 8) + j] * plane.Samples.Clamped(
                (u >> 4) + i - 3, (v >> 4) + j - 3));
        return (int)Math.Clamp((sum + 8192) >> 14, Samples.Min, Samples.Max);
    }

    private static void Each(int width, int height, Action<int, int> action)
    {
        for (int i = 0; i < width * height; i++)
        {
            action(i % width, i / width);
        }
    }
}
