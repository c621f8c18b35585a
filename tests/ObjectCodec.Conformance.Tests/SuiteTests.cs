using ObjectCodec.Conformance.Generator;

namespace ObjectCodec.Conformance.Tests;

/// <summary>The committed suite against the decoder and the specification. None needs the encoder to repeat its bytes.</summary>
public class SuiteTests
{
    private const string Regenerate = "the suite must be generated anew after such a change";

    private static readonly Specification Specification = new(Path.Join(AppContext.BaseDirectory, "bitstream-spec"));

    private static IEnumerable<ConformanceCase> Cases => Suite.Manifest.Cases;

    /// <summary>This decodes as a decoder under test would, and does nothing else: branch-coverage.py measures it.</summary>
    [Test]
    public void Every_case_is_decoded_or_refused_as_the_manifest_says()
    {
        static bool Passes(ConformanceCase item)
        {
            try
            {
                return ReferenceOutput.Sha256(
                    ReferenceOutput.Bytes(item, new DecoderOptions { Threads = 2 })) == item.Output?.Sha256;
            }
            catch (ObjectCodecException error)
            {
                return item.Outcome != Outcome.Decode
                    && error is UnsupportedException == (item.Outcome == Outcome.RefuseAsUnsupported);
            }
        }

        Cases.Where(item => !Passes(item)).Select(item => item.Name).Should().BeEmpty();
    }

    [Test]
    public void Every_picture_plane_and_object_has_the_hash_of_the_manifest() =>
        Cases.Where(item => item.Outcome == Outcome.Decode)
            .Where(item =>
                !item.Output.Equals(ReferenceOutput.Describe(ReferenceOutput.Frames(Suite.Read(item.Stream), item.Selection))))
            .Select(item => item.Name).Should().BeEmpty();

    [Test]
    public void Verification_accepts_the_valid_streams_and_names_the_constraint_that_each_other_breaks() =>
        Cases.DistinctBy(item => item.Stream)
            .Select(item => (item.Name, Fault: SuiteBuilder.FaultIn(item, Suite.Read(item.Stream))))
            .Where(result => result.Fault is not null).Should().BeEmpty();

    [Test]
    public void Every_constraint_of_the_specification_has_an_invalid_stream()
    {
        Cases.Select(item => item.Constraint).Where(name => name != "").Distinct()
            .Should().BeEquivalentTo(Specification.Constraints.Select(constraint => constraint.Name));
    }

    [Test]
    public void The_table_is_current_and_every_syntax_element_of_the_specification_is_in_a_valid_stream()
    {
        var table = new ElementTable(Suite.Manifest, Suite.Read);
        string[] specified = [.. Specification.Elements.Select(element => element.Name)];
        specified.Except(table.Covered).Should().BeEmpty("every element needs a stream");
        table.Covered.Except(specified).Should().BeEmpty("every element that the decoder reads needs a syntax table");
        Committed(ElementTable.FileName).Should().Be(table.ToMarkdown(Specification), Regenerate);
    }

    [Test]
    public void The_manifest_reads_the_same_as_JSON() =>
        Manifest.Parser.ParseJson(Committed("manifest.json")).Equals(Suite.Manifest).Should().BeTrue(Regenerate);

    [Test]
    public void The_manifest_has_the_cases_of_the_catalog()
    {
        Cases.Select(item => item.Name).Should().OnlyHaveUniqueItems();
        Cases.Select(item => (item.Stream, item.Selection)).Should().Equal(
            SuiteBuilder.Catalog.SelectMany(entry => entry.Plan.Selections, (entry, selection) =>
                ($"{entry.Plan.Name}.ovc", selection)),
            Regenerate);
    }

    [Test]
    public void The_generator_repeats_itself()
    {
        // Every fifth stream meets each kind of plan. The second round goes backwards, to show up shared state.
        var plans = SuiteBuilder.Catalog.Select(entry => entry.Plan).Where((_, index) => index % 5 == 0).ToList();
        var first = plans.ToDictionary(plan => plan.Name, plan => plan.Write(new Dice(plan.Name)));
        plans.Reverse();
        plans.Where(plan => !plan.Write(new Dice(plan.Name)).SequenceEqual(first[plan.Name])).Select(plan => plan.Name).Should()
            .BeEmpty();
    }

    [Test]
    public void The_generator_refuses_a_stream_that_breaks_another_constraint_than_its_plan_says()
    {
        var plan = SuiteBuilder.Catalog.Single(entry => entry.Plan.Name == "invalid-end-last").Plan;
        FluentActions.Invoking(() => SuiteBuilder.Build("invalid", plan with { Constraint = "end-size" }))
            .Should().Throw<InvalidOperationException>().WithMessage("*[end-last]");
    }

    private static string Committed(string name) => File.ReadAllText(Path.Join(AppContext.BaseDirectory, name));
}
