namespace ObjectCodec.Bitstream;

/// <summary>Copies what a selection chooses, or all that it leaves out.</summary>
internal sealed class Extractor
{
    private readonly Stream _output;
    private readonly ByteSource _source;
    private readonly SelectingParser _packets;
    private readonly FrameRange _frames;
    private readonly bool _enhancement;
    private readonly IProgress<long>? _progress;
    private readonly Queue<OptionalPart> _parts = new();
    private ContainerWriter? _writer;
    private long _firstPicture;

    public Extractor(Stream input, Stream output, Selection selection, ExtractOptions options)
    {
        (_output, _enhancement, _progress) = (output, options.Enhancement, options.Progress);
        _frames = selection.Frames ?? new FrameRange(0);
        var reading = new ReadOptions { Selection = selection, Limits = DecoderLimits.ForCopying };
        _source = new ByteSource(input);
        _packets = new SelectingParser(_source, reading)
        {
            WholeSegments = true,
            KeepsToRange = !_enhancement,
            OnPart = _parts.Enqueue,
        };
    }

    private StreamHeader Header => _packets.Parser.Header;

    /// <summary>Returns the number of bytes written.</summary>
    public long Run(CancellationToken cancellation)
    {
        // An enhancement keeps the segments outside the range whole, and a segment shows only late whether it reaches the range.
        var undecided = new List<StoredPacket>();
        bool allChunks = _enhancement && _frames != new FrameRange(0);
        while (_packets.Read((item, id) => allChunks || Kept(item, inRange: true).Contains(id.Layer)) is { } packet)
        {
            cancellation.ThrowIfCancellationRequested();
            if (packet.Position == 0)
            {
                Write(undecided, inRange: false);
            }

            undecided.Add(packet);
            if (!_enhancement || packet.EndPicture > _frames.Start)
            {
                Write(undecided, inRange: packet.FirstPicture - packet.Position < _frames.End);
            }
        }

        _writer ??= Start(null);
        CopyParts(long.MaxValue, _ => true);
        _writer.Finish();
        return _writer.BytesWritten;
    }

    private LayerSet Kept(StoredObject item, bool inRange)
    {
        var chosen = inRange && _packets.Selection!.CeilingOf(item.Header.Id) is { } top ? LayerSet.UpTo(top) : default;
        return _enhancement ? item.Held.Except(chosen) : item.Held.Intersect(chosen);
    }

    private void Write(List<StoredPacket> packets, bool inRange)
    {
        foreach (var packet in packets)
        {
            var objects = new List<StoredObject>();
            bool reduced = false;
            foreach (var item in packet.Objects)
            {
                var kept = Kept(item, inRange);
                reduced |= kept != item.Held;
                if (!kept.IsEmpty)
                {
                    objects.Add(new StoredObject(item.Header, kept, item.Chunks.FindAll(chunk => kept.Contains(chunk.Id.Layer))));
                }
            }

            var piece = packet with { Objects = objects };
            _packets.Parser.Verify(piece);
            var source = Pieces.SourceOf(packet);
            piece = Pieces.Mark(piece, source with { IsEnhancement = source.IsEnhancement || (_enhancement && reduced) }, Header);
            if (_writer is null)
            {
                _writer = Start(packet);

                // An unknown part goes with the packet before it, or with the stream if there is none.
                CopyParts(packet.Offset, part => part.Type == Framing.Metadata || part.Offset < _packets.First!.Offset);
            }

            CopyParts(packet.Offset, _ => true);
            _writer.Write(piece with { FirstPicture = packet.FirstPicture - _firstPicture });
            _source.Recycle(packet.Objects.SelectMany(item => item.Chunks).Select(chunk => chunk.Payload));
        }

        packets.Clear();
    }

    private ContainerWriter Start(StoredPacket? first)
    {
        var header = _enhancement ? Header : Header.WithKeptTop(_packets.Selection!.OutputTop);
        _firstPicture = first?.FirstPicture ?? 0;
        if (_firstPicture > 0)
        {
            header = header with
            {
                SourcePicture = Header.SourcePicture + _firstPicture,
                SourceFingerprint = Header.SourcePicture > 0
                    ? Header.SourceFingerprint
                    : Pieces.SourceOf(_packets.First!).Fingerprint,
            };
        }

        return new ContainerWriter(_output, header) { Progress = _progress };
    }

    private void CopyParts(long before, Predicate<OptionalPart> keep)
    {
        while (_parts.TryPeek(out var part) && part.Offset < before)
        {
            if (_parts.Dequeue().Type != Framing.Index && keep(part))
            {
                _writer!.Write(part);
            }
        }
    }
}
