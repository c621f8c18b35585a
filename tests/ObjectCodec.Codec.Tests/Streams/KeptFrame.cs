using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace ObjectCodec.Codec.Tests.Streams;

/// <summary>A copy of a decoded frame. Two are equal if their numbers, sizes, objects, labels and samples are.</summary>
internal sealed class KeptFrame
{
    public KeptFrame(DecodedFrame frame, bool withPicture = true)
    {
        (Number, ObjectIds, Labels) = (frame.Number, frame.ObjectIds, frame.Labels.Clone());
        Picture = withPicture && frame.Format.PlaneCount > 0 ? frame.Picture.Clone() : null;
        var planes = Enumerable.Range(0, Picture?.Format.PlaneCount ?? 0).Select(plane => Hash(Picture!.Plane(plane)));
        Content = $"{Labels.Width}x{Labels.Height} objects {string.Join(',', ObjectIds)} "
            + $"labels {Hash(Labels.Ids)} planes {string.Join(',', planes)}";
    }

    public long Number { get; }

    public IReadOnlyList<int> ObjectIds { get; }

    public LabelMap Labels { get; }

    public Picture? Picture { get; }

    /// <summary>All but the number.</summary>
    public string Content { get; }

    public static List<KeptFrame> Decode(byte[] stream, Selection selection) =>
        Decode(stream, new DecoderOptions { Selection = selection });

    public static List<KeptFrame> Decode(byte[] stream, DecoderOptions? options = null)
    {
        using var decoder = new VideoDecoder(new MemoryStream(stream), options);
        return [.. decoder.ReadFrames().Select(frame => new KeptFrame(frame, options?.MasksOnly != true))];
    }

    public override bool Equals(object? obj) => obj is KeptFrame other && (Number, Content) == (other.Number, other.Content);

    public override int GetHashCode() => HashCode.Combine(Number, Content);

    public override string ToString() => $"frame {Number}: {Content}";

    private static string Hash(Span<ushort> values) => $"{Crc32.HashToUInt32(MemoryMarshal.AsBytes(values)):x8}";
}
