using System.CommandLine;

namespace ObjectCodec.Benchmarks;

/// <summary>One paper's experiment, which runs when its footage is named.</summary>
internal interface IPaperExperiment
{
    /// <summary>The option that names the footage.</summary>
    Option<string[]> Clips { get; }

    /// <summary>Writes the results as Markdown, and pictures of them into a folder if there is one.</summary>
    void Run(string[] clips, TextWriter report, DirectoryInfo? pictures);
}
