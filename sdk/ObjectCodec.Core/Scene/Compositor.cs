namespace ObjectCodec.Core;

/// <summary>Paints decoded objects into a scene, each over those painted before it.</summary>
internal static unsafe class Compositor
{
    public static void Paint(ReadOnlySpan<DecodedObject> objects, Picture scene)
    {
        var format = scene.Format;
        var frame = new Box(0, 0, format.Width, format.Height);
        bool covered = objects.Length > 0 && objects[0].Syntax is { Shape.Mask: null, Setup.PlaneCount: var planes }
            && planes == format.ColorPlaneCount && Place(objects[0]).Intersect(frame) == frame;
        for (int plane = 0; plane < format.PlaneCount && !covered; plane++)
        {
            scene.Plane(plane).Fill(Black(format, plane));
        }

        foreach (var item in objects)
        {
            Paint(item, scene);
        }
    }

    /// <summary>Sets a value wherever an object is, in an array with an element per pixel of the scene.</summary>
    public static void Mark<T>(DecodedObject item, Span<T> scene, VideoFormat format, T value)
    {
        var place = Place(item);
        var visible = place.Intersect(new Box(0, 0, format.Width, format.Height));
        using var mask = Masks.Of(item.Syntax.Shape, item.Reduction);
        for (int y = visible.Y; y < visible.Bottom && visible.Width > 0; y++)
        {
            var marks = mask.Span(y - place.Y).Slice(visible.X - place.X, visible.Width);
            var row = scene.Slice((y * format.Width) + visible.X, visible.Width);
            for (int x = 0, start; (start = marks[x..].IndexOf(ObjectShape.Inside)) >= 0;)
            {
                x += start;
                int length = marks[x..].IndexOf((byte)0) is >= 0 and var gap ? gap : marks.Length - x;
                row.Slice(x, length).Fill(value);
                x += length;
            }
        }
    }

    /// <summary>Where an object's box lies in the scene at the decoded size. It moves by whole chroma samples.</summary>
    private static Box Place(DecodedObject item)
    {
        var (header, format) = (item.Syntax.Setup.Header, item.Syntax.Setup.Format);
        int shiftX = format.ShiftX(1), shiftY = format.ShiftY(1);
        return item.Syntax.Shape.Box.Reduce(item.Reduction, item.Reduction)
            .Offset((header.X >> (item.Reduction + shiftX)) << shiftX, (header.Y >> (item.Reduction + shiftY)) << shiftY);
    }

    private static ushort Black(VideoFormat format, int plane) =>
        format.Layout == PixelLayout.Rgb || plane == format.ColorPlaneCount ? (ushort)0
        : plane > 0 ? (ushort)(1 << (format.BitDepth - 1))
        : format.Color.Range == ColorRange.Full ? (ushort)0 : (ushort)(16 << (format.BitDepth - 8));

    private static void Paint(DecodedObject item, Picture scene)
    {
        var format = scene.Format;
        var (shape, place) = (item.Syntax.Shape, Place(item));
        bool soft = item.Planes.Length > format.ColorPlaneCount;
        using var reduced = shape.Mask is not null && item.Reduction > 0 ? Masks.Of(shape, item.Reduction) : null;
        var lumaMask = reduced ?? shape.Mask;
        using var chromaMask = lumaMask is not null && format.ShiftX(1) > 0 ? Masks.Cover(lumaMask, format.ShiftY(1)) : null;
        using var line = new Plane<short>(place.Width, 2);
        new Span<short>(line.Row(1), line.Stride).Fill(Samples.Max);
        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            var box = place.Reduce(format.ShiftX(plane), format.ShiftY(plane));
            var visible = box.Intersect(new Box(0, 0, format.PlaneWidth(plane), format.PlaneHeight(plane)));
            var mask = format.ShiftX(plane) > 0 ? chromaMask : lumaMask;
            for (int y = visible.Y; y < visible.Bottom && visible.Width > 0; y++)
            {
                int left = visible.X - box.X, top = y - box.Y;
                short* samples = plane < item.Planes.Length ? item.Planes[plane].Samples.Row(top) : line.Row(1);
                if (format.Layout == PixelLayout.Rgb && plane < format.ColorPlaneCount)
                {
                    var source = item.Planes;
                    samples = line.Row(0);
                    SampleConversion.ToRgb(
                        source[0].Samples.Row(top), source[1].Samples.Row(top), source[2].Samples.Row(top),
                        plane, samples, box.Width, format.BitDepth);
                }

                byte* inside = mask is null ? null : mask.Row(top) + left;
                var row = scene.Row(plane, y).Slice(visible.X, visible.Width);
                if (soft && format.HasAlpha && IsAnythingBehind(scene, plane, visible, y))
                {
                    new AlphaOver(scene, item.Planes[^1].Samples, place, plane).Blend(samples + left, inside, row, visible.X, y);
                }
                else
                {
                    SampleConversion.Export(samples + left, inside, row, format.BitDepth);
                }
            }
        }
    }

    private static bool IsAnythingBehind(Picture scene, int plane, Box visible, int y)
    {
        var format = scene.Format;
        int shiftX = format.ShiftX(plane), shiftY = format.ShiftY(plane);
        int left = visible.X << shiftX, right = Math.Min(visible.Right << shiftX, format.Width);
        int lastRow = Math.Min((y << shiftY) + shiftY, format.Height - 1);
        return scene.Row(format.ColorPlaneCount, y << shiftY)[left..right].ContainsAnyExcept((ushort)0)
            || scene.Row(format.ColorPlaneCount, lastRow)[left..right].ContainsAnyExcept((ushort)0);
    }
}
