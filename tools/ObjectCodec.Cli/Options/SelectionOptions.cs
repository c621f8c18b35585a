using System.CommandLine;

namespace ObjectCodec.Cli;

/// <summary>The objects, layers and pictures to take from a stream.</summary>
internal sealed class SelectionOptions(ToolCommand command, string framesDescription)
{
    private const string LayerValue = "N|ID=N,...";

    private readonly Option<string[]> objects =
        command.AddValues("--objects", "ID,...", "Keep these objects only, by id or name");
    private readonly Option<string[]> spatial =
        command.AddValues("--spatial", LayerValue, "Keep spatial layers 0 to N; each doubles the size");
    private readonly Option<string[]> temporal =
        command.AddValues("--temporal", LayerValue, "Keep temporal layers 0 to N; each doubles the rate");
    private readonly Option<string[]> quality = command.AddValues("--quality", LayerValue, "Keep quality layers 0 to N");
    private readonly Option<string> frames = command.AddValue("--frames", "A:B", framesDescription);

    public Selection Read(OptionValues args)
    {
        var selection = args.Has(objects)
            ? Selection.All.WithObjects(args.Items(objects).Select(item => Key(objects, item))) : Selection.All;
        foreach (var option in new[] { spatial, temporal, quality })
        {
            foreach (string item in args.Items(option))
            {
                int equals = item.LastIndexOf('=');
                int layer = OptionValues.Number(option, item[(equals + 1)..], 0, byte.MaxValue);
                int? On(Option axis) => axis == option ? layer : null;
                selection = equals < 0 ? selection.WithLayers(On(spatial), On(temporal), On(quality))
                    : selection.WithObjectLayers(Key(option, item[..equals]), On(spatial), On(temporal), On(quality));
            }
        }

        return args.Frames(frames) is { } range ? selection.WithFrames(range.Start, range.End) : selection;
    }

    private static ObjectKey Key(Option option, string text) =>
        text.Length > 0 ? ObjectKey.Parse(text) : throw new UsageException($"{option.Name} has an empty id or name.");
}
