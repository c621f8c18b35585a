using System.Collections.Concurrent;

namespace ObjectCodec.Conformance.Generator;

internal static class Program
{
    private static int Main(string[] args)
    {
        const string Folder = "conformance", Chapters = "bitstream-spec";
        if (args.Length > 0 || !Directory.Exists(Chapters) || !File.Exists(Path.Join(Folder, "manifest.proto")))
        {
            return Fail("Run the generator in the repository's root, without arguments.");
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
        string table = new ElementTable(manifest, name => streams[name]).ToMarkdown(new Specification(Chapters));
        Array.ForEach(Directory.CreateDirectory(Path.Join(Folder, "streams")).GetFiles("*.ovc"), file => file.Delete());
        foreach (var (path, bytes) in Suite.Files(manifest, name => streams[name]))
        {
            File.WriteAllBytes(Path.Join(Folder, path), bytes);
        }

        File.WriteAllText(Path.Join(Folder, ElementTable.FileName), table);
        Console.WriteLine(
            $"{manifest.Cases.Count} cases of {streams.Count} streams, {streams.Values.Sum(stream => stream.Length)} bytes");
        return 0;
    }

    private static int Fail(string message)
    {
        Console.Error.WriteLine(message);
        return 1;
    }
}
