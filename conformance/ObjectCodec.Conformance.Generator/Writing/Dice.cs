using System.IO.Hashing;

namespace ObjectCodec.Conformance.Generator;

/// <summary>Random choices that follow from a name alone (SplitMix64), so that adding a stream changes no other.</summary>
internal sealed class Dice(string name)
{
    private ulong state = XxHash64.HashToUInt64(System.Text.Encoding.UTF8.GetBytes(name));

    /// <summary>Whether <see cref="Around"/> and <see cref="Signed"/> also reach for their limits.</summary>
    public bool IsWild { get; set; }

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>Both ends are included.</summary>
    public int Between(int least, int most) => least + (int)(Mix(state += 0x9E3779B97F4A7C15) % (ulong)(most - least + 1));

    public bool Chance(int percent) => Between(0, 99) < percent;

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[Between(0, choices.Count - 1)];

    /// <summary>From 1 up, with every bit length equally likely.</summary>
    public int Magnitude(int most)
    {
        int top = 1 << Between(0, int.Log2(most));
        return Between(top, Math.Min(most, (2 * top) - 1));
    }

    public int Around(int usualLeast, int usualMost, int least, int most) =>
        IsWild && Chance(30) ? Pick(least, most, Between(least, most)) : Between(usualLeast, usualMost);

    public int Signed(int usual, int limit) => Chance(15) ? 0 : NonZero(usual, limit);

    public int NonZero(int usual, int limit) =>
        Pick(-1, 1)
        * (IsWild && Chance(20) ? Pick(limit, Magnitude(limit), Magnitude(limit)) : Magnitude(Math.Clamp(usual, 1, limit)));
}
