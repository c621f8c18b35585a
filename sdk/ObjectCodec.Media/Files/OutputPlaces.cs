namespace ObjectCodec.Media;

/// <summary>Tells from their paths whether outputs would get in each other's way.</summary>
internal static class OutputPlaces
{
    /// <summary>As many links as Linux follows. A loop of them is left for the write to report.</summary>
    private const int MaxLinks = 40;

    /// <summary>Whether two files or patterns can name one file, or one names a file where the other needs a folder.</summary>
    public static bool Overlap(string first, string second)
    {
        static string[] Parts(string path) => Resolve(path == "-" ? "/dev/stdout" : path).Split(Path.DirectorySeparatorChar);
        static bool Covers(string name, string other) =>
            NamePattern.Parse(name)?.Matches(NamePattern.Parse(other)?.Format(0) ?? other) ?? name == other;
        return Parts(first).Zip(Parts(second), (a, b) => Covers(a, b) || Covers(b, a)).All(same => same);
    }

    /// <summary>The full path with its links followed, as far as it exists.</summary>
    public static string Resolve(string path)
    {
        int links = 0;
        return Follow(Path.GetFullPath(path));

        string Follow(string full)
        {
            full = Path.TrimEndingDirectorySeparator(full);
            if (Path.GetDirectoryName(full) is not { } parent)
            {
                return full;
            }

            string folder = Follow(parent), real = Path.Join(folder, Path.GetFileName(full));
            return Path.Exists(real) && new FileInfo(real).LinkTarget is { } link && ++links <= MaxLinks
                ? Follow(Path.GetFullPath(link, folder)) : real;
        }
    }
}
