namespace ObjectCodec.Bitstream;

/// <summary>The tables of a stream's packets, in order. It remembers the current segment's objects.</summary>
internal sealed class TableSyntax(StreamHeader stream)
{
    private const int SizeOrder = 4;
    private readonly List<StoredObject> _known = [];
    private readonly HashSet<int> _knownIds = [];

    /// <summary>The number of the picture after the last packet.</summary>
    public long NextPicture { get; private set; }

    /// <summary>That picture's position if it continues the segment; 0 before the first packet.</summary>
    public int NextPosition { get; private set; }

    public int SegmentObjectCount => _known.Count;

    public StoredPacket Read(FieldCoder coder, bool startsSegment) =>
        Code(coder, startsSegment, new StoredPacket(0, 0, 1, []));

    public StoredPacket Code(FieldCoder coder, bool startsSegment, StoredPacket given)
    {
        coder.Require(startsSegment || NextPosition > 0, "segment-first", "A packet continues no segment");
        long first = startsSegment ? coder.Unsigned("first_picture", given.FirstPicture) : NextPicture;
        int position = startsSegment ? 0 : NextPosition;
        long count = coder.Unsigned("picture_count_minus_1", given.PictureCount - 1, startsSegment ? 5 : 0) + 1;
        coder.Require(position + count <= StreamHeader.MaxSegmentPictures, "segment-length", "A segment has over 1024 pictures");
        if (startsSegment)
        {
            _known.Clear();
            _knownIds.Clear();
        }

        var packet =
            new StoredPacket(first, position, (int)count, []) { Provenance = CodeProvenance(coder, startsSegment, given) };
        var toWrite = new Dictionary<int, StoredObject>();
        given.Objects.ForEach(item => toWrite.Add(item.Header.Id, item));
        foreach (var known in _known)
        {
            if (coder.Flag("object_present_flag", toWrite.TryGetValue(known.Header.Id, out var item)))
            {
                coder.Require(
                    item is null || (item.Header == known.Header && item.Held == known.Held),
                    "object-once",
                    "An object changes within a segment");
                packet.Objects.Add(known with { Chunks = [] });
            }
        }

        CodeNewObjects(coder, packet, given.Objects.FindAll(item => !_knownIds.Contains(item.Header.Id)));
        packet.Objects.Sort((a, b) => a.Header.Id - b.Header.Id);
        coder.Require(
            packet.Provenance is not { } source || source.ObjectCount >= packet.Objects.Count,
            "source-objects",
            "A packet lists more objects than its source");
        int temporalLayers = TemporalLayersIn(packet);
        foreach (var item in packet.Objects)
        {
            coder.ObjectId = item.Header.Id;
            CodeChunks(coder, item, temporalLayers, toWrite.GetValueOrDefault(item.Header.Id)?.Chunks);
        }

        return packet;
    }

    /// <summary>Moves on past a packet that was coded and found in order.</summary>
    public void Accept(StoredPacket packet) =>
        (NextPicture, NextPosition) = (packet.EndPicture, packet.Position + packet.PictureCount);

    /// <summary>Leaves the current segment, so that only a new one can follow.</summary>
    public void Restart(long nextPicture) => (NextPicture, NextPosition) = (nextPicture, 0);

    private static Provenance? CodeProvenance(FieldCoder coder, bool startsSegment, StoredPacket packet)
    {
        if (!coder.Flag("partial_flag", packet.Provenance is not null))
        {
            return null;
        }

        var given = packet.Provenance.GetValueOrDefault();
        uint fingerprint = (uint)coder.Bits("fingerprint", startsSegment ? 32 : 16, (int)given.Fingerprint);
        long objects = coder.Unsigned("source_object_count", given.ObjectCount);
        coder.Require(objects <= StreamHeader.MaxObjectId + 1, "source-objects", "A packet's source has too many objects");
        return new Provenance(fingerprint, (int)objects, coder.Flag("enhancement_flag", given.IsEnhancement));
    }

