using System.Buffers;
using System.Runtime.InteropServices;
using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Cuts a frame into its objects.</summary>
internal static class SceneSplitter
{
    private delegate void RunAction(int id, int x, int y, int length);

    public static void Check(VideoFormat format, Picture? picture, LabelMap? labels)
    {
        if (picture is null ? format.PlaneCount > 0 : Essentials(picture.Format) != Essentials(format))
        {
            string given = picture is null ? "missing" : Describe(picture.Format);
            throw new ArgumentException($"The picture is {given}; the stream is {Describe(format)}.");
        }

        if (labels is not null && (labels.Width, labels.Height) != (format.Width, format.Height))
        {
            throw new ArgumentException($"The labels are {labels.Width}x{labels.Height}; the stream is {format.Width}x{format.Height}.");
        }

        static (int, int, int, PixelLayout, bool) Essentials(VideoFormat f) => (f.Width, f.Height, f.BitDepth, f.Layout, f.HasAlpha);

        static string Describe(VideoFormat f) => $"{f.Width}x{f.Height} {f.BitDepth}-bit {f.Layout}{(f.HasAlpha ? " with alpha" : "")}";
    }

    public static List<SourceObject> FromLabels(VideoFormat format, Picture? picture, LabelMap? labels, EncoderOptions options)
    {
        bool keepsHidden = KeepsHiddenColour(format, options);
        if (labels is null)
        {
            return WithAlpha(0, ObjectShape.Whole(format.Width, format.Height), picture, keepsHidden) is { } whole ? [whole] : [];
        }

        if (keepsHidden)
        {
            labels = labels.Clone();
            var alpha = picture!.Plane(format.ColorPlaneCount);
            for (int at = 0; at < alpha.Length; at++)
            {
                labels.Labels[at] = alpha[at] == 0 ? (ushort)0 : labels.Labels[at];
            }
        }

        var bounds = new Dictionary<int, Box>();
        ForEachRun(labels, (id, x, y, length) =>
        {
            ref var box = ref CollectionsMarshal.GetValueRefOrAddDefault(bounds, id, out bool known);
            box = known ? Box.FromEdges(Math.Min(box.X, x), box.Y, Math.Max(box.Right, x + length), y + 1) : new Box(x, y, length, 1);
        });
        bool isOne = bounds.Count == 1;
        if (options.DropBackground)
        {
            bounds.Remove(0);
        }

        CheckLevel(format, bounds.Count, bounds.Values.Sum(box => ObjectShape.BoxAround(box, format.Width, format.Height).Area));
        var shapes = bounds.ToDictionary(
            pair => pair.Key,
            pair => isOne
                ? ObjectShape.Whole(format.Width, format.Height)
                : new ObjectShape(pair.Value, format.Width, format.Height));
        ForEachRun(labels, (id, x, y, length) =>
        {
            if (shapes.GetValueOrDefault(id) is { Mask: { } mask, Box: var box })
            {
                mask.Span(y - box.Y).Slice(x - box.X, length).Fill(ObjectShape.Inside);
            }
        });
        return [.. shapes.Select(pair => WithAlpha(pair.Key, pair.Value, picture, keepsHidden && pair.Key == 0)).OfType<SourceObject>()];
    }

    public static List<SourceObject> FromObjects(VideoFormat format, IReadOnlyList<ObjectPicture> objects, EncoderOptions options)
    {
        var ids = new HashSet<int>();
        foreach (var (id, picture, mask) in objects)
        {
            Check(format, picture, null);
            if (id is < 0 or > StreamHeader.MaxObjectId || !ids.Add(id))
            {
                throw new ArgumentException($"The object id {id} is repeated, or not from 0 to {StreamHeader.MaxObjectId}.");
            }

            if (!mask.IsEmpty && mask.Length != format.Width * format.Height)
            {
                throw new ArgumentException(
                    $"The mask of object {id} has {mask.Length} bytes; the stream has {format.Width}x{format.Height} pixels.");
            }
        }

        if (KeepsHiddenColour(format, options) && objects is [{ Mask.IsEmpty: true } only])
        {
            var labels = new LabelMap(format.Width, format.Height);
            labels.Labels.Fill((ushort)only.Id);
            return FromLabels(format, only.Picture, labels, options);
        }

        List<SourceObject> sources = [];
        foreach (var (id, picture, mask) in objects)
        {
            var shape = mask.IsEmpty
                ? ObjectShape.Whole(format.Width, format.Height)
                : ObjectShape.FromMask(mask.Span, format.Width, format.Height);
            if (shape is not null && WithAlpha(id, shape, picture, keepsHidden: false) is { } source)
            {
                sources.Add(source);
                CheckLevel(format, sources.Count, sources.Sum(item => item.Shape.Box.Area));
            }
        }

        return sources;
    }

    /// <summary>Lossless means every sample, so the background takes the colour that lies under alpha 0.</summary>
    private static bool KeepsHiddenColour(VideoFormat format, EncoderOptions options) =>
        format.HasAlpha && options.Lossless && !options.DropBackground;

    private static void CheckLevel(VideoFormat format, int count, long area)
    {
        var level = Level.For(format);
        if (count > level.MaxObjects || area > level.MaxBoxArea)
        {
            throw new UnsupportedException(
                $"A frame has {count} objects whose boxes cover {area} pixels; "
                + $"at this size the limits are {level.MaxObjects} objects and {level.MaxBoxArea} pixels.");
        }
    }

    private static void ForEachRun(LabelMap labels, RunAction act)
    {
        for (int y = 0; y < labels.Height; y++)
        {
            var row = labels.Row(y);
            for (int x = 0, length; x < row.Length; x += length)
            {
                length = row[x..].IndexOfAnyExcept(row[x]) is >= 0 and var change ? change : row.Length - x;
                act(row[x], x, y, length);
            }
        }
    }

    /// <summary>Narrows a shape to where alpha is not 0, and finds where it is opaque. Null if nothing is left.</summary>
    private static SourceObject? WithAlpha(int id, ObjectShape shape, Picture? picture, bool keepsHidden)
    {
        if (picture is not { Format: { HasAlpha: true } format })
        {
            return new SourceObject(id, shape).Import(picture);
        }

        int area = format.Width * format.Height, max = (1 << format.BitDepth) - 1;
        byte[] rented = ArrayPool<byte>.Shared.Rent(2 * area);
        Span<byte> visible = rented.AsSpan(0, area), opaque = rented.AsSpan(area, area);
        rented.AsSpan(0, 2 * area).Clear();
        for (int y = shape.Bounds.Y; y < shape.Bounds.Bottom; y++)
        {
            var alpha = picture.Row(format.ColorPlaneCount, y);
            for (int x = shape.Bounds.X; x < shape.Bounds.Right; x++)
            {
                if ((keepsHidden || alpha[x] != 0) && shape.Contains(x, y))
                {
                    (visible[(y * format.Width) + x], opaque[(y * format.Width) + x]) = (1, alpha[x] >= max ? (byte)1 : (byte)0);
                }
            }
        }

        shape.Dispose();
        var narrowed = ObjectShape.FromMask(visible, format.Width, format.Height);
        var solid = opaque.SequenceEqual(visible) ? narrowed : ObjectShape.FromMask(opaque, format.Width, format.Height);
        ArrayPool<byte>.Shared.Return(rented);
        return narrowed is null ? null : new SourceObject(id, narrowed) { Opaque = solid }.Import(picture);
    }
}
