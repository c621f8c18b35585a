namespace ObjectCodec.Core;

/// <summary>Paints objects into pinned planes of bytes or of 16-bit words, whose rows have no padding.</summary>
internal readonly unsafe ref struct ScenePainter<T>(VideoFormat format, ReadOnlySpan<nint> planes)
{
    private readonly ReadOnlySpan<nint> planes = planes;

    /// <summary>The rows of scratch that painting an object takes.</summary>
    private enum Scratch
    {
        Colour,
        Opaque,
        Scene,
        Alpha,
        SceneAlpha,
        Upper,
        Lower,
    }

    public void Paint(ReadOnlySpan<DecodedObject> objects)
    {
        var frame = new Box(0, 0, format.Width, format.Height);
        bool covered = objects.Length > 0 && objects[0].Syntax is { Shape.Mask: null, Setup.PlaneCount: var count }
            && count == format.ColorPlaneCount && Compositor.Place(objects[0]).Intersect(frame) == frame;
        for (int plane = 0; plane < format.PlaneCount && !covered; plane++)
        {
            int length = format.PlaneWidth(plane) * format.PlaneHeight(plane);
            if (sizeof(T) == 1)
            {
                new Span<byte>((void*)planes[plane], length).Fill((byte)Black(plane));
            }
            else
            {
                new Span<ushort>((void*)planes[plane], length).Fill((ushort)Black(plane));
            }
        }

        foreach (var item in objects)
        {
            Paint(item);
        }
    }

    private View<T> Scene(int plane) => new((T*)planes[plane], format.PlaneWidth(plane));

    private int Black(int plane) =>
        format.Layout == PixelLayout.Rgb || plane == format.ColorPlaneCount ? 0
        : plane > 0 ? 1 << (format.BitDepth - 1)
        : format.Color.Range == ColorRange.Full ? 0 : 16 << (format.BitDepth - 8);

    /// <summary>Colour goes before alpha, which it needs unchanged.</summary>
    private void Paint(DecodedObject item)
    {
        var (shape, place, source, depth) = (item.Syntax.Shape, Compositor.Place(item), item.Planes, format.BitDepth);
        bool soft = source.Length > format.ColorPlaneCount && format.HasAlpha;
        using Plane<byte>? lumaMask = shape.Mask is null ? null : Masks.Of(shape, item.Reduction);
        using Plane<byte>? chromaMask = lumaMask is { } luma && format.ShiftX(1) > 0 ? Masks.Cover(luma, format.ShiftY(1)) : null;
        using var scratch = new Plane<short>(place.Width + 1, (int)Scratch.Lower + 1);
        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            var box = place.Reduce(format.ShiftX(plane), format.ShiftY(plane));
            var visible = box.Intersect(new Box(0, 0, format.PlaneWidth(plane), format.PlaneHeight(plane)));
            View<byte> mask = (format.ShiftX(plane) > 0 ? chromaMask : lumaMask).GetValueOrDefault();
            View<short> own = plane < source.Length ? source[plane].Samples : Opaque(scratch);
            var scene = Scene(plane);
            bool isRgb = format.Layout == PixelLayout.Rgb && plane < format.ColorPlaneCount;
            for (int y = visible.Y, left = visible.X - box.X; y < visible.Bottom && visible.Width > 0; y++)
            {
                short* samples = (isRgb ? ToRgb(source, plane, y - box.Y, scratch) : own.Row(y - box.Y)) + left;
                byte* inside = mask.Origin == null ? null : mask.Row(y - box.Y) + left;
                var line = visible with { Y = y, Height = 1 };
                if (soft && IsAnythingBehind(PixelsOf(line, plane)))
                {
                    samples = Blend(item, plane, line, samples, inside, scratch);
                    inside = null;
                }

                SampleConversion.Export(samples, inside, scene.Row(y) + visible.X, visible.Width, depth);
            }
        }
    }

    private static View<short> Opaque(Plane<short> scratch)
    {
        scratch.Span((int)Scratch.Opaque).Fill(Samples.Max);
        return new View<short>(scratch.Row((int)Scratch.Opaque), 0);
    }

    private short* ToRgb(SamplePlane[] source, int plane, int y, Plane<short> scratch)
    {
        short* row = scratch.Row((int)Scratch.Colour);
        SampleConversion.ToRgb(
            source[0].Samples.Row(y), source[1].Samples.Row(y), source[2].Samples.Row(y),
            plane, row, source[0].Box.Width, format.BitDepth);
        return row;
    }

    private Box PixelsOf(Box line, int plane)
    {
        int shiftX = format.ShiftX(plane), shiftY = format.ShiftY(plane);
        return new Box(line.X << shiftX, line.Y << shiftY, line.Width << shiftX, 1 << shiftY);
    }

    private bool IsAnythingBehind(Box pixels)
    {
        pixels = pixels.Intersect(new Box(0, 0, format.Width, format.Height));
        var alpha = Scene(format.ColorPlaneCount).At(pixels.X, pixels.Y);
        return new Span<byte>(alpha.Row(0), pixels.Width * sizeof(T)).ContainsAnyExcept((byte)0)
            || new Span<byte>(alpha.Row(pixels.Height - 1), pixels.Width * sizeof(T)).ContainsAnyExcept((byte)0);
    }

    /// <summary>A line of the scene with the object's samples over it.</summary>
    private short* Blend(DecodedObject item, int plane, Box line, short* samples, byte* inside, Plane<short> scratch)
    {
        short* scene = scratch.Row((int)Scratch.Scene), front = scratch.Row((int)Scratch.Alpha);
        short* behind = scratch.Row((int)Scratch.SceneAlpha);
        short* upper = scratch.Row((int)Scratch.Upper), lower = scratch.Row((int)Scratch.Lower);
        var (place, depth) = (Compositor.Place(item), format.BitDepth);
        Box own = PixelsOf(line, plane).Intersect(place);
        Box seen = PixelsOf(line, plane).Intersect(new Box(0, 0, format.Width, format.Height));
        var alpha = item.Planes[^1].Samples.At(own.X - place.X, own.Y - place.Y);
        var sceneAlpha = Scene(format.ColorPlaneCount).At(seen.X, seen.Y);
        SampleConversion.Import(Scene(plane).Row(line.Y) + line.X, scene, line.Width, depth);
        if (format.ShiftX(plane) > 0)
        {
            alpha.CopyTo(new View<short>(upper, 0), own.Width, 1);
            alpha.At(0, own.Height - 1).CopyTo(new View<short>(lower, 0), own.Width, 1);
            AlphaOver.Subsample(upper, lower, own.Width, front);
            SampleConversion.Import(sceneAlpha.Row(0), upper, seen.Width, depth);
            SampleConversion.Import(sceneAlpha.Row(seen.Height - 1), lower, seen.Width, depth);
            AlphaOver.Subsample(upper, lower, seen.Width, behind);
        }
        else
        {
            front = alpha.Origin;
            behind = plane == format.ColorPlaneCount ? scene : behind;
            SampleConversion.Import(sceneAlpha.Origin, behind, seen.Width, depth);
        }

        new AlphaOver(depth).Blend(samples, front, inside, scene, behind, line.Width);
        return scene;
    }
}
