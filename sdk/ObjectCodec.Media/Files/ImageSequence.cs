using System.Globalization;
using System.IO.Enumeration;

namespace ObjectCodec.Media;

/// <summary>The image files of a folder or a pattern, in natural order.</summary>
internal sealed class ImageSequence
{
    private ImageSequence(string name, List<string> files)
    {
        Files = files;
        var parts = files.ConvertAll(file => Split(Path.GetFileNameWithoutExtension(file)));
        if (parts.TrueForAll(part => part.Number >= 0 && part.Series == parts[0].Series))
        {
            Numbers = parts.ConvertAll(part => part.Number);
        }

        // Frames beside their masks, or one picture in two formats, would otherwise be shuffled into one video.
        var seen = new Dictionary<string, string>();
        foreach (string file in files)
        {
            string numbers = NumbersIn(Path.GetFileNameWithoutExtension(file));
            if (numbers.Length > 0 && !seen.TryAdd(numbers, file))
            {
                throw new InvalidInputException(
                    $"{name} holds more than one series: {Path.GetFileName(seen[numbers])} and {Path.GetFileName(file)} " +
                    "have the same number. Choose one with a pattern such as frame%05d.png.");
            }
        }
    }

    public IReadOnlyList<string> Files { get; }

    /// <summary>The number in each file's name, if they form one numbered series.</summary>
    public IReadOnlyList<long>? Numbers { get; }

    public static bool IsImageName(string name) => Path.GetExtension(name).ToUpperInvariant()
        is ".PNG" or ".JPG" or ".JPEG" or ".JFIF" or ".BMP" or ".PBM" or ".PGM" or ".PPM" or ".PNM";

    public static bool IsSystemName(string name) => name.StartsWith('.') || name is "__MACOSX" or "@eaDir" or "$RECYCLE.BIN";

    public static bool IsPattern(string path) =>
        Path.GetFileName(path) is var name && (NamePattern.Parse(name) is not null || name.AsSpan().ContainsAny('*', '?'));

    /// <summary>Lists a folder, the matches of a pattern, or one file.</summary>
    public static ImageSequence Find(string path)
    {
        if (File.Exists(path))
        {
            return new ImageSequence(path, [path]);
        }

        bool isFolder = Directory.Exists(path);
        string folder = isFolder ? path : Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        if (!isFolder && !(IsPattern(path) && Directory.Exists(folder)))
        {
            throw new InvalidInputException($"{path}: there is no such file or folder.");
        }

        string wanted = isFolder ? "*" : Path.GetFileName(path);
        var pattern = NamePattern.Parse(wanted);
        var files = ListImages(folder).FindAll(file => pattern?.Matches(Path.GetFileName(file))
            ?? FileSystemName.MatchesSimpleExpression(wanted, Path.GetFileName(file)));
        if (files.Count == 0)
        {
            string hint = isFolder && ListFolders(folder) is [var first, ..]
                ? $" Did you mean a folder inside, such as {first}?" : "";
            throw new InvalidInputException($"{path}: found no PNG, JPEG, BMP or PNM images.{hint}");
        }

        return new ImageSequence(path, files);
    }

    public static List<string> ListImages(string folder) => Sorted(Directory.EnumerateFiles(folder).Where(IsImageName));

    public static List<string> ListFolders(string folder) => Sorted(Directory.EnumerateDirectories(folder));

    public static void ReportGaps(string name, IReadOnlyList<long>? numbers, Action<string>? warn)
    {
        if (numbers is not { Count: > 1 } || numbers[^1] - numbers[0] == numbers.Count - 1)
        {
            return;
        }

        var gaps = Enumerable.Range(1, numbers.Count - 1).Where(index => numbers[index] - numbers[index - 1] != 1).ToList();
        warn?.Invoke(
            $"{name}: the numbering has {(gaps.Count == 1 ? "a gap" : $"{gaps.Count} gaps, the first")} between " +
            $"{numbers[gaps[0] - 1]} and {numbers[gaps[0]]}; the {numbers.Count} images are taken as consecutive pictures.");
    }

    private static List<string> Sorted(IEnumerable<string> paths)
    {
        var list = paths.Where(path => !IsSystemName(Path.GetFileName(path))).ToList();
        list.Sort(NaturalOrder.Compare);
        return list;
    }

    private static string NumbersIn(string stem) =>
        string.Join(' ', string.Concat(stem.Select(c => char.IsAsciiDigit(c) ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(number => $"#{number.TrimStart('0')}"));

    /// <summary>Takes the last number out of a name; -1 if there is none.</summary>
    private static (string Series, long Number) Split(string stem)
    {
        int end = stem.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        int start = stem.AsSpan(0, end).LastIndexOfAnyExceptInRange('0', '9') + 1;
        bool numbered = long.TryParse(stem.AsSpan(start, end - start), CultureInfo.InvariantCulture, out long number);
        return ($"{stem[..start]}/{stem[end..]}".ToUpperInvariant(), numbered ? number : -1);
    }
}
