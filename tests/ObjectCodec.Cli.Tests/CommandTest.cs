using System.Text.Json.Nodes;
using ObjectCodec.Media;

namespace ObjectCodec.Cli.Tests;

/// <summary>
/// Runs command lines in a folder that holds v.y4m and masks/: nine pictures in which object 1 moves and object 7 stands still.
/// In a command line, ~ stands for that folder.
/// </summary>
[SetCulture("")]
public abstract class CommandTest
{
    protected const int Count = 9;

    protected static VideoFormat Format { get; } = new(80, 64);

    protected string Folder { get; private set; } = "";

    protected string Output { get; private set; } = "";

    protected string Messages { get; private set; } = "";

    [SetUp]
    public void CreateClip()
    {
        Folder = Directory.CreateTempSubdirectory("commands").FullName;
        Save("v.y4m", Format,
            (number, plane, x, y) => 60 + (20 * plane) + (((x + number) * y) % 23) + (15 * LabelAt(number, x, y)));
        using var masks = MaskWriter.Create(At("masks"), Format.Width, Format.Height);
        var labels = new LabelMap(Format.Width, Format.Height);
        for (int number = 0; number < Count; number++)
        {
            Labels(number).CopyTo(labels.Ids);
            masks.Write(labels);
        }

        masks.Commit();
    }

    [TearDown]
    public void DeleteFolder() => Directory.Delete(Folder, recursive: true);

    protected static int LabelAt(int number, int x, int y) =>
        double.Hypot(x - 20 - number, y - 30) < 12 ? 1 : x is >= 56 and < 70 && y is >= 8 and < 20 ? 7 : 0;

    protected static ushort[] Labels(int number) =>
        [.. Enumerable.Range(0, Format.Width * Format.Height)
            .Select(at => (ushort)LabelAt(number, at % Format.Width, at / Format.Width))];

    protected string At(string name) => Path.Join(Folder, name);

    protected byte[] Bytes(string name) => File.ReadAllBytes(At(name));

    protected string[] Split(string line) => [.. line.Split(' ').Select(word => word.StartsWith('~') ? At(word[1..]) : word)];

    protected int Attempt(string line, bool isWatched = false)
    {
        using StringWriter output = new(), messages = new();
        int code = Program.Run(Split(line), new Terminal(output, messages, isWatched));
        (Output, Messages) = (output.ToString(), messages.ToString());
        return code;
    }

    protected void Run(string line) => Attempt(line).Should().Be(0, "{0} said {1}", line, Messages);

    protected JsonNode Json(string line)
    {
        Run($"{line} --json");
        return JsonNode.Parse(Output)!;
    }

    protected IEnumerable<int> IdsIn(string stream) =>
        Json($"info ~{stream}")["objects"]!.AsArray().Select(item => (int)item!["id"]!);

    protected void Save(string name, VideoFormat format, Func<int, int, int, int, int> sample, int count = Count)
    {
        using var writer = VideoWriter.Create(At(name), format);
        var picture = new Picture(format);
        for (int number = 0; number < count; number++)
        {
            for (int plane = 0; plane < format.PlaneCount; plane++)
            {
                var (x, y) = (0, 0);
                foreach (ref ushort value in picture.Plane(plane))
                {
                    value = (ushort)sample(number, plane, x, y);
                    (x, y) = x + 1 == format.PlaneWidth(plane) ? (0, y + 1) : (x + 1, y);
                }
            }

            writer.Write(picture);
        }

        writer.Commit();
    }

    protected List<Picture> Load(string name)
    {
        using var reader = VideoReader.Open(At(name));
        List<Picture> pictures = [];
        for (Picture picture; reader.Read(picture = new Picture(reader.Format));)
        {
            pictures.Add(picture);
        }

        return pictures;
    }

    protected void ShouldBeSame(string name, string expected) =>
        Bytes(name).SequenceEqual(Bytes(expected)).Should().BeTrue("{0} must equal {1}", name, expected);
}
