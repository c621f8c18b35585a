using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace ObjectCodec.Benchmarks;

/// <summary>A clip, with or without masks, in the files that the codecs are given.</summary>
internal sealed class TestClip
{
    public TestClip(string video, string? masks, int frames, ScratchFolder files)
    {
        (Name, Files) = (Footage.Name(video), files);
        Footage.Convert(video, frames, null, Video);
        Pictures = [.. Footage.Read(Video)];
        Labels = masks is null ? null : Masks.Load(masks, Pictures);
        MaskPattern = Labels is null ? null : Masks.Save(Labels, Format, MaskFolder);

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes<int>([Format.Width, Format.Height, Pictures.Count]));
        Pictures.ForEach(
            picture => Array.ForEach([0, 1, 2], plane => hash.AppendData(MemoryMarshal.AsBytes(picture.Plane(plane)))));
        Labels?.ForEach(hash.AppendData);
        Fingerprint = Convert.ToHexString(hash.GetHashAndReset());
    }

    public string Name { get; }

    public ScratchFolder Files { get; }

    public string Video => Files["source.y4m"];

    public string MaskFolder => Files["masks"];

    public string? MaskPattern { get; }

    public List<Picture> Pictures { get; }

    public List<byte[]>? Labels { get; }

    public VideoFormat Format => Pictures[0].Format;

    /// <summary>Changes whenever a sample or a label does.</summary>
    public string Fingerprint { get; }

    public double QualityOf(string y4m) => Quality.Of(Pictures, Footage.Read(y4m), Labels);

    /// <summary>
    /// Writes what a rectangular codec is given for objects, and returns FFmpeg's options to read it: the source in every block
    /// that touches an object and the objects' mean colour elsewhere, with the mask as alpha if that is wanted.
    /// </summary>
    public string[] WriteObjectsOnly(int block, bool withAlpha)
    {
        var kept = Labels!.ConvertAll(labels => TouchedBlocks(labels, block));
        byte[] flat = [.. Enumerable.Range(0, 3).Select(plane => (byte)Pictures.Zip(kept, (p, k) => Samples(p, plane, k))
            .SelectMany(samples => samples).Where(sample => sample.Kept).Average(sample => sample.Value))];
        using var file = File.Create(Files["objects.yuv"]);
        foreach (var (picture, keep, labels) in Pictures.Zip(kept, Labels))
        {
            for (int plane = 0; plane < 3; plane++)
            {
                file.Write([.. Samples(picture, plane, keep).Select(sample => sample.Kept ? sample.Value : flat[plane])]);
            }

            file.Write(withAlpha ? Array.ConvertAll(labels, label => label == 0 ? byte.MinValue : byte.MaxValue) : []);
        }

        string layout = withAlpha ? "yuva420p" : "yuv420p";
        return ["-f", "rawvideo", "-pix_fmt", layout, "-s", $"{Format.Width}x{Format.Height}", "-i", file.Name];
    }

    private bool[] TouchedBlocks(byte[] labels, int block)
    {
        var (width, height) = (Format.Width, Format.Height);
        var kept = new bool[labels.Length];
        for (int at = 0; at < labels.Length; at++)
        {
            if (labels[at] != 0 && !kept[at])
            {
                int left = at % width / block * block, top = at / width / block * block;
                for (int y = top; y < Math.Min(height, top + block); y++)
                {
                    kept.AsSpan((y * width) + left, Math.Min(block, width - left)).Fill(true);
                }
            }
        }

        return kept;
    }

    /// <summary>A plane's samples, each kept if any of its luma pixels is.</summary>
    private IEnumerable<(byte Value, bool Kept)> Samples(Picture picture, int plane, bool[] kept)
    {
        int shift = plane == 0 ? 0 : 1, width = Format.Width;
        for (int y = 0, i = 0; y < Format.Height; y += 1 << shift)
        {
            for (int x = 0; x < width; x += 1 << shift)
            {
                int at = (y * width) + x, right = x + 1 < width ? shift : 0, below = y + 1 < Format.Height ? shift * width : 0;
                yield return ((byte)picture.Plane(plane)[i++],
                    kept[at] || kept[at + right] || kept[at + below] || kept[at + below + right]);
            }
        }
    }
}
