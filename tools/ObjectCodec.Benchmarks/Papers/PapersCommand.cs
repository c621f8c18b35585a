using System.CommandLine;

namespace ObjectCodec.Benchmarks;

/// <summary>Repeats the experiments of the papers that the format's tools come from.</summary>
internal static class PapersCommand
{
    public static Command Create()
    {
        IPaperExperiment[] experiments =
        [
            new ChouHangExperiment(),
            new ChenExperiment(),
            new KuExperiment(),
            new HaridasanBarasExperiment(),
        ];
        var pictures =
            new Option<DirectoryInfo>("--pictures") { Description = "A folder for the results drawn over the footage." };
        var command = new Command("papers", "Repeats each paper's experiment for which footage is given.") { pictures };
        foreach (var experiment in experiments)
        {
            experiment.Clips.AllowMultipleArgumentsPerToken = true;
            command.Add(experiment.Clips);
        }

        command.Validators.Add(result =>
        {
            if (experiments.All(experiment => result.GetResult(experiment.Clips) is null))
            {
                result.AddError("Give footage for at least one experiment.");
            }
        });
        command.SetAction(parsed =>
        {
            var folder = parsed.GetValue(pictures);
            folder?.Create();
            foreach (var experiment in experiments)
            {
                if (parsed.GetValue(experiment.Clips) is { Length: > 0 } clips)
                {
                    experiment.Run(clips, Console.Out, folder);
                }
            }
        });
        return command;
    }
}
