using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ObjectCodec.Core;

/// <summary>
/// One chunk's arithmetic coder, in either direction, so that each syntax is written once. Every method takes the value
/// to write, which a reader ignores, and returns the value in the stream. Weights carry on through a segment's packets.
/// </summary>
internal sealed class SymbolCoder
{
    /// <summary>How many consecutive weights <see cref="Unsigned"/> and <see cref="Signed"/> use.</summary>
    public const int NumberContexts = 16;
    private const int MaxNumberBits = 20;
    private const int LearningHeadroom = 4;
    private const int EvenOdds = Logistic.One / 2;

    private readonly List<(ContextModel Model, int[] Weights)> tables = [];
    private readonly Logistic logistic = new();
    private RangeEncoder encoder;
    private RangeDecoder decoder;
    private ContextModel? model;
    private int[] weights = [];
    private int learningShift;
    private int learningHalf;

    private SymbolCoder(bool isWriting) => IsWriting = isWriting;

    public bool IsWriting { get; }

    public ISymbolObserver? Observer { get; set; }

    public double BitsWritten => encoder.Bits;

    public static SymbolCoder ForWriting() => new(isWriting: true) { encoder = new RangeEncoder() };

    public static SymbolCoder ForReading(ReadOnlyMemory<byte> payload) =>
        new(isWriting: false) { decoder = new RangeDecoder(payload) };

    /// <summary>Enforces a constraint of the specification. The caller adds the chunk's place to the error.</summary>
    public static void Require(bool holds, string constraint)
    {
        if (!holds)
        {
            throw new InvalidStreamException(constraint);
        }
    }

    /// <summary>Ends the chunk being written and starts the next packet's.</summary>
    public byte[] Flush() => encoder.Finish();

    /// <summary>Goes on reading in the next packet's chunk.</summary>
    public void Resume(ReadOnlyMemory<byte> payload) => decoder = new RangeDecoder(payload);

    /// <summary>Hands the tables on to later coders, when this one's segment has ended.</summary>
    public void ReleaseWeights()
    {
        foreach (var (used, table) in tables)
        {
            WeightPool.Return(used, table);
        }

        tables.Clear();
        (model, weights) = (null, []);
    }

    /// <summary>Chooses the table that the following contexts index.</summary>
    public void Use(ContextModel next)
    {
        if (next == model)
        {
            return;
        }

        int index = 0;
        while (index < tables.Count && tables[index].Model != next)
        {
            index++;
        }

        if (index == tables.Count)
        {
            tables.Add((next, WeightPool.Rent(next)));
        }

        (model, weights) = tables[index];
        learningShift = next.LearningShift + LearningHeadroom;
        learningHalf = (1 << learningShift) >> 1;
    }

    /// <summary>
    /// A flag predicted from four features, for the texture's inner loops. The contexts are not range-checked. Inlined, it would
    /// run short of registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool FastFlag<TMode>(string name, bool value, nint first, nint second, nint third, nint fourth)
        where TMode : struct, ICodingMode
    {
        ref int table = ref MemoryMarshal.GetArrayDataReference(weights);
        int sum = Unsafe.Add(ref table, first) + Unsafe.Add(ref table, second) + Unsafe.Add(ref table, third)
            + Unsafe.Add(ref table, fourth);
        int step = CodeAndLearn(ref value, sum, TMode.IsWriting);
        Unsafe.Add(ref table, first) += step;
        Unsafe.Add(ref table, second) += step;
        Unsafe.Add(ref table, third) += step;
        Unsafe.Add(ref table, fourth) += step;
        if (TMode.IsObserved)
        {
            Observer?.Decision(model!, [(int)first, (int)second, (int)third, (int)fourth], value);
            Observer?.Element(name, value ? 1 : 0);
        }

        return value;
    }

    /// <summary>A flag predicted from any number of features.</summary>
    public bool Flag(string name, bool value, params ReadOnlySpan<int> contexts)
    {
        value = Decide(value, contexts);
        Observer?.Element(name, value ? 1 : 0);
        return value;
    }

    public bool Flag(string name, bool value, int first, int second) =>
        Observer is null ? Decide(value, first, second) : Flag(name, value, [first, second]);

    /// <summary>A number of a fixed length, high bit first, each bit at even odds.</summary>
    public int Literal(string name, int value, int bits) => Observed(name, EvenBits(value, bits));

    /// <summary>
    /// A number from 0 to <paramref name="max"/> in unary, with one weight per step from <paramref name="context"/> on.
    /// </summary>
    public int Choice(string name, int value, int max, int context)
    {
        int coded = 0;
        while (coded < max && Decide(value > coded, context + coded))
        {
            coded++;
        }

        return Observed(name, coded);
    }

    /// <summary>A number below 2^21 - 1 as an Exp-Golomb code whose prefix is adaptive.</summary>
    public int Unsigned(string name, int value, int context) => Observed(name, ExpGolomb(value, context));

    /// <summary>A magnitude as in <see cref="Unsigned"/>, then a sign unless it is 0.</summary>
    public int Signed(string name, int value, int context)
    {
        int magnitude = ExpGolomb(Math.Abs(value), context);
        return Observed(name, magnitude != 0 && Code(value < 0, EvenOdds) ? -magnitude : magnitude);
    }

    /// <summary>One decision of a larger element, which the caller reports through <see cref="Observed"/>.</summary>
    public bool Decide(bool value, params ReadOnlySpan<int> contexts)
    {
        int sum = 0;
        foreach (int context in contexts)
        {
            sum += weights[context];
        }

        int step = CodeAndLearn(ref value, sum, IsWriting);
        foreach (int context in contexts)
        {
            weights[context] += step;
        }

        Observer?.Decision(model!, contexts, value);
        return value;
    }

    /// <summary>The same with two features, as most of motion's decisions have.</summary>
    public bool Decide(bool value, int first, int second)
    {
        if (Observer is not null)
        {
            return Decide(value, [first, second]);
        }

        ref int a = ref weights[first], b = ref weights[second];
        int step = CodeAndLearn(ref value, a + b, IsWriting);
        a += step;
        b += step;
        return value;
    }

    /// <summary>One decision at a given probability of a 1, from 1 to 65535.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Code(bool value, int probabilityOfOne) => Code(value, probabilityOfOne, IsWriting);

    public int Observed(string name, int value)
    {
        Observer?.Element(name, value);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Code(bool value, int probabilityOfOne, bool writing)
    {
        if (!writing)
        {
            return decoder.Read(probabilityOfOne);
        }

        encoder.Write(value, probabilityOfOne);
        return value;
    }

    /// <summary>Codes a decision at a sum of weights, and returns how far each of them is to move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CodeAndLearn(ref bool value, int logOdds, bool writing)
    {
        int probability = logistic.Probability(logOdds);
        value = Code(value, probability, writing);
        int error = (Unsafe.BitCast<bool, byte>(value) << Logistic.ProbabilityBits) - probability;
        return ((error << LearningHeadroom) + learningHalf) >> learningShift;
    }

    private int ExpGolomb(int value, int context)
    {
        int wanted = BitOperations.Log2((uint)value + 1), length = 0;
        while (length < MaxNumberBits && Decide(wanted > length, context + Math.Min(length, NumberContexts - 1)))
        {
            length++;
        }

        return (1 << length) - 1 + EvenBits(value + 1, length);
    }

    private int EvenBits(int value, int bits)
    {
        int coded = 0;
        for (int bit = bits - 1; bit >= 0; bit--)
        {
            coded = (coded << 1) | (Code(((value >> bit) & 1) != 0, EvenOdds) ? 1 : 0);
        }

        return coded;
    }
}
