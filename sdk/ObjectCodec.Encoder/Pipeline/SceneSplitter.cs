using System.Runtime.InteropServices;
using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Cuts a frame into its objects. The list that it gives is valid until the next frame.</summary>
internal sealed class SceneSplitter(VideoFormat format, EncoderOptions options)
{
    private readonly Stack<SourceObject> spares = [];
    private readonly List<SourceObject> sources = [];
    private readonly Dictionary<int, Extent> extents = [];
    private readonly HashSet<int> ids = [];
    private readonly Level level = Level.For(format);
    private LabelMap? relabelled;

    /// <summary>Lossless means every sample, so the background takes the colour that lies under alpha 0.</summary>
    private bool KeepsHiddenColour => format.HasAlpha && options.Lossless && !options.DropBackground;

    public void Check(Picture? picture, LabelMap? labels)
    {
        if (picture is null ? format.PlaneCount > 0 : Essentials(picture.Format) != Essentials(format))
        {
            string given = picture is null ? "missing" : Describe(picture.Format);
            throw new ArgumentException($"The picture is {given}; the stream is {Describe(format)}.");
        }

        if (labels is not null && (labels.Width, labels.Height) != (format.Width, format.Height))
        {
            throw new ArgumentException(
                $"The labels are {labels.Width}x{labels.Height}; the stream is {format.Width}x{format.Height}.");
        }

        static (int, int, int, PixelLayout, bool) Essentials(VideoFormat f) =>
            (f.Width, f.Height, f.BitDepth, f.Layout, f.HasAlpha);

        static string Describe(VideoFormat f) =>
            $"{f.Width}x{f.Height} {f.BitDepth}-bit {f.Layout}{(f.HasAlpha ? " with alpha" : "")}";
    }

    public List<SourceObject> FromLabels(Picture? picture, LabelMap? labels)
    {
        sources.Clear();
        if (labels is null)
        {
            var whole = Take(0);
            whole.Shape.RenewAsWhole(format.Width, format.Height);
            Add(whole, picture, KeepsHiddenColour);
            return sources;
        }

        if (KeepsHiddenColour)
        {
            relabelled ??= new LabelMap(format.Width, format.Height);
            AlphaMasks.ClearTransparent(labels.Ids, picture!.Plane(format.ColorPlaneCount), relabelled.Ids);
            labels = relabelled;
        }

        FindShapes(labels);
        foreach (var (id, extent) in extents)
        {
            Add(extent.Source!, picture, KeepsHiddenColour && id == 0);
        }

        return sources;
    }

    public List<SourceObject> FromObjects(IReadOnlyList<ObjectPicture> objects)
    {
        ids.Clear();
        for (int index = 0; index < objects.Count; index++)
        {
            Check(objects[index]);

            // Objects often share one picture, which need be scanned only once.
            if (index == 0 || objects[index].Picture != objects[index - 1].Picture)
            {
                objects[index].Picture?.RequireInRange(nameof(objects));
            }
        }

        if (KeepsHiddenColour && objects is [{ Mask.IsEmpty: true } only])
        {
            relabelled ??= new LabelMap(format.Width, format.Height);
            relabelled.Ids.Fill((ushort)only.Id);
            return FromLabels(only.Picture, relabelled);
        }

        sources.Clear();
        long area = 0;
        for (int index = 0; index < objects.Count; index++)
        {
            var (source, picture, mask) = (Take(objects[index].Id), objects[index].Picture, objects[index].Mask);
            var shape = mask.IsEmpty
                ? source.Shape.RenewAsWhole(format.Width, format.Height)
                : source.Shape.RenewFrom(mask.Span, format.Width, format.Height);
            if (shape is null)
            {
                source.Recycle();
            }
            else if (Add(source, picture, keepsTransparent: false))
            {
                CheckLevel(sources.Count, area += shape.Box.Area);
            }
        }

        return sources;
    }

    private static int RunLength(ReadOnlySpan<ushort> rest) =>
        rest.IndexOfAnyExcept(rest[0]) is >= 0 and var change ? change : rest.Length;

    private void Check(ObjectPicture item)
    {
        Check(item.Picture, null);
        if (!ids.Add(item.Id))
        {
            throw new ArgumentException($"The object id {item.Id} is repeated.");
        }

        if (!item.Mask.IsEmpty && item.Mask.Length != format.Width * format.Height)
        {
            throw new ArgumentException(
                $"The mask of object {item.Id} has {item.Mask.Length} bytes, for {format.Width}x{format.Height} pixels.");
        }
    }

    private void CheckLevel(int count, long area)
    {
        if (count > level.MaxObjects || area > level.MaxBoxArea)
        {
            throw new UnsupportedException(
                $"A frame has {count} objects whose boxes cover {area} pixels; "
                + $"at this size the limits are {level.MaxObjects} objects and {level.MaxBoxArea} pixels.");
        }
    }

    private SourceObject Take(int id)
    {
        var source = spares.Count > 0 ? spares.Pop() : new SourceObject(id, new ObjectShape()) { Spares = spares };
        source.Id = id;
        return source;
    }

    /// <summary>Gives an object with its shape its samples, unless alpha leaves nothing of it.</summary>
    private bool Add(SourceObject source, Picture? picture, bool keepsTransparent)
    {
        if (format.HasAlpha && !source.ApplyAlpha(picture!, keepsTransparent))
        {
            source.Recycle();
            return false;
        }

        sources.Add(picture is null ? source : source.Import(picture));
        return true;
    }

    /// <summary>Leaves an object with its shape in <see cref="extents"/> for each label that is kept.</summary>
    private void FindShapes(LabelMap labels)
    {
        extents.Clear();
        for (int y = 0; y < labels.Height; y++)
        {
            var row = labels.Row(y);
            for (int x = 0, length; x < row.Length; x += length)
            {
                length = RunLength(row[x..]);
                ref var box = ref CollectionsMarshal.GetValueRefOrAddDefault(extents, row[x], out bool known).Bounds;
                box = known
                    ? Box.FromEdges(Math.Min(box.X, x), box.Y, Math.Max(box.Right, x + length), y + 1)
                    : new Box(x, y, length, 1);
            }
        }

        StartShapes();
        for (int y = 0; y < labels.Height; y++)
        {
            var row = labels.Row(y);
            for (int x = 0, length; x < row.Length; x += length)
            {
                length = RunLength(row[x..]);
                if (extents.TryGetValue(row[x], out var extent) && extent.Source!.Shape is { Mask: { } mask, Box: var box })
                {
                    mask.Span(y - box.Y).Slice(x - box.X, length).Fill(ObjectShape.Inside);
                }
            }
        }
    }

    private void StartShapes()
    {
        bool isOne = extents.Count == 1;
        if (options.DropBackground)
        {
            extents.Remove(0);
        }

        long area = 0;
        foreach (var (_, extent) in extents)
        {
            area += ObjectShape.BoxAround(extent.Bounds, format.Width, format.Height).Area;
        }

        CheckLevel(extents.Count, area);
        foreach (var (id, extent) in extents)
        {
            var shape = (CollectionsMarshal.GetValueRefOrNullRef(extents, id).Source = Take(id)).Shape;
            _ = isOne ? shape.RenewAsWhole(format.Width, format.Height) : shape.Renew(extent.Bounds, format.Width, format.Height);
        }
    }

    private struct Extent
    {
        public Box Bounds;
        public SourceObject? Source;
    }
}
