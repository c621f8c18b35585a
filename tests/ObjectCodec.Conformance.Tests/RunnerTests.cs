using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace ObjectCodec.Conformance.Tests;

/// <summary>The decoders here are lines of shell that copy a prepared output, or misbehave.</summary>
[Platform(Exclude = "Win")]
internal sealed class RunnerTests
{
    private const string Valid = "format-yuv420-10", Invalid = "invalid-chunk-crc", Reserved = "reserved-level";
    private const string Either = "invalid-index-entries";

    private string prepared = "";

    private string Copy => $"cp '{prepared}' {{output}}";

    [SetUp]
    public void ReserveFile() => prepared = Path.GetTempFileName();

    [TearDown]
    public void DeleteFile() => File.Delete(prepared);

    [TestCase(Valid, "COPY", Verdict.Pass)]
    [TestCase(Valid, "head -c 300000 /dev/zero | tee /dev/stderr; COPY", Verdict.Pass)]
    [TestCase(Valid, "true", Verdict.Mismatch)]
    [TestCase(Valid, "COPY; echo >> {output}", Verdict.Mismatch)]
    [TestCase(Valid, "mkdir {output}", Verdict.Mismatch)]
    [TestCase(Valid, "COPY; exit 1", Verdict.WronglyRefused)]
    [TestCase(Valid, "exit 3", Verdict.Unsupported)]
    [TestCase(Valid, "COPY; exit 2", Verdict.Crash)]
    [TestCase(Valid, "./no-such-decoder", Verdict.Crash)]
    [TestCase(Invalid, "exit 1", Verdict.Pass)]
    [TestCase(Invalid, "true", Verdict.WronglyAccepted)]
    [TestCase(Invalid, "exit 3", Verdict.Unsupported)]
    [TestCase(Invalid, "kill -KILL $$", Verdict.Crash)]
    [TestCase(Reserved, "exit 3", Verdict.Pass)]
    [TestCase(Reserved, "exit 1", Verdict.WronglyRefused)]
    [TestCase(Reserved, "true", Verdict.WronglyAccepted)]
    [TestCase(Either, "exit 1", Verdict.Pass)]
    [TestCase(Either, "COPY", Verdict.Pass)]
    [TestCase(Either, "true", Verdict.Mismatch)]
    [TestCase("no-pictures", ": > {output}", Verdict.Pass)]
    [TestCase("no-pictures", "true", Verdict.Mismatch)]
    public async Task Verdicts_are_told_apart(string name, string command, Verdict verdict)
    {
        await File.WriteAllBytesAsync(prepared, Case(name).Output is null ? [] : ReferenceOutput.Bytes(Case(name)));
        (await Run(name, command.Replace("COPY", Copy, StringComparison.Ordinal))).Verdict.Should().Be(verdict);
    }

    [Test]
    public async Task A_decoder_that_hangs_is_stopped()
    {
        var runner = new Runner("sleep 1000; true") { Timeout = TimeSpan.FromMilliseconds(100) };
        (await runner.RunAsync([Case(Valid)])).Single().Verdict.Should().Be(Verdict.TimeOut);
    }

    [Test]
    public async Task The_decoder_gets_the_stream_and_the_selection()
    {
        var item = Suite.Manifest.Cases.First(item => item.Selection == "--temporal 0=1,2=3");
        await File.WriteAllBytesAsync(prepared, Suite.Read(item.Stream));
        (await Run(item.Name, $"cmp {{input}} '{prepared}' && printf '<%s>' {{selection}} >&2; exit 1"))
            .Detail.Should().Be("<--temporal><0=1,2=3>");
    }

    [Test]
    public async Task A_mismatch_is_located_at_its_first_sample()
    {
        // A picture is 45x35 luma and twice 23x18 chroma samples of two bytes. The disc covers pixel (14, 16).
        const int Luma = 45 * 35, Chroma = 23 * 18, At = 2 * (Luma + (2 * Chroma) + Luma + Chroma + (8 * 23) + 7);
        byte[] output = ReferenceOutput.Bytes(Case(Valid));
        int expected = output[At] | (output[At + 1] << 8);
        (output[At + 1], output[^1]) = ((byte)(output[At + 1] ^ 1), (byte)(output[^1] ^ 1));
        await File.WriteAllBytesAsync(prepared, output);
        var result = await Run(Valid, Copy);
        result.Mismatch.Should().Be(new Mismatch(1, "Cr", new WrongSample(7, 8, expected, expected ^ 256, ObjectId: 1)));
        result.Detail.Should().Be($"picture 1, plane Cr, x 7, y 8: {expected ^ 256} instead of {expected}, in object 1");
    }

    [Test]
    public async Task A_short_output_gives_both_sizes()
    {
        await File.WriteAllBytesAsync(prepared, ReferenceOutput.Bytes(Case("intra-flat"))[..^1]);
        (await Run("intra-flat", Copy)).Detail.Should().Be("383 bytes instead of 384");
    }

    [Test]
    public async Task Reports_keep_a_decoders_message_as_text()
    {
        const string Command = """printf '<a> & "b"\033\n' >&2; exit 1""";
        CaseResult[] results =
            [.. await new Runner(Command).RunAsync([Case(Valid), Case(Invalid)]), await Run(Reserved, "exit 9")];
        Reports.Summary(results).Should().Be("1 pass, 1 wrongly-refused, 1 crash");

        var json = JsonNode.Parse(Reports.Json(Command, results))!;
        ((int)json["counts"]!["wrongly-refused"]!, (string)json["cases"]![0]!["detail"]!).Should().Be((1, "<a> & \"b\""));

        var suite = XElement.Parse(Reports.JUnit(results)).Element("testsuite")!;
        suite.Attributes().Select(attribute => attribute.ToString()).Should()
            .Contain(["tests=\"3\"", "failures=\"1\"", "errors=\"1\""]);
        suite.Descendants("failure").Single().Attribute("message")!.Value.Should().Be("<a> & \"b\"");
    }

    private static ConformanceCase Case(string name) => Suite.Manifest.Cases.Single(item => item.Name == name);

    private static async Task<CaseResult> Run(string name, string command) =>
        (await new Runner(command).RunAsync([Case(name)])).Single();
}
