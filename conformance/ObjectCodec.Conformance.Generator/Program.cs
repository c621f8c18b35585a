using System.Collections.Concurrent;

namespace ObjectCodec.Conformance.Generator;

internal static class Program
{
    private static int Main(string[] args) => args switch
    {
        [] => Generate("."),
        ["decode"] => DecodeCommitted(),
        _ => Fail("In the repository's root, give no argument to write the suite anew, or 'decode' to decode the built-in one."),
    };

    private static int Generate(string root)
    {
        string folder = Path.Join(root, "conformance"), chapters = Path.Join(root, "bitstream-spec");
        if (!Directory.Exists(chapters) || !File.Exists(Path.Join(folder, "manifest.proto")))
        {
            return Fail("Run the generator in the repository's root.");
        }

        var faults = new ConcurrentQueue<string>();
        var built = SuiteBuilder.Catalog.AsParallel().AsOrdered().Select(entry =>
        {
            try
            {
                return SuiteBuilder.Build(entry.Group, entry.Plan);
            }
            catch (Exception error) when (error is ObjectCodecException or InvalidOperationException)
            {
                faults.Enqueue($"{entry.Plan.Name}: {error.Message}");
                return default;
            }
        }).ToList();
        if (!faults.IsEmpty)
        {
            return Fail(string.Join('\n', faults.Append("Nothing was written.")));
        }

        var streams = built.ToDictionary(item => item.Cases[0].Stream, item => item.Stream);
        var manifest = new Manifest { FormatVersion = Framing.Version, Cases = { built.SelectMany(item => item.Cases) } };
        string table = new ElementTable(manifest, name => streams[name]).ToMarkdown(new Specification(chapters));
        Array.ForEach(Directory.CreateDirectory(Path.Join(folder, "streams")).GetFiles("*.ovc"), file => file.Delete());
        foreach (var (path, bytes) in Suite.Files(manifest, name => streams[name]))
        {
            File.WriteAllBytes(Path.Join(folder, path), bytes);
        }

        File.WriteAllText(Path.Join(folder, ElementTable.FileName), table);
        Console.WriteLine($"{manifest.Cases.Count} cases of {streams.Count} streams, {streams.Values.Sum(stream => stream.Length)} bytes");
        return 0;
    }

    /// <summary>Decodes every case as the runner would have it decoded, and nothing else, for measuring branch coverage.</summary>
    private static int DecodeCommitted()
    {
        string[] wrong = [.. Suite.Manifest.Cases.Where(item => item.Outcome != Outcome.DecodeOrRefuse && Sha256(item) != item.Output?.Sha256).Select(item => item.Name)];
        return wrong.Length == 0 ? 0 : Fail($"These cases do not match the manifest: {string.Join(", ", wrong)}");

        static string? Sha256(ConformanceCase item)
        {
            try
            {
                return ReferenceOutput.Sha256(ReferenceOutput.Bytes(item));
            }
            catch (ObjectCodecException)
            {
                return null;
            }
        }
    }

    private static int Fail(string message)
    {
        Console.Error.WriteLine(message);
        return 1;
    }
}
