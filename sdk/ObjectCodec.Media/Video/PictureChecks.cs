using System.Runtime.CompilerServices;

namespace ObjectCodec.Media;

internal static class PictureChecks
{
    /// <summary>Whether two formats have the same planes, whatever their tags.</summary>
    public static bool SamePlanes(VideoFormat a, VideoFormat b) =>
        a.Width == b.Width && a.Height == b.Height && a.Layout == b.Layout && a.BitDepth == b.BitDepth
            && a.HasAlpha == b.HasAlpha;

    /// <summary>Whether samples mean the same in both formats.</summary>
    public static bool SameSamples(VideoFormat a, VideoFormat b) => SamePlanes(a, b) && a.Color == b.Color;

    public static void Require(
        Picture picture, VideoFormat format, [CallerArgumentExpression(nameof(picture))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(picture, name);
        if (!SamePlanes(picture.Format, format))
        {
            throw new ArgumentException($"The picture is {Describe(picture.Format)}, but must be {Describe(format)}.", name);
        }
    }

    public static void Require(LabelMap labels, int width, int height)
    {
        ArgumentNullException.ThrowIfNull(labels);
        if (labels.Width != width || labels.Height != height)
        {
            throw new ArgumentException(
                $"The map is {labels.Width}x{labels.Height}, but must be {width}x{height}.", nameof(labels));
        }
    }

    public static string Describe(VideoFormat format) =>
        $"{format.Width}x{format.Height} {format.Layout}{(format.HasAlpha ? " with alpha" : "")} at {format.BitDepth} bits";
}
