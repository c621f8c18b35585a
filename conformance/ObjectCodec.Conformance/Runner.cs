using System.Diagnostics;

namespace ObjectCodec.Conformance;

/// <summary>Puts a decoder through cases of the suite, a process for each.</summary>
/// <param name="Command">A shell command, in which {input}, {output} and {selection} are replaced.</param>
internal sealed record Runner(string Command)
{
    public const int DefaultTimeoutSeconds = 60;
    private const int Decoded = 0, Invalid = 1, Unsupported = 3;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(DefaultTimeoutSeconds);

    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>Is told how many cases are done, by one thread at a time.</summary>
    public Action<int>? Progress { get; init; }

    /// <summary>The results, in the order of the cases.</summary>
    public async Task<CaseResult[]> RunAsync(IReadOnlyList<ConformanceCase> cases, CancellationToken cancellation = default)
    {
        var results = new CaseResult[cases.Count];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Jobs, CancellationToken = cancellation };
        int done = 0;
        await Parallel.ForAsync(0, cases.Count, parallel, async (index, token) =>
        {
            results[index] = await RunAsync(cases[index], token);
            lock (results)
            {
                Progress?.Invoke(++done);
            }
        });
        return results;
    }

    private static CaseResult Judge(ConformanceCase item, int exitCode, string message, string output) =>
        (exitCode, item.Outcome) switch
        {
            (Decoded, Outcome.Decode or Outcome.DecodeOrRefuse) => Compare(item, new FileInfo(output)),
            (Decoded, Outcome.RefuseAsInvalid) => new(item, Verdict.WronglyAccepted, $"the stream breaks [{item.Constraint}]"),
            (Decoded, _) => new(item, Verdict.WronglyAccepted, "the stream holds a reserved value"),
            (Invalid, Outcome.RefuseAsInvalid or Outcome.DecodeOrRefuse) => new(item, Verdict.Pass),
            (Invalid, Outcome.RefuseAsUnsupported) =>
                new(item, Verdict.WronglyRefused, $"a reserved value needs exit code 3. {message}".Trim()),
            (Invalid, _) => new(item, Verdict.WronglyRefused, message),
            (Unsupported, Outcome.RefuseAsUnsupported) => new(item, Verdict.Pass),
            (Unsupported, _) => new(item, Verdict.Unsupported, message),
            _ => new(item, Verdict.Crash, $"exit code {exitCode}. {message}".Trim()),
        };

    private static CaseResult Compare(ConformanceCase item, FileInfo file)
    {
        if (!file.Exists)
        {
            return new(item, Verdict.Mismatch, "no output was written");
        }

        int size = item.Output.TotalBytes;
        var actual = new byte[Math.Min(file.Length, size)];
        if (actual.Length > 0)
        {
            using var stream = file.OpenRead();
            stream.ReadAtLeast(actual, actual.Length, throwOnEndOfStream: false);
        }

        if (file.Length == size && ReferenceOutput.Sha256(actual) == item.Output.Sha256)
        {
            return new(item, Verdict.Pass);
        }

        var mismatch = Mismatch.Find(item, actual);
        string?[] details = [file.Length == size ? null : $"{file.Length} bytes instead of {size}", mismatch?.ToString()];
        return new(item, Verdict.Mismatch, string.Join("; ", details.OfType<string>()), mismatch);
    }

    private async Task<CaseResult> RunAsync(ConformanceCase item, CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("objcodec-");
        try
        {
            string input = Path.Join(folder.FullName, item.Stream), output = Path.Join(folder.FullName, "output.yuv");
            await File.WriteAllBytesAsync(input, Suite.Read(item.Stream), cancellation);
            var clock = Stopwatch.StartNew();
            var (exitCode, message) =
                await DecoderProcess.RunAsync(Command, input, output, item.Selection, Timeout, cancellation);
            var time = clock.Elapsed;
            var result = exitCode is { } code ? Judge(item, code, message, output)
                : new CaseResult(item, Verdict.TimeOut, $"still running after {Timeout.TotalSeconds} s. {message}".Trim());
            return result with { Time = time };
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
