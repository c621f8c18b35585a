namespace ObjectCodec.Core;

/// <summary>Lets the compiler make a copy of an inner loop for each direction, without the tests that it does not need.</summary>
internal interface ICodingMode
{
    static abstract bool IsWriting { get; }

    static abstract bool IsObserved { get; }
}

internal readonly struct Reading : ICodingMode
{
    public static bool IsWriting => false;

    public static bool IsObserved => false;
}

internal readonly struct Writing : ICodingMode
{
    public static bool IsWriting => true;

    public static bool IsObserved => false;
}

internal readonly struct Observed<TMode> : ICodingMode
    where TMode : struct, ICodingMode
{
    public static bool IsWriting => TMode.IsWriting;

    public static bool IsObserved => true;
}
