namespace ObjectCodec.Media;

/// <summary>
/// Converts pictures between layouts, depths, ranges, matrices and chroma sitings, in integer arithmetic that gives the same
/// samples on every CPU. Primaries and transfer are left alone. Where alpha is dropped, the picture is blended over black.
/// </summary>
public sealed class PictureConverter
{
    private readonly VideoFormat source;
    private readonly VideoFormat target;
    private readonly ColorMatrix[] matrices;
    private readonly bool keepsSampling;
    private readonly ChromaResampler? enlarger;
    private readonly ChromaResampler? reducer;
    private readonly ushort[][] fullSize = [[], [], []];

    /// <summary>Prepares the conversion between two formats of the same size.</summary>
    /// <exception cref="UnsupportedException">The conversion needs a colour matrix that is not supported.</exception>
    public PictureConverter(VideoFormat source, VideoFormat target)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(target);
        if (source.Width != target.Width || source.Height != target.Height || source.ColorPlaneCount * target.ColorPlaneCount == 0)
        {
            throw new ArgumentException("Both formats must have the same size, and colour planes.", nameof(target));
        }

        (this.source, this.target) = (source, target);
        matrices = [.. Enumerable.Range(0, target.ColorPlaneCount).Select(plane => ColorMatrix.Between(source, target, plane))];
        keepsSampling = source.Layout == target.Layout && source.Color.Matrix == target.Color.Matrix
            && source.Color.Siting == target.Color.Siting;
        if (!keepsSampling && IsSubsampled(source))
        {
            enlarger = new ChromaResampler(source);
            (fullSize[1], fullSize[2]) = (new ushort[source.Width * source.Height], new ushort[source.Width * source.Height]);
        }

        if (!keepsSampling && IsSubsampled(target))
        {
            reducer = new ChromaResampler(target);
            fullSize[0] = new ushort[source.Width * source.Height];
        }
    }

    /// <summary>
    /// The format in another layout, with the colour tags that such a conversion calls for. RGB becomes limited-range BT.601
    /// with centred chroma, which is how tools read Y4M and raw YUV that do not say.
    /// </summary>
    public static VideoFormat Retarget(VideoFormat format, PixelLayout layout)
    {
        ArgumentNullException.ThrowIfNull(format);
        var color = layout == format.Layout ? format.Color
            : layout == PixelLayout.Rgb ? format.Color with { Matrix = 0, Range = ColorRange.Full, Siting = ChromaSiting.Center }
            : format.Layout != PixelLayout.Rgb ? format.Color
            : format.Color with
            {
                Matrix = 6,
                Range = layout == PixelLayout.Gray ? ColorRange.Full : ColorRange.Limited,
                Siting = layout == PixelLayout.Yuv422 ? ChromaSiting.Left : ChromaSiting.Center,
            };
        return format with { Layout = layout, Color = color };
    }

    /// <summary>Converts one picture into another.</summary>
    public void Convert(Picture from, Picture to)
    {
        PictureChecks.Require(from, source);
        PictureChecks.Require(to, target);
        var alpha = source.HasAlpha ? from.Plane(source.ColorPlaneCount) : default;
        enlarger?.Enlarge(from.Plane(1), alpha, fullSize[1]);
        enlarger?.Enlarge(from.Plane(2), alpha, fullSize[2]);
        for (int plane = 0; plane < matrices.Length; plane++)
        {
            Span<ushort> Input(int index) => keepsSampling ? from.Plane(plane)
                : index > 0 && enlarger is not null ? fullSize[index] : from.Plane(Math.Min(index, source.ColorPlaneCount - 1));
            bool reduces = plane > 0 && reducer is not null;
            matrices[plane].Apply(Input(0), Input(1), Input(2), reduces ? fullSize[0] : to.Plane(plane));
            if (reduces)
            {
                reducer!.Reduce(fullSize[0], alpha, to.Plane(plane));
            }

            if (source.HasAlpha && !target.HasAlpha)
            {
                BlendOverBlack(to, plane, from);
            }
        }

        if (target.HasAlpha && source.HasAlpha)
        {
            ColorMatrix.Rescale(source.BitDepth, target.BitDepth).Apply(alpha, alpha, alpha, to.Plane(target.ColorPlaneCount));
        }
        else if (target.HasAlpha)
        {
            to.Plane(target.ColorPlaneCount).Fill((ushort)((1 << target.BitDepth) - 1));
        }
    }

    private static bool IsSubsampled(VideoFormat format) => format.Layout is PixelLayout.Yuv420 or PixelLayout.Yuv422;

    private void BlendOverBlack(Picture to, int plane, Picture from)
    {
        int black = ColorMatrix.Levels(target, plane).Zero, opaque = 4 * ((1 << source.BitDepth) - 1);
        int shiftX = plane > 0 && IsSubsampled(target) ? 1 : 0, shiftY = plane > 0 && target.Layout == PixelLayout.Yuv420 ? 1 : 0;
        for (int y = 0; y < target.PlaneHeight(plane); y++)
        {
            var row = to.Row(plane, y);
            var upper = from.Row(source.ColorPlaneCount, y << shiftY);
            var lower = from.Row(source.ColorPlaneCount, Math.Min((y << shiftY) + shiftY, source.Height - 1));
            for (int x = 0; x < row.Length; x++)
            {
                int left = x << shiftX, right = Math.Min(left + shiftX, source.Width - 1);
                int cover = upper[left] + upper[right] + lower[left] + lower[right];
                if (cover != opaque)
                {
                    row[x] = (ushort)(((row[x] * cover) + (black * (opaque - cover)) + (opaque / 2)) / opaque);
                }
            }
        }
    }
}
