namespace ObjectCodec.Core;

/// <summary>Paints decoded objects into a scene, each over those painted before it.</summary>
internal static unsafe class Compositor
{
    public static void Paint(ReadOnlySpan<DecodedObject> objects, Picture scene)
    {
        int last = scene.Format.PlaneCount - 1;
        fixed (ushort* a = scene.Plane(0), b = scene.Plane(Math.Min(1, last)))
        fixed (ushort* c = scene.Plane(Math.Min(2, last)), d = scene.Plane(last))
        {
            new ScenePainter<ushort>(scene.Format, [(nint)a, (nint)b, (nint)c, (nint)d]).Paint(objects);
        }
    }

    /// <summary>Paints into raw planes, one after another: a byte per sample at 8 bits, and a word above.</summary>
    public static void Paint(ReadOnlySpan<DecodedObject> objects, VideoFormat format, Span<byte> scene)
    {
        int sampleBytes = format.BitDepth > 8 ? 2 : 1;
        Span<nint> planes = stackalloc nint[format.PlaneCount];
        fixed (byte* start = scene[..checked((int)format.RawBytes)])
        {
            planes[0] = (nint)start;
            for (int plane = 1; plane < planes.Length; plane++)
            {
                planes[plane] = planes[plane - 1] + (format.PlaneWidth(plane - 1) * format.PlaneHeight(plane - 1) * sampleBytes);
            }

            if (sampleBytes == 1)
            {
                new ScenePainter<byte>(format, planes).Paint(objects);
            }
            else
            {
                new ScenePainter<ushort>(format, planes).Paint(objects);
            }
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
    public static Box Place(DecodedObject item)
    {
        var (header, format) = (item.Syntax.Setup.Header, item.Syntax.Setup.Format);
        int shiftX = format.ShiftX(1), shiftY = format.ShiftY(1);
        return item.Syntax.Shape.Box.Reduce(item.Reduction, item.Reduction)
            .Offset((header.X >> (item.Reduction + shiftX)) << shiftX, (header.Y >> (item.Reduction + shiftY)) << shiftY);
    }
}
