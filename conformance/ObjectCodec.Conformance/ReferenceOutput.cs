using System.Diagnostics.CodeAnalysis;
using System.IO.Hashing;
using System.Security.Cryptography;

namespace ObjectCodec.Conformance;

/// <summary>What the SDK's decoder makes of a stream, in the layout of bitstream-spec/output.md.</summary>
internal static class ReferenceOutput
{
    private const int LabelBits = 16;

    public static IEnumerable<DecodedFrame> Frames(byte[] stream, string selection, DecoderOptions? options = null)
    {
        options = (options ?? new DecoderOptions { Threads = 1 }) with { Selection = SelectionText.Parse(selection) };
        using var decoder = new VideoDecoder(new MemoryStream(stream), options);
        foreach (var frame in decoder.ReadFrames())
        {
            yield return frame;
        }
    }

    /// <summary>The whole output of a case that has one.</summary>
    public static byte[] Bytes(ConformanceCase item, DecoderOptions? options = null) =>
        [.. Frames(Suite.Read(item.Stream), item.Selection, options).SelectMany(Raw)];

    public static byte[][] Planes(DecodedFrame frame) =>
        frame.Format.Layout == PixelLayout.None ? [Pack(frame.Labels.Ids, LabelBits)] : Planes(frame.Picture);

    /// <summary>The layout and hashes of an output, for the manifest.</summary>
    public static Output Describe(IEnumerable<DecodedFrame> frames)
    {
        var output = new Output();
        var whole = new List<byte>();
        foreach (var frame in frames)
        {
            if (output.Planes.Count == 0)
            {
                DescribeLayout(frame.Format, output);
            }

            byte[][] planes = Planes(frame);
            byte[] picture = [.. planes.SelectMany(plane => plane)];
            whole.AddRange(picture);
            output.Pictures.Add(new OutputPicture
            {
                Number = (uint)frame.Number,
                Crc = Crc32.HashToUInt32(picture),
                PlaneCrcs = { Crcs(planes) },
                Objects = { frame.ObjectIds.Select(frame.GetObject).Select(Describe) },
            });
        }

        (output.Sha256, output.Md5) = (Sha256([.. whole]), Md5([.. whole]));
        return output;
    }

    public static string Sha256(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    [SuppressMessage("Security", "CA5351", Justification = "Fluster names outputs by MD5; the runner compares SHA-256.")]
    public static string Md5(byte[] bytes) => Convert.ToHexStringLower(MD5.HashData(bytes));

    /// <summary>A frame by the way that the command line takes. The manifest's hashes come by way of its picture.</summary>
    private static byte[] Raw(DecodedFrame frame)
    {
        if (frame.Format.Layout == PixelLayout.None)
        {
            return Planes(frame)[0];
        }

        var bytes = new byte[frame.Format.RawBytes];
        frame.CopyTo(bytes);
        return bytes;
    }

    private static OutputObject Describe(ObjectPicture alone) => new()
    {
        Id = (uint)alone.Id,
        MaskCrc = Crc32.HashToUInt32(alone.Mask.Span),
        PlaneCrcs = { Crcs(alone.Picture is null ? [] : Planes(alone.Picture)) },
    };

    private static void DescribeLayout(VideoFormat format, Output output)
    {
        string[] names = format.Layout switch
        {
            PixelLayout.None => ["labels"],
            PixelLayout.Gray => ["Y", "alpha"],
            PixelLayout.Rgb => ["R", "G", "B", "alpha"],
            _ => ["Y", "Cb", "Cr", "alpha"],
        };
        output.BitDepth = (uint)(format.Layout == PixelLayout.None ? LabelBits : format.BitDepth);
        output.Planes.Add(names.Take(Math.Max(1, format.PlaneCount)).Select((name, plane) =>
            new OutputPlane { Name = name, Width = (uint)format.PlaneWidth(plane), Height = (uint)format.PlaneHeight(plane) }));
    }

    private static IEnumerable<uint> Crcs(byte[][] planes) => planes.Select(plane => Crc32.HashToUInt32(plane));

    private static byte[][] Planes(Picture picture) =>
        [.. Enumerable.Range(0, picture.Format.PlaneCount).Select(plane => Pack(picture.Plane(plane), picture.Format.BitDepth))];

    private static byte[] Pack(ReadOnlySpan<ushort> samples, int bitDepth)
    {
        int size = (bitDepth + 7) / 8;
        var bytes = new byte[size * samples.Length];
        for (int at = 0; at < bytes.Length; at++)
        {
            bytes[at] = (byte)(samples[at / size] >> (8 * (at % size)));
        }

        return bytes;
    }
}
