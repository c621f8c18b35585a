using System.Security.Cryptography;
using System.Text.Json;

namespace ObjectCodec.Benchmarks;

/// <summary>Runs the other codecs. Their results are kept in a folder, by clip, settings and FFmpeg's version.</summary>
internal sealed class PeerResults(DirectoryInfo cache)
{
    private const string JbigEncoder = "pbmtojbg";
    private const int JbigHeaderBytes = 20;

    private readonly string version = ExternalProgram.Ffmpeg.Text(["-version"]);
    private readonly bool hasJbig = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, JbigEncoder)));

    /// <summary>
    /// The whole picture if <paramref name="block"/> is 0; otherwise the objects' texture, kept in blocks of that size.
    /// </summary>
    public Curve Curve(TestClip clip, Peer peer, int block) => new(peer.Name, Remember<RatePoint[]>(
        clip,
        $"{peer.Settings} {peer.Container} {string.Join(',', peer.Levels)} {block}",
        () =>
        {
            string[] input = block == 0 ? ["-i", clip.Video] : clip.WriteObjectsOnly(block, peer == Peer.Vp9Alpha);
            string decoded = clip.Files["decoded.y4m"];
            return [.. peer.Levels.Select(level =>
                new RatePoint(peer.RoundTrip(input, level, clip.Files["peer"], decoded), clip.QualityOf(decoded)))];
        }));

    /// <summary>
    /// The smallest exact form of the masks: PNG, lossless x264, or a JBIG image per object if JBIG-KIT is installed.
    /// </summary>
    public (string Form, long Bytes) CheapestMask(TestClip clip) => Remember(clip, $"masks {hasJbig}", () =>
    {
        ExternalProgram.Ffmpeg.Run(
            ["-i", clip.MaskPattern!, "-threads", "1", "-c:v", "libx264", "-qp", "0", "-f", "h264", clip.Files["peer"]]);
        return new Dictionary<string, long>
        {
            ["PNG"] = new DirectoryInfo(clip.MaskFolder).GetFiles().Sum(file => file.Length),
            ["x264"] = new FileInfo(clip.Files["peer"]).Length,
            ["JBIG"] = hasJbig
                ? clip.Labels!.Sum(labels => labels.Distinct().Where(id => id != 0).Sum(id => JbigBytes(clip, labels, id)))
                : long.MaxValue,
        };
    }).Select(form => (form.Key, form.Value)).MinBy(form => form.Value);

    private static long JbigBytes(TestClip clip, byte[] labels, byte id)
    {
        int width = clip.Format.Width, stride = (width + 7) / 8;
        var bits = new byte[stride * clip.Format.Height];
        for (int at = 0; at < labels.Length; at++)
        {
            bits[(at / width * stride) + (at % width / 8)] |= (byte)(labels[at] == id ? 0x80 >> (at % width % 8) : 0);
        }

        File.WriteAllBytes(
            clip.Files["mask.pbm"], [.. System.Text.Encoding.ASCII.GetBytes($"P4\n{width} {clip.Format.Height}\n"), .. bits]);
        using var coded = new MemoryStream();
        new ExternalProgram(JbigEncoder).Run(["-q", clip.Files["mask.pbm"]], coded);
        return coded.Length - JbigHeaderBytes;
    }

    private T Remember<T>(TestClip clip, string what, Func<T> compute)
    {
        byte[] key = SHA256.HashData(System.Text.Encoding.UTF8.GetBytes($"{version} {clip.Fingerprint} {what}"));
        string path = Path.Combine(cache.FullName, $"{clip.Name}-{Convert.ToHexStringLower(key, 0, 8)}.json");
        if (!File.Exists(path))
        {
            cache.Create();
            File.WriteAllText(path + ".partial", JsonSerializer.Serialize(compute()));
            File.Move(path + ".partial", path, overwrite: true);
        }

        try
        {
            return JsonSerializer.Deserialize<T>(File.ReadAllText(path)) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InvalidInputException($"{path} is damaged; delete it to measure again.", error);
        }
    }
}
