using System.Text;

namespace ObjectCodec.Media.Tests;

/// <summary>Gives each test a folder of its own, and ways to fill and read it.</summary>
public abstract class MediaTest
{
    protected string Folder { get; private set; } = "";

    protected List<string> Warnings { get; } = [];

    [SetUp]
    public void CreateFolder()
    {
        Folder = Directory.CreateTempSubdirectory("media").FullName;
        Warnings.Clear();
    }

    [TearDown]
    public void DeleteFolder() => Directory.Delete(Folder, recursive: true);

    protected static Picture Noise(VideoFormat format, int seed = 1)
    {
        var (picture, random) = (new Picture(format), new Random(seed));
        for (int plane = 0; plane < format.PlaneCount; plane++)
        {
            foreach (ref ushort sample in picture.Plane(plane))
            {
                sample = (ushort)random.Next(1 << format.BitDepth);
            }
        }

        return picture;
    }

    protected static Picture Flat(VideoFormat format, params int[] values)
    {
        var picture = new Picture(format);
        for (int plane = 0; plane < values.Length; plane++)
        {
            picture.Plane(plane).Fill((ushort)values[plane]);
        }

        return picture;
    }

    protected static ushort[] SamplesOf(params IEnumerable<Picture> pictures) =>
        [.. pictures.SelectMany(
            picture => Enumerable.Range(0, picture.Format.PlaneCount).SelectMany(plane => picture.Plane(plane).ToArray()))];

    protected static List<Picture> ReadAll(VideoReader reader)
    {
        using (reader)
        {
            List<Picture> pictures = [];
            for (Picture picture; reader.Read(picture = new Picture(reader.Format));)
            {
                pictures.Add(picture);
            }

            return pictures;
        }
    }

    protected static List<ushort[]> ReadAll(MaskReader reader)
    {
        List<ushort[]> maps = [];
        for (var labels = new LabelMap(reader.Width, reader.Height); reader.Read(labels);)
        {
            maps.Add(labels.Ids.ToArray());
        }

        return maps;
    }

    /// <summary>Upright stripes, four pixels wide and six high.</summary>
    protected static LabelMap Stripes(params int[] ids)
    {
        var labels = new LabelMap(4 * ids.Length, 6);
        for (int at = 0; at < labels.Ids.Length; at++)
        {
            labels.Ids[at] = (ushort)ids[at % labels.Width / 4];
        }

        return labels;
    }

    protected string At(string name) => Path.Join(Folder, name);

    protected string Save(string name, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
        File.WriteAllBytes(At(name), content);
        return At(name);
    }

    protected string Save(string name, string content) => Save(name, Encoding.Latin1.GetBytes(content));

    protected string Save(string name, params Picture[] pictures)
    {
        using var writer = VideoWriter.Create(At(name), pictures[0].Format, new VideoWriterOptions { OnWarning = Warnings.Add });
        Array.ForEach(pictures, writer.Write);
        writer.Commit();
        return At(name);
    }

    protected string Save(string name, LabelMap labels, int bitDepth = 8, byte[]? palette = null)
    {
        using var content = new MemoryStream();
        IndexedPng.Encode(content, labels, bitDepth, palette);
        return Save(name, content.ToArray());
    }

    protected List<Picture> Load(string name, VideoReaderOptions? options = null) =>
        ReadAll(VideoReader.Open(At(name), (options ?? new VideoReaderOptions()) with { OnWarning = Warnings.Add }));

    protected MaskReader OpenMasks(string name, MaskReaderOptions? options = null) =>
        MaskReader.Open(At(name), (options ?? new MaskReaderOptions()) with { OnWarning = Warnings.Add });

    protected void SaveMasks(string name, SceneMetadata metadata, MaskFileKind kind, params LabelMap[] maps)
    {
        using var writer =
            MaskWriter.Create(At(name), maps[0].Width, maps[0].Height, metadata, new MaskWriterOptions { Kind = kind });
        Array.ForEach(maps, writer.Write);
        writer.Commit();
    }
}
