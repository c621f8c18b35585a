using System.CommandLine;

namespace ObjectCodec.Cli;

/// <summary>What a decoder may spend.</summary>
internal sealed class DecodingOptions(ToolCommand command)
{
    public const string NoLimits = "--no-limits";

    private readonly Option<string> threads = command.AddValue("--threads", "N", "Threads to use; it never changes a pixel");
    private readonly Option<bool> noLimits =
        command.AddFlag(NoLimits, "Lift the limits on size, memory and work, for a trusted stream");

    public DecoderOptions Read(OptionValues args) => new()
    {
        Threads = args.Number(threads, 0, OptionValues.MaxThreads) ?? 0,
        Limits = args.Has(noLimits) ? DecoderLimits.None : DecoderLimits.Default,
    };
}
