using ObjectCodec.Bitstream;

namespace ObjectCodec.Media;

/// <summary>
/// Converts pictures between layouts, depths, ranges, matrices and chroma sitings, in integer arithmetic that gives the same
/// samples on every CPU. Primaries and transfer are left alone. Where alpha is dropped, the picture is blended over black.
/// </summary>
public sealed class PictureConverter
{
    private readonly VideoFormat input;
    private readonly VideoFormat output;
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
        if (source.Width != target.Width || source.Height != target.Height
            || source.ColorPlaneCount * target.ColorPlaneCount == 0)
        {
            throw new ArgumentException("Both formats must have the same size, and colour planes.", nameof(target));
        }

        (input, output) = (source, target);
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
            : layout == PixelLayout.Rgb
                ? format.Color with { Matrix = ColorCodes.Identity, Range = ColorRange.Full, Siting = ChromaSiting.Center }
            : format.Layout != PixelLayout.Rgb ? format.Color
            : format.Color with
            {
                Matrix = ColorCodes.Bt601,
                Range = layout == PixelLayout.Gray ? ColorRange.Full : ColorRange.Limited,
                Siting = layout == PixelLayout.Yuv422 ? ChromaSiting.Left : ChromaSiting.Center,
            };
        return format with { Layout = layout, Color = color };
    }

    /// <summary>Converts one picture into another.</summary>
    public void Convert(Picture source, Picture target)
    {
        PictureChecks.Require(source, input);
        PictureChecks.Require(target, output);
        source.RequireInRange(nameof(source));
        var alpha = input.HasAlpha ? source.Plane(input.ColorPlaneCount) : default;
        enlarger?.Enlarge(source.Plane(1), alpha, fullSize[1]);
        enlarger?.Enlarge(source.Plane(2), alpha, fullSize[2]);
        for (int plane = 0; plane < matrices.Length; plane++)
        {
            Span<ushort> Input(int index) => keepsSampling ? source.Plane(plane)
                : index > 0 && enlarger is not null ? fullSize[index] : source.Plane(Math.Min(index, input.ColorPlaneCount - 1));
            bool reduces = plane > 0 && reducer is not null;
            matrices[plane].Apply(Input(0), Input(1), Input(2), reduces ? fullSize[0] : target.Plane(plane));
            if (reduces)
            {
                reducer!.Reduce(fullSize[0], alpha, target.Plane(plane));
            }

            if (input.HasAlpha && !output.HasAlpha)
            {
                BlendOverBlack(target, plane, source);
            }
        }

        if (output.HasAlpha && input.HasAlpha)
        {
            ColorMatrix.Rescale(input.BitDepth, output.BitDepth).Apply(alpha, alpha, alpha, target.Plane(output.ColorPlaneCount));
        }
        else if (output.HasAlpha)
        {
            target.Plane(output.ColorPlaneCount).Fill((ushort)((1 << output.BitDepth) - 1));
        }
    }

    private static bool IsSubsampled(VideoFormat format) => format.Layout is PixelLayout.Yuv420 or PixelLayout.Yuv422;

    private void BlendOverBlack(Picture target, int plane, Picture source)
    {
        int black = ColorMatrix.Levels(output, plane).Zero, opaque = 4 * ((1 << input.BitDepth) - 1);
        int shiftX = plane > 0 && IsSubsampled(output) ? 1 : 0, shiftY = plane > 0 && output.Layout == PixelLayout.Yuv420 ? 1 : 0;
        for (int y = 0; y < output.PlaneHeight(plane); y++)
        {
            var row = target.Row(plane, y);
            var upper = source.Row(input.ColorPlaneCount, y << shiftY);
            var lower = source.Row(input.ColorPlaneCount, Math.Min((y << shiftY) + shiftY, input.Height - 1));
            for (int x = 0; x < row.Length; x++)
            {
                int left = x << shiftX, right = Math.Min(left + shiftX, input.Width - 1);
                int cover = upper[left] + upper[right] + lower[left] + lower[right];
                if (cover != opaque)
                {
                    row[x] = (ushort)(((row[x] * cover) + (black * (opaque - cover)) + (opaque / 2)) / opaque);
                }
            }
        }
    }
}
