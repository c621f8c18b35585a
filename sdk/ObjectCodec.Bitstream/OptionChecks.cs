using System.Runtime.CompilerServices;

namespace ObjectCodec.Bitstream;

/// <summary>Checks for the setters of every library's options. An error gives the value and what is allowed.</summary>
internal static class OptionChecks
{
    public const int MaxThreads = 1024;

    public static T NotNull<T>(T? value, [CallerMemberName] string name = "")
        where T : class =>
        value ?? throw new ArgumentNullException(name);

    public static int InRange(int value, int min, int max, [CallerMemberName] string name = "") =>
        value >= min && value <= max ? value : throw Wrong(name, value, $"from {min} to {max}");

    public static int? InRange(int? value, int min, int max, [CallerMemberName] string name = "") =>
        value is { } number ? InRange(number, min, max, name) : null;

    public static T Defined<T>(T value, [CallerMemberName] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw Wrong(name, value, $"one of {string.Join(", ", Enum.GetNames<T>())}");

    public static int? Depth(int? value, [CallerMemberName] string name = "") =>
        value is null or 8 or 10 or 12 ? value : throw Wrong(name, value, "8, 10 or 12");

    public static PixelLayout? WithPlanes(PixelLayout? value, [CallerMemberName] string name = "") =>
        value is not { } layout || Defined(layout, name) != PixelLayout.None
            ? value
            : throw Wrong(name, value, "one with planes");

    public static long NotNegative(long value, [CallerMemberName] string name = "") =>
        value >= 0 ? value : throw Wrong(name, value, "0 or more");

    public static long Positive(long value, [CallerMemberName] string name = "") =>
        value > 0 ? value : throw Wrong(name, value, "above 0");

    public static long? Positive(long? value, [CallerMemberName] string name = "") =>
        value is { } number ? Positive(number, name) : null;

    public static Rational? Positive(Rational? value, [CallerMemberName] string name = "") =>
        value is null or { Numerator: > 0, Denominator: > 0 } ? value : throw Wrong(name, value, "above 0");

    /// <summary>A copy that cannot change, with its ids and its values checked.</summary>
    public static ValueDictionary<int, T> ById<T>(
        IReadOnlyDictionary<int, T> values, Func<T, T> check, [CallerMemberName] string name = "") =>
        new(NotNull(values, name)
            .ToDictionary(pair => InRange(pair.Key, 0, StreamHeader.MaxObjectId, "An object's id"), pair => check(pair.Value)));

    private static ArgumentOutOfRangeException Wrong(string name, object value, string allowed) =>
        new(null, $"{name} is {value}; it must be {allowed}.");
}
