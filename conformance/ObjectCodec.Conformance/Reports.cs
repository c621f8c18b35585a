using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace ObjectCodec.Conformance;

/// <summary>The results of a run, for programs.</summary>
internal static class Reports
{
    /// <summary>Such as "198 pass, 2 mismatch".</summary>
    public static string Summary(CaseResult[] results) => string.Join(", ", results
        .CountBy(result => result.Verdict).OrderBy(pair => pair.Key)
        .Select(pair => $"{pair.Value} {CaseResult.NameOf(pair.Key)}"));

    public static string Json(string decoder, CaseResult[] results) => new JsonObject
    {
        ["decoder"] = decoder,
        ["counts"] = new JsonObject(Enum.GetValues<Verdict>().Select(verdict =>
            KeyValuePair.Create(CaseResult.NameOf(verdict), (JsonNode?)results.Count(result => result.Verdict == verdict)))),
        ["cases"] = new JsonArray([.. results.Select(Json)]),
    }.ToJsonString(new JsonSerializerOptions { WriteIndented = true });

    /// <summary>Crashes and time-outs are errors. Every other verdict but a pass is a failure: nothing is skipped.</summary>
    public static string JUnit(CaseResult[] results)
    {
        static string? Fault(CaseResult result) =>
            result.Verdict switch { Verdict.Pass => null, Verdict.Crash or Verdict.TimeOut => "error", _ => "failure" };

        return new XElement("testsuites", new XElement(
            "testsuite",
            new XAttribute("name", "ObjectCodec conformance"),
            new XAttribute("tests", results.Length),
            new XAttribute("failures", results.Count(result => Fault(result) == "failure")),
            new XAttribute("errors", results.Count(result => Fault(result) == "error")),
            new XAttribute("time", Math.Round(results.Sum(Seconds), 3)),
            results.Select(result => new XElement(
                "testcase",
                new XAttribute("classname", $"ObjectCodec.{result.Case.Profile}"),
                new XAttribute("name", result.Case.Name),
                new XAttribute("time", Seconds(result)),
                Fault(result) is not { } fault ? null
                    : new XElement(
                        fault, new XAttribute("type", result.VerdictName), new XAttribute("message", result.Detail))))))
            .ToString();
    }

    private static double Seconds(CaseResult result) => Math.Round(result.Time.TotalSeconds, 3);

    private static JsonObject Json(CaseResult result) => new()
    {
        ["name"] = result.Case.Name,
        ["verdict"] = result.VerdictName,
        ["detail"] = result.Detail,
        ["seconds"] = Seconds(result),
        ["mismatch"] = result.Mismatch is not var (picture, plane, sample) ? null : new JsonObject
        {
            ["picture"] = picture,
            ["plane"] = plane,
            ["x"] = sample?.X,
            ["y"] = sample?.Y,
            ["expected"] = sample?.Expected,
            ["actual"] = sample?.Actual,
            ["object"] = sample?.ObjectId,
        },
    };
}
