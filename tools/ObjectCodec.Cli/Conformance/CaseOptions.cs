using System.CommandLine;
using System.IO.Enumeration;
using ObjectCodec.Conformance;

namespace ObjectCodec.Cli;

/// <summary>Which cases of the conformance suite to take.</summary>
internal sealed class CaseOptions(ToolCommand command)
{
    private readonly Option<string> profile = command.AddValue("--profile", "core|extended", "Only the cases of this profile");
    private readonly Option<string[]> with = command.AddValues("--feature", "NAME,...", "Only cases with all of these features");
    private readonly Option<string[]> without =
        command.AddValues("--without", "NAME,...", "Only cases with none of these features");
    private readonly Option<string[]> names = command.AddValues("--case", "NAME,...", "Only these cases; * matches any text");

    public List<ConformanceCase> Read(OptionValues args)
    {
        var all = Suite.Manifest.Cases;
        var known = all.SelectMany(item => item.Features).Distinct().Order(StringComparer.Ordinal).ToList();
        string[] Features(Option<string[]> option) => [.. args.Items(option).Select(feature =>
            known.Contains(feature) ? feature : throw OptionValues.Wrong(option, feature, $"one of {string.Join(", ", known)}"))];
        static bool Matches(string pattern, ConformanceCase item) => FileSystemName.MatchesSimpleExpression(pattern, item.Name);

        var (wanted, needed, barred) = (args.Choice<Profile>(profile), Features(with), Features(without));
        string[] patterns = [.. args.Items(names).Select(pattern => all.Any(item => Matches(pattern, item)) ? pattern
            : throw OptionValues.Wrong(names, pattern, "a name that 'objcodec conformance list' shows"))];
        List<ConformanceCase> chosen = [.. all.Where(item => item.Profile == (wanted ?? item.Profile)
            && needed.All(item.Features.Contains) && !barred.Any(item.Features.Contains)
            && (patterns.Length == 0 || patterns.Any(pattern => Matches(pattern, item))))];
        return chosen.Count > 0 ? chosen : throw new UsageException("No case passes all of the filters.");
    }
}