    private void CodeNewObjects(FieldCoder coder, StoredPacket packet, List<StoredObject> given)
    {
        long count = coder.Unsigned("new_object_count", given.Count);
        coder.Require(
            _known.Count + count <= stream.Level.MaxObjects, "level-objects", "A segment has more objects than its level allows");
        long id = -1;
        for (int i = 0; i < count; i++)
        {
            var item = i < given.Count ? given[i] : null;
            coder.ObjectId = null;
            id += coder.Unsigned("object_id_gap", item is null ? 0 : item.Header.Id - id - 1) + 1;
            coder.Require(id <= StreamHeader.MaxObjectId, "object-id", "An object's id is above 65535");
            coder.ObjectId = (int)id;
            coder.Require(_knownIds.Add((int)id), "object-once", "An object is introduced twice in a segment");
            var header = ObjectSyntax.CodeHeader(coder, stream, (int)id, item?.Header);
            coder.Require(
                packet.Provenance is not null || stream.ReducedTop is null,
                "whole-packet",
                "A whole packet holds layers that the header does not keep");
            var held = packet.Provenance is null
                ? LayerSet.UpTo(stream.CodedTop)
                : ObjectSyntax.CodeHeld(coder, stream, item?.Held ?? default);
            _known.Add(new StoredObject(header, held, []));
            packet.Objects.Add(new StoredObject(header, held, []));
        }

        coder.ObjectId = null;
    }

    /// <summary>A bit for each temporal layer that has a picture in the packet. The others cost nothing.</summary>
    private int TemporalLayersIn(StoredPacket packet)
    {
        int layers = 0;
        for (int i = 0; i < Math.Min(packet.PictureCount, 1 << stream.TemporalLayers); i++)
        {
            layers |= 1 << stream.TemporalLayerAt(packet.Position + i);
        }

        return layers;
    }

    /// <summary>Fills an object's list in stream order. A writer's chunks may be given in any order.</summary>
    private void CodeChunks(FieldCoder coder, StoredObject item, int temporalLayers, List<StoredChunk>? given)
    {
        for (int temporal = 0; temporal < stream.TemporalLayers; temporal++)
        {
            if ((temporalLayers & (1 << temporal)) == 0)
            {
                continue;
            }

            CodeChunk(new ChunkId(ChunkKind.Motion, new Layer(0, temporal, 0)));
            if ((item.Header.Tools & (CodingTools.Shape | CodingTools.Alpha)) != 0)
            {
                CodeChunk(new ChunkId(ChunkKind.Shape, new Layer(0, temporal, 0)));
            }

            for (int spatial = 0; spatial < stream.SpatialLayers && stream.Format.Layout != PixelLayout.None; spatial++)
            {
                for (int quality = 0; quality < stream.QualityLayers; quality++)
                {
                    CodeChunk(new ChunkId(ChunkKind.Texture, new Layer(spatial, temporal, quality)));
                }
            }
        }

        if (!coder.MayBreakRules && given?.Find(chunk => !item.Chunks.Contains(chunk)) is { } stray)
        {
            throw new ArgumentException($"Object {item.Header.Id} cannot have {stray.Id} in this packet.", nameof(given));
        }

        void CodeChunk(ChunkId id)
        {
            var chunk = Find(given, id);
            if (item.Held.Contains(id.Layer) && coder.Flag("chunk_flag", chunk is not null))
            {
                long size = coder.Unsigned("chunk_size_minus_1", chunk is null ? 0 : chunk.Size - 1, SizeOrder) + 1;
                coder.Require(size <= Framing.MaxChunkSize, "chunk-size", "A chunk is larger than 1 GiB");
                item.Chunks.Add(chunk ?? new StoredChunk(id, (int)size));
            }
        }
    }

    private static StoredChunk? Find(List<StoredChunk>? chunks, ChunkId id)
    {
        for (int i = 0; i < chunks?.Count; i++)
        {
            if (chunks[i].Id == id)
            {
                return chunks[i];
            }
        }

        return null;
    }
}
