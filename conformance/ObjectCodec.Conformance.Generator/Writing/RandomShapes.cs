namespace ObjectCodec.Conformance.Generator;

/// <summary>Draws the shapes of one picture.</summary>
internal sealed class RandomShapes(Dice dice, PictureSyntax picture)
{
    private readonly int width = picture.Setup.Header.Width;
    private readonly int height = picture.Setup.Header.Height;

    /// <summary>Null if no pixel is inside.</summary>
    public static ObjectShape? Draw(int width, int height, Func<int, int, bool> inside) => ObjectShape.FromMask(
        [.. Enumerable.Range(0, width * height).Select(at => (byte)(inside(at % width, at / width) ? 1 : 0))], width, height);

    /// <summary>The contours around some pixels, marked as inverted or not as asked.</summary>
    public static Outline Contours(int width, int height, Func<int, int, bool> inside, bool markInverted)
    {
        // On a canvas this much larger they cover little of the border, so the tracer goes round the pixels themselves.
        var shape = Draw(3 * width, 3 * height, (x, y) => x < width && y < height && inside(x, y))!;
        var outline = OutlineTracer.Trace(shape, 3 * width, 3 * height);
        outline.IsInverted = markInverted;
        return outline;
    }

    public ObjectShape Shape() =>
        (picture.Setup.Has(CodingTools.GridMesh) && dice.Chance(60) ? RandomMeshes.TrackedShape(dice, picture) : null)
        ?? After(reference => reference.Shape);

    public ObjectShape? Opaque() => dice.Between(0, 5) switch
    {
        0 => null,
        1 => picture.Shape,
        _ => After(reference => reference.Opaque),
    };

    private ObjectShape After(Func<PictureSyntax, ObjectShape?> choose)
    {
        while (true)
        {
            int index = dice.Between(0, 1) % Math.Max(1, picture.References.Length);
            var before = picture.References.Length > 0 && dice.Chance(75) ? choose(picture.References[index]) : null;
            if (Draw(width, height, before is null ? Fresh() : Follow(before, picture.Models[index])) is { } shape)
            {
                return dice.IsWild ? WithEitherOutline(shape) : shape;
            }
        }
    }

    /// <summary>The encoder inverts an outline only where that pays; the format lets any be inverted, or not.</summary>
    private ObjectShape WithEitherOutline(ObjectShape shape)
    {
        bool inverted = shape.Mask is not null && dice.Chance(50);
        shape.Outline = Contours(width, height, (x, y) => shape.Contains(x, y) != inverted, inverted);
        return shape;
    }

    private Func<int, int, bool> Follow(ObjectShape before, AffineModel model)
    {
        var (dx, dy) = dice.Pick(
            (0, 0),
            (Guide.Round(-model.Translation.X), Guide.Round(-model.Translation.Y)),
            (dice.Between(-3, 3), dice.Between(-3, 3)));
        bool inverted = before.Contains(0, 0);
        bool Moved(int x, int y) =>
            (uint)(x - dx) < width && (uint)(y - dy) < height ? before.Contains(x - dx, y - dy) : inverted;
        var blob = Blob(4);
        return dice.Between(0, 3) switch
        {
            0 or 1 => Moved,
            2 => (x, y) => Moved(x, y) != blob(x, y),
            _ => (x, y) => before.Contains(x + (model.At(x, y).X >> 4), y + (model.At(x, y).Y >> 4)),
        };
    }

    private Func<int, int, bool> Fresh()
    {
        var blobs = Enumerable.Range(0, dice.Between(1, 4)).Select(index => Blob(2 + index)).ToList();
        bool Blobs(int x, int y) => blobs.Count(blob => blob(x, y)) % 2 == 1;
        var (spotX, spotY, patch) = (dice.Between(0, width - 1), dice.Between(0, height - 1), Blob(4));
        return dice.Between(0, dice.IsWild ? 11 : 7) switch
        {
            0 => (_, _) => true,
            1 or 2 => (x, y) => !Blobs(x, y),
            8 => (x, y) => x == spotX && y == spotY,
            9 => (x, y) => x == spotX || y == spotY,
            10 => (x, y) => Blobs(x, y) != (patch(x, y) && dice.Chance(50)),
            11 => (x, y) => patch(x, y) && ((x ^ y) & 1) == 1,
            _ => Blobs,
        };
    }

    /// <summary>An ellipse, a rectangle or a diamond, whose radius is up to a part of the canvas.</summary>
    private Func<int, int, bool> Blob(int part)
    {
        int centreX = dice.Between(width / 5, width * 4 / 5), centreY = dice.Between(height / 5, height * 4 / 5);
        int kind = dice.Between(0, 3);
        long a = 1 + dice.Between(width / part / 2, width / part), b = 1 + dice.Between(height / part / 2, height / part);
        return (x, y) => (Math.Abs(x - centreX) * b, Math.Abs(y - centreY) * a) is var (u, v) && kind switch
        {
            0 => Math.Max(u, v) < a * b,
            1 => u + v < a * b,
            _ => (u * u) + (v * v) < a * a * b * b,
        };
    }
}
