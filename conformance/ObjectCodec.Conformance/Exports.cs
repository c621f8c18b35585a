using System.Text.Json;
using System.Text.Json.Nodes;

namespace ObjectCodec.Conformance;

/// <summary>Cases as files, by their paths in a folder, for other test harnesses.</summary>
internal static class Exports
{
    private const string PlugIn = "objectcodec_fluster.py";

    /// <summary>The manifest, the streams, and every expected output, decoded anew and checked against its hash.</summary>
    public static IEnumerable<(string Path, byte[] Bytes)> Plain(IReadOnlyList<ConformanceCase> cases) =>
    [
        ("manifest.proto", Suite.Read("manifest.proto")),
        .. Suite.Files(new Manifest { FormatVersion = Suite.Manifest.FormatVersion, Cases = { cases } }, Suite.Read),
        .. cases.Where(item => item.Outcome == Outcome.Decode).Select(item => ($"expected/{item.Name}.yuv", Expected(item))),
    ];

    /// <summary>A Fluster suite for each profile. Fluster expects one result, so cases that allow two are left out.</summary>
    public static IEnumerable<(string Path, byte[] Bytes)> Fluster(IReadOnlyList<ConformanceCase> cases)
    {
        yield return (PlugIn, Suite.Read(PlugIn));
        foreach (var profile in cases.Where(item => item.Outcome != Outcome.DecodeOrRefuse).GroupBy(item => item.Profile))
        {
            string name = $"ObjectCodec-{profile.Key}";
            var vectors = new JsonArray();
            foreach (var item in profile)
            {
                string folder = $"resources/{name}/{item.Name}";
                byte[] stream = Suite.Read(item.Stream);
                vectors.Add(Vector(item, $"{folder}/{item.Stream}", stream));
                yield return ($"{folder}/{item.Stream}", stream);
                yield return ($"{folder}/selection.txt", Text(item.Selection));
            }

            var suite = new JsonObject
            {
                ["name"] = name,
                ["codec"] = "None",
                ["description"] = $"ObjectCodec conformance cases of the {profile.Key} profile",
                ["test_vectors"] = vectors,
            };
            yield return ($"test_suites/{name}.json",
                Text(suite.ToJsonString(new JsonSerializerOptions { WriteIndented = true })));
        }
    }

    private static JsonObject Vector(ConformanceCase item, string path, byte[] stream) => new()
    {
        ["name"] = item.Name,
        ["source"] = path,
        ["source_checksum"] = ReferenceOutput.Md5(stream),
        ["input_file"] = item.Stream,
        ["output_format"] = "None",
        ["result"] = item.Output?.Md5 ?? (item.Outcome == Outcome.RefuseAsInvalid ? "invalid" : "unsupported"),
    };

    private static byte[] Expected(ConformanceCase item) =>
        ReferenceOutput.Bytes(item) is var bytes && ReferenceOutput.Sha256(bytes) == item.Output.Sha256 ? bytes
            : throw new ObjectCodecException($"This build does not decode {item.Name} as the manifest says.");

    private static byte[] Text(string line) => System.Text.Encoding.UTF8.GetBytes(line + "\n");
}
