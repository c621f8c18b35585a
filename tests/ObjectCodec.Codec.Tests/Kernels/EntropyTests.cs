using ObjectCodec.Core;

namespace ObjectCodec.Codec.Tests.Kernels;

public class EntropyTests
{
    private static readonly ContextModel Untrained = new("untrained", 3 * SymbolCoder.NumberContexts, learningShift: 1);

    [Test]
    public void Any_decisions_come_back_in_about_their_ideal_length() => TestPicture.ForSeeds(300, (random, seed) =>
    {
        // Long runs of the likely 1 make carries, and unlikely decisions shift out two bytes at once.
        int kind = random.Next(4);
        var decisions = Enumerable.Range(0, random.Next(3) == 0 ? random.Next(4) : random.Next(2000)).Select(_ =>
        {
            int probability = kind == 0
                ? random.GetItems([1, Logistic.One / 2, Logistic.One - 1], 1)[0] : random.Next(1, Logistic.One);
            int odds = kind switch { 0 => Logistic.One / 2, 1 => Logistic.One - 300, _ => probability };
            return (Bit: random.Next(Logistic.One) < odds, probability);
        }).ToList();
        var writer = SymbolCoder.ForWriting();

        decisions.ForEach(decision => writer.Code(decision.Bit, decision.probability));
        byte[] payload = writer.Flush();

        var reader = SymbolCoder.ForReading(payload);
        decisions.TrueForAll(decision => reader.Code(false, decision.probability) == decision.Bit).Should().BeTrue(seed);
        double ideal = decisions.Sum(
            item => Logistic.ProbabilityBits - Math.Log2(item.Bit ? item.probability : Logistic.One - item.probability));
        (8.0 * payload.Length).Should().BeLessThan((1.005 * ideal) + 9, seed);
    });

    [Test]
    public void Zeros_alone_take_no_bytes()
    {
        var writer = SymbolCoder.ForWriting();

        writer.Literal("zeros", 0, 30);

        writer.Flush().Should().BeEmpty();
        SymbolCoder.ForReading(default).Literal("zeros", 1, 30).Should().Be(0);
    }

    [Test]
    public void Numbers_come_back_across_packets_that_share_their_weights() => TestPicture.ForSeeds(20, (random, seed) =>
    {
        const int Largest = (1 << 21) - 2;
        SymbolCoder writer = SymbolCoder.ForWriting(), reader = SymbolCoder.ForReading(default);
        for (int packet = 0; packet < 4; packet++)
        {
            int[] values =
                [0, Largest, -Largest, .. Enumerable.Range(0, 40).Select(_ => random.Next(-Largest, Largest) >> random.Next(21))];
            var written = Code(writer, values);

            reader.Resume(writer.Flush());

            Code(reader, new int[values.Length]).Should().Equal(written, seed)
                .And.Equal(values.Select(value => (value, Math.Abs(value), value & 15, value & 1023)));
        }

        static List<(int, int, int, int)> Code(SymbolCoder coder, int[] values)
        {
            coder.Use(Untrained);
            return [.. values.Select(value => (
                coder.Signed("signed", value, 0),
                coder.Unsigned("unsigned", Math.Abs(value), SymbolCoder.NumberContexts),
                coder.Choice("choice", value & 15, 15, 2 * SymbolCoder.NumberContexts),
                coder.Literal("literal", value & 1023, 10)))];
        }
    });

    [Test]
    public void A_context_learns_a_skewed_source()
    {
        const int Count = 20_000;
        var (random, writer) = (new Random(1), SymbolCoder.ForWriting());
        writer.Use(Untrained);

        for (int index = 0; index < Count; index++)
        {
            writer.Flag("flag", random.Next(10) == 0, 0);
        }

        (writer.BitsWritten / Count).Should().BeApproximately(-(0.1 * Math.Log2(0.1)) - (0.9 * Math.Log2(0.9)), 0.02);
    }

    [Test]
    public void Probabilities_rise_with_the_log_odds_and_never_reach_certainty()
    {
        int[] sums =
            [int.MinValue, .. Enumerable.Range(-1000, 2001).Select(step => step << (ContextModel.FractionBits - 6)),
                int.MaxValue];

        sums.Select(new Logistic().Probability)
            .Should().BeInAscendingOrder().And.OnlyContain(probability => probability > 0 && probability < Logistic.One);
        new Logistic().Probability(1 << ContextModel.FractionBits).Should().BeCloseTo(
            (int)(Logistic.One / (1 + Math.Exp(-1))), 2);
    }
}
