namespace ObjectCodec.Core;

/// <summary>The outlines of an image's regions and of the image itself, as a thin 4-connected net of pixel corners.</summary>
internal sealed class ContourMap
{
    private const int ThinningPasses = 2;
    private static readonly MeshPoint[] Steps = [new(1, 0), new(0, 1), new(-1, 0), new(0, -1)];

    private readonly bool[] marks;

    public ContourMap(int[] labels, int width, int height)
    {
        (Width, Height) = (width, height);
        marks = new bool[(width + 3) * (height + 3)];
        for (int y = 0; y <= height; y++)
        {
            for (int x = 0, pixel = y * width; x <= width; x++, pixel++)
            {
                if (x == 0 || y == 0 || x == width || y == height || labels[pixel] != labels[pixel - 1]
                    || labels[pixel] != labels[pixel - width] || labels[pixel] != labels[pixel - width - 1])
                {
                    marks[Index(new(x, y))] = true;
                    Points.Add(new(x, y));
                }
            }
        }

        for (int pass = 0; pass < ThinningPasses; pass++)
        {
            foreach (var point in Points.Where(
                point => point.X % width != 0 && point.Y % height != 0 && Connectivity(point) == 1))
            {
                marks[Index(point)] = false;
            }

            Points.RemoveAll(point => !Has(point));
        }
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The net's points in raster order.</summary>
    public List<MeshPoint> Points { get; } = [];

    /// <summary>Whether contours meet or end at a point of the net, or it is a corner of the image.</summary>
    public bool IsJunction(MeshPoint point)
    {
        int degree = 0;
        foreach (var step in Steps)
        {
            degree += Has(point + step) ? 1 : 0;
        }

        return degree != 2 || (point.X % Width == 0 && point.Y % Height == 0);
    }

    /// <summary>
    /// Every contour from junction to junction, then every closed one that meets no other, with both ends included.
    /// </summary>
    public IEnumerable<List<MeshPoint>> Contours()
    {
        var walked = new byte[marks.Length];
        foreach (var start in Points.Where(IsJunction).Concat(Points))
        {
            for (int direction = 0; direction < Steps.Length; direction++)
            {
                if (IsOpen(start, direction, walked))
                {
                    yield return Walk(start, direction, walked);
                }
            }
        }
    }

    private List<MeshPoint> Walk(MeshPoint start, int direction, byte[] walked)
    {
        List<MeshPoint> contour = [start];
        for (var point = start; ;)
        {
            walked[Index(point)] |= (byte)(1 << direction);
            point += Steps[direction];
            walked[Index(point)] |= (byte)(1 << (direction ^ 2));
            contour.Add(point);
            if (point == start || IsJunction(point))
            {
                return contour;
            }

            direction = 0;
            while (!IsOpen(point, direction, walked))
            {
                direction++;
            }
        }
    }

    private bool IsOpen(MeshPoint point, int direction, byte[] walked) =>
        Has(point + Steps[direction]) && (walked[Index(point)] & (1 << direction)) == 0;

    /// <summary>Yokoi's connectivity number: at 1, removing the point neither parts nor joins anything.</summary>
    private int Connectivity(MeshPoint point)
    {
        int number = 0;
        for (int direction = 0; direction < Steps.Length; direction++)
        {
            MeshPoint ahead = Steps[direction], aside = Steps[(direction + 1) % Steps.Length];
            number += Has(point + ahead) && !(Has(point + ahead + aside) && Has(point + aside)) ? 1 : 0;
        }

        return number;
    }

    private bool Has(MeshPoint point) => marks[Index(point)];

    private int Index(MeshPoint point) => ((point.Y + 1) * (Width + 3)) + point.X + 1;
}
