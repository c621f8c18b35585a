using System.CommandLine;
using ObjectCodec.Core;
using ObjectCodec.Media;

namespace ObjectCodec.Training;

/// <summary>Encodes footage, and fits the loop filter and the initial weights of every model that was used.</summary>
internal sealed class TrainCommand : RootCommand
{
    private readonly Option<string[]> clips = List<string>("--clips", "Videos, each as VIDEO or VIDEO=MASKS.");
    private readonly Option<string[]> masks = List<string>("--masks", "Masks without video, which train only the shape model.");
    private readonly Option<string[]> models = List<string>("--models", "Train only models whose names start with one of these.");
    private readonly Option<int[]> qps = List<int>("--qps", "Each clip is encoded at each of these.");
    private readonly Option<int> pictures = One("--pictures", 33, "How many pictures of each input to use.");
    private readonly Option<LabelMeaning> labels = One("--labels", default(LabelMeaning), "What tells objects apart in masks.");
    private readonly Option<EncoderPreset> preset = One("--preset", EncoderPreset.Medium, "The encoder's preset.");
    private readonly Option<MotionMode> motion = One("--motion", default(MotionMode), "The encoder's motion tool.");
    private readonly Option<TextureMode> texture = One("--texture", default(TextureMode), "The encoder's texture tool.");
    private readonly Option<double> balance = One("--balance", 0.5, "From 0 (decisions count alike) to 1 (encodes do).");
    private readonly Option<double> prior = One("--prior", 2.0, "How strongly weights are drawn to 0.");
    private readonly Option<string> output = One("--output", "bitstream-spec/tables", "The folder for the tables.");

    public TrainCommand()
        : base("Regenerates the trained tables from footage. Streams made with other tables no longer decode.")
    {
        qps.DefaultValueFactory = _ => [22, 30, 38];
        Option[] options = [clips, masks, labels, models, qps, pictures, preset, motion, texture, balance, prior, output];
        foreach (var option in options)
        {
            Add(option);
        }

        SetAction(Train);
    }

    private static Option<T> One<T>(string name, T value, string description) =>
        new(name) { Description = description, DefaultValueFactory = _ => value };

    private static Option<T[]> List<T>(string name, string description) =>
        new(name) { Description = description, AllowMultipleArgumentsPerToken = true };

    private static void Check(bool holds, string message)
    {
        if (!holds)
        {
            throw new InvalidInputException(message);
        }
    }

    private void Train(ParseResult parsed)
    {
        string folder = parsed.GetValue(output)!;
        Check(Directory.Exists(folder), $"The folder {folder} does not exist; run from the repository's root, or give --output.");
        Check(parsed.GetValue(clips)!.Length + parsed.GetValue(masks)!.Length > 0, "Give footage with --clips or --masks.");
        Check(
            parsed.GetValue(qps)!.All(qp => qp >= 0 && qp <= EncoderOptions.MaxQp),
            $"--qps must be from 0 to {EncoderOptions.MaxQp}.");
        Check(parsed.GetValue(pictures) > 0, "--pictures must be at least 1.");
        Check(parsed.GetValue(balance) is >= 0 and <= 1, "--balance must be from 0 to 1.");
        Check(parsed.GetValue(prior) is >= 0 and <= 1000, "--prior must be from 0 to 1000.");

        var filterStatistics = new List<FilterStatistics>();
        var logs = Plan(parsed, filterStatistics).AsParallel().AsOrdered().SelectMany(encode => encode()).ToList();
        filterStatistics.RemoveAll(encode => encode.Count == 0);
        Check(
            logs.Count + filterStatistics.Count > 0,
            "The footage used none of the models asked for. Shapes are trained from --masks.");
        if (filterStatistics.Count > 0)
        {
            var (taps, gain) = FilterFit.Run(filterStatistics, parsed.GetValue(balance));
            TableFile.WriteFilter(folder, taps);
            Console.WriteLine(
                $"{FilterTaps.TableName}: {filterStatistics.Sum(encode => encode.Count)} samples from "
                + $"{filterStatistics.Count} encodes; it removes {gain:P1} of their squared error");
        }

        foreach (var group in logs.GroupBy(log => log.Model.Name).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            var (weights, bits) = LogisticFit.Run([.. group], parsed.GetValue(balance), parsed.GetValue(prior));
            TableFile.WriteWeights(folder, group.Key, weights);
            Console.WriteLine(
                $"{group.Key}: {group.Sum(log => log.Count)} decisions from {group.Count()} encodes, {bits:F4} bits each; "
                + $"{weights.Count(weight => weight != 0)} of {weights.Length} weights were used");
        }
    }

    private List<Func<IEnumerable<DecisionLog>>> Plan(ParseResult parsed, List<FilterStatistics> filterStatistics)
    {
        string[] prefixes = parsed.GetValue(models)!;
        bool Wanted(string name) => prefixes.Length == 0 || prefixes.Any(p => name.StartsWith(p, StringComparison.Ordinal));
        var footage = new Footage(parsed.GetValue(pictures), new MaskReaderOptions { Meaning = parsed.GetValue(labels) });
        var options = new EncoderOptions
        {
            Preset = parsed.GetValue(preset),
            Motion = parsed.GetValue(motion),
            Texture = parsed.GetValue(texture),
        };
        var encodes = new List<Func<IEnumerable<DecisionLog>>>();

        // Shapes do not depend on the qp, and need the generated cases that footage seldom has, so clips leave their table alone.
        foreach (string clip in parsed.GetValue(clips)!)
        {
            foreach (int qp in parsed.GetValue(qps)!)
            {
                filterStatistics.Add(new FilterStatistics());
                var watched = Wanted(FilterTaps.TableName) ? options with { OnUnfiltered = filterStatistics[^1].Add } : options;
                encodes.Add(() => footage.EncodeClip(
                    clip, watched with { Qp = qp }, model => model != ShapeContexts.Model && Wanted(model.Name)));
            }
        }

        if (parsed.GetValue(masks) is { Length: > 0 } paths && Wanted(ShapeContexts.Model.Name))
        {
            encodes.AddRange(paths.Select(path => Shapes(() => footage.ReadMasks(path), Footage.Orientations)));
            encodes.AddRange(GeneratedMasks.Clips.Select(clip => Shapes(() => [.. clip], orientations: 2)));
        }

        return encodes;

        static Func<IEnumerable<DecisionLog>> Shapes(Func<List<LabelMap>> load, int orientations) =>
            () => Footage.EncodeMasks(load(), orientations);
    }
}
