using ObjectCodec.Bitstream.Messages;

namespace ObjectCodec.Bitstream;

/// <summary>Where the segments lie, and the metadata that a reader would miss by jumping to one.</summary>
internal sealed class SegmentIndex
{
    private const ulong MaxValue = 1UL << 62;

    public List<long> Pictures { get; private init; } = [];

    public List<long> Offsets { get; private init; } = [];

    public List<long> MetadataOffsets { get; private init; } = [];

    public static SegmentIndex Unpack(OptionalPart part, DecoderLimits limits)
    {
        long spent = 0;
        var message = MessageBlock.Unpack(part, SeekIndex.Parser, limits, ref spent);
        if (message.PictureSteps.Count != message.OffsetSteps.Count)
        {
            throw MessageBlock.Malformed(part);
        }

        return new SegmentIndex
        {
            Pictures = Sums(message.PictureSteps),
            Offsets = Sums(message.OffsetSteps),
            MetadataOffsets = Sums(message.MetadataOffsetSteps),
        };

        List<long> Sums(IEnumerable<ulong> steps)
        {
            ulong sum = 0;
            return [.. steps.Select(step => step < MaxValue - sum ? (long)(sum += step) : throw MessageBlock.Malformed(part))];
        }
    }

    public void AddSegment(long firstPicture, long offset)
    {
        Pictures.Add(firstPicture);
        Offsets.Add(offset);
    }

    public void AddMetadata(long offset)
    {
        if (Offsets.Count > 0)
        {
            MetadataOffsets.Add(offset);
        }
    }

    public bool Matches(SegmentIndex other) => Pictures.SequenceEqual(other.Pictures)
        && Offsets.SequenceEqual(other.Offsets) && MetadataOffsets.SequenceEqual(other.MetadataOffsets);

    public byte[] Pack() => MessageBlock.Pack(new SeekIndex
    {
        PictureSteps = { Steps(Pictures) },
        OffsetSteps = { Steps(Offsets) },
        MetadataOffsetSteps = { Steps(MetadataOffsets) },
    });

    private static IEnumerable<ulong> Steps(List<long> values) =>
        values.Select((value, i) => (ulong)(value - (i == 0 ? 0 : values[i - 1])));
}
