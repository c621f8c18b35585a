namespace ObjectCodec.Bitstream;

/// <summary>
/// The size of a composed scene and the places of its inputs. The user counts in the pixels that the scene decodes to, and the
/// stream in those of the full size, which are smaller if every input has lost its top spatial layers.
/// </summary>
internal sealed class SceneLayout
{
    private readonly IReadOnlyList<ComposeInput> _placements;
    private readonly List<StreamInfo> _infos;
    private readonly int _reduction;

    public SceneLayout(IReadOnlyList<ComposeInput> placements, List<StreamInfo> infos, ComposeOptions options)
    {
        (_placements, _infos, _reduction) = (placements, infos, infos.Min(ReductionOf));
        Width = options.Width << _reduction ?? infos[0].Format.Width;
        Height = options.Height << _reduction ?? infos[0].Format.Height;
        if (Math.Max(Width, Height) > VideoFormat.MaxDimension)
        {
            throw new InvalidInputException(
                $"Cannot compose: the inputs hold 1/{1 << _reduction} of the size that they were coded at, "
                + $"so the scene can be at most {VideoFormat.MaxDimension >> _reduction} pixels each way.");
        }
    }

    /// <summary>At full size.</summary>
    public int Width { get; }

    public int Height { get; }

    /// <summary>Where an input's top left corner lies, at full size.</summary>
    public (long X, long Y) Origin(int input) =>
        ((long)_placements[input].X << _reduction, (long)_placements[input].Y << _reduction);

    public void RequirePlaceable(int input, string name)
    {
        var (placement, info, (x, y)) = (_placements[input], _infos[input], Origin(input));
        string position = $"its position {placement.X},{placement.Y}";
        string? fault = info.IsEnhancement ? "it is an enhancement, so merge it with its base first"
            : ((placement.X & info.Format.ShiftX(1)) | (placement.Y & info.Format.ShiftY(1))) != 0
                ? $"{position} must be even where chroma is subsampled"
            : Headers(input).Any(header => Math.Max(Math.Abs(header.X + x), Math.Abs(header.Y + y)) > ObjectSyntax.MaxPosition)
                ? $"{position} puts an object over {ObjectSyntax.MaxPosition >> _reduction} pixels from the origin"
            : null;
        if (fault is not null)
        {
            throw new InvalidInputException($"Cannot compose {name}: {fault}.");
        }
    }

    /// <summary>Says where an input will not look in the scene as it does alone.</summary>
    public IEnumerable<string> Warnings(int input, string name)
    {
        var (format, own) = (_infos[input].Format, ReductionOf(_infos[input]));
        if (own > _reduction)
        {
            yield return $"{name} is enlarged from {Size(format, own)} to {Size(format, _reduction)}, since another input holds "
                + "more spatial layers. To avoid that, extract them all with the same --spatial.";
        }

        if (Headers(input).Any(header => Spills(input, header)))
        {
            yield return $"{name} has objects that reach beyond its own {Size(format, _reduction)} scene. "
                + "They are not clipped to it, so parts that it hides may show.";
        }
    }

    private static int ReductionOf(StreamInfo info) => info.CodedTopLayer.Spatial - info.TopLayer.Spatial;

    private static string Size(VideoFormat format, int reduction) =>
        $"{((format.Width - 1) >> reduction) + 1}x{((format.Height - 1) >> reduction) + 1}";

    private IEnumerable<ObjectHeader> Headers(int input) => _infos[input].Objects.SelectMany(item => item.Headers);

    /// <summary>Whether the new scene shows a part of an object's canvas that lies outside its input's scene.</summary>
    private bool Spills(int input, ObjectHeader header)
    {
        var (format, (x, y)) = (_infos[input].Format, Origin(input));
        var (left, right) = (Math.Max(header.X, -x), Math.Min(header.X + header.Width, Width - x));
        var (top, bottom) = (Math.Max(header.Y, -y), Math.Min(header.Y + header.Height, Height - y));
        return left < right && top < bottom && (left < 0 || top < 0 || right > format.Width || bottom > format.Height);
    }
}
