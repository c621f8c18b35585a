using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace ObjectCodec.Cli.Tests;

public class ConformanceTests : CommandTest
{
    [Test]
    public void Raw_output_has_the_layout_of_the_manifest(
        [Values("shape-predicted", "format-gray-10", "lossless-rgba-12", "alpha-over", "no-pictures")] string name)
    {
        Run($"conformance export --case {name} -o ~suite");
        Run($"decode ~suite/streams/{name}.ovc -o ~out.yuv");
        ShouldBeSame("out.yuv", $"suite/expected/{name}.yuv");
        ((string?)JsonNode.Parse(Bytes("suite/manifest.json"))!["cases"]![0]!["output"]!["sha256"])
            .Should().Be(Convert.ToHexStringLower(SHA256.HashData(Bytes("out.yuv"))));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_run_succeeds_only_if_every_case_passes_and_reports_either_way()
    {
        Run("conformance run --decoder false --case invalid-end-*");
        Output.Should().MatchRegex(@"invalid-end-last +pass");
        Attempt("conformance run --decoder false --case invalid-magic,intra-flat --junit ~r.xml --json -").Should().Be(1);
        Messages.Should().Contain("2 cases: 1 pass, 1 wrongly-refused");
        ((string?)JsonNode.Parse(Output)!["cases"]![0]!["verdict"]).Should().Be("wrongly-refused");
        File.ReadAllText(At("r.xml")).Should().Contain("failures=\"1\"");
    }

    [Test]
    public void Filters_narrow_the_cases()
    {
        Run("conformance list --profile core --feature stress,alpha --without selection");
        Output.Should().Contain("stress-alpha ")
            .And.NotContainAny("stress-alpha.", "stress-mesh-dct", "stress-masks", "alpha-one");
    }

    [TestCase("conformance list --feature nothing", "loop-filter")]
    [TestCase("conformance list --case nothing", "'objcodec conformance list --help'")]
    [TestCase("conformance run --decoder true --feature invalid,stress", "No case")]
    public void A_filter_that_leaves_nothing_is_wrong_usage(string line, string message)
    {
        Attempt(line).Should().Be(2);
        Messages.Should().Contain(message);
    }

    [Test]
    public void The_Fluster_export_has_each_vector_where_Fluster_looks_and_replaces_nothing()
    {
        Run("conformance export --fluster --case layers-quality*,invalid-magic -o ~f");
        var vectors = JsonNode.Parse(Bytes("f/test_suites/ObjectCodec-Core.json"))!["test_vectors"]!.AsArray();
        vectors.Select(vector => (string)vector!["result"]!).Should().HaveCount(3).And.OnlyHaveUniqueItems()
            .And.EndWith("invalid");
        vectors.Should()
            .OnlyContain(vector => File.Exists(At($"f/resources/ObjectCodec-Core/{vector!["name"]}/{vector["input_file"]}")));
        File.ReadAllText(At("f/resources/ObjectCodec-Core/layers-quality.quality0/selection.txt")).Should().Be("--quality 0\n");
        Attempt("conformance export --fluster --case intra-flat -o ~f").Should().Be(1);
        Directory.Exists(At("f/resources/ObjectCodec-Core/intra-flat")).Should().BeFalse();
    }
}
