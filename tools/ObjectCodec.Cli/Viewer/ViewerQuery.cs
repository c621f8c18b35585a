using System.Collections.Specialized;
using System.Globalization;

namespace ObjectCodec.Cli;

/// <summary>What a request asks of the stream. A value that is not valid is a <see cref="UsageException"/>.</summary>
internal sealed class ViewerQuery(NameValueCollection values, StreamInfo info)
{
    /// <summary>The page names the objects that it shows or those that it hides, whichever are fewer.</summary>
    public Selection Selection
    {
        get
        {
            var (shown, hidden) = (Ids("objects"), Ids("hidden"));
            var layers = Selection.All.WithLayers(
                Layer("spatial", info.TopLayer.Spatial), Temporal, Layer("quality", info.TopLayer.Quality));
            return shown is null && hidden is null ? layers
                : layers.WithObjects((shown ?? info.Objects.Select(item => item.Id)).Except(hidden ?? []));
        }
    }

    /// <summary>The picture that is on the screen at the time asked for, counted at the full frame rate.</summary>
    public long Picture => Number("picture", values["picture"] ?? "0", info.FrameCount - 1) / PictureStep * PictureStep;

    /// <summary>How far apart the pictures of the chosen temporal layers are.</summary>
    public int PictureStep => 1 << (info.CodedTopLayer.Temporal - Temporal);

    public bool WantsMotion => values["motion"] is not null;

    private int Temporal => Layer("temporal", info.TopLayer.Temporal);

    private static long Number(string name, string text, long most) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number) && number <= most ? number
            : throw new UsageException($"{name} must be a whole number from 0 to {most}, not '{text}'.");

    private int Layer(string name, int top) => values[name] is { } text ? (int)Number(name, text, top) : top;

    private IEnumerable<int>? Ids(string name) =>
        values[name]?.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(text => (int)Number(name, text, ushort.MaxValue));
}
