namespace ObjectCodec.Conformance;

internal enum Verdict
{
    Pass,

    /// <summary>The decoder exited with 0, and its output is wrong or missing.</summary>
    Mismatch,

    /// <summary>It exited with 0 on a stream that must be refused.</summary>
    WronglyAccepted,

    /// <summary>It exited with 1 on a stream that is not invalid.</summary>
    WronglyRefused,

    /// <summary>It exited with 3 on a stream that has no reserved value.</summary>
    Unsupported,

    /// <summary>It exited with any other code, or a signal ended it.</summary>
    Crash,
    TimeOut,
}

/// <summary>How a decoder did on one case.</summary>
internal sealed record CaseResult(ConformanceCase Case, Verdict Verdict, string Detail = "", Mismatch? Mismatch = null)
{
    public TimeSpan Time { get; init; }

    public string VerdictName => NameOf(Verdict);

    public static string NameOf(Verdict verdict) => verdict switch
    {
        Verdict.WronglyAccepted => "wrongly-accepted",
        Verdict.WronglyRefused => "wrongly-refused",
        Verdict.TimeOut => "time-out",
        _ => verdict.ToString().ToLowerInvariant(),
    };
}
