using System.Text.RegularExpressions;

namespace ObjectCodec.Conformance.Generator;

/// <summary>Turns the catalog into streams and cases. The SDK must treat each stream as its plan says.</summary>
internal static partial class SuiteBuilder
{
    /// <summary>The plans in the manifest's order, each with the feature that names its group.</summary>
    public static IEnumerable<(string Group, StreamPlan Plan)> Catalog =>
    [
        .. GradedStreams.All.Select(plan => ("graded", plan)),
        .. CornerStreams.All.Select(plan => ("graded", plan)),
        .. StressStreams.All.Select(plan => ("stress", plan)),
        .. RefusedStreams.Invalid.Concat(InvalidPictures.All).Select(plan => ("invalid", plan)),
        .. RefusedStreams.Reserved.Select(plan => ("reserved", plan)),
    ];

    public static (byte[] Stream, ConformanceCase[] Cases) Build(string group, StreamPlan plan)
    {
        byte[] stream = plan.Write(new Dice(plan.Name));
        byte[] described = plan.Intact?.Invoke(new Dice(plan.Name)) ?? stream;
        var cases = Array.ConvertAll(plan.Selections, selection => Describe(group, plan, described, selection));
        return FaultIn(cases[0], stream) is { } fault ? throw new InvalidOperationException(fault) : (stream, cases);
    }

    /// <summary>
    /// What is wrong if full verification does not give the case's outcome, by the name of its constraint; else null.
    /// </summary>
    public static string? FaultIn(ConformanceCase item, byte[] stream)
    {
        try
        {
            StreamInfo.VerifyChecksums(new MemoryStream(stream));
            _ = ReferenceOutput.Frames(stream, item.Selection).Count();
            return item.Outcome == Outcome.Decode ? null : "The stream is accepted.";
        }
        catch (ObjectCodecException error)
        {
            bool meant = error is UnsupportedException ? item.Outcome == Outcome.RefuseAsUnsupported
                : error.Message.EndsWith($"[{item.Constraint}]", StringComparison.Ordinal);
            return meant ? null : error.Message;
        }
    }

    private static ConformanceCase Describe(string group, StreamPlan plan, byte[] stream, string selection)
    {
        var log = new ElementLog();
        Output? output = null;
        try
        {
            output = ReferenceOutput.Describe(ReferenceOutput.Frames(stream, selection, log.Options));
        }
        catch (ObjectCodecException) when (plan.Outcome is Outcome.RefuseAsInvalid or Outcome.RefuseAsUnsupported)
        {
            // The log still holds what came before the fault.
        }

        return new ConformanceCase
        {
            Name = plan.Name + Separator()
                .Replace(selection, match => match.Value.Contains('-') ? "." : match.Value == " " ? "" : "_"),
            Description = plan.Description,
            Stream = $"{plan.Name}.ovc",
            Profile = log.Profile,
            Features = { group, log.Features, selection.Length > 0 ? ["selection"] : Array.Empty<string>() },
            Selection = selection,
            Outcome = plan.Outcome,
            Constraint = plan.Constraint,
            Output = output,
        };
    }

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex Separator();
}
