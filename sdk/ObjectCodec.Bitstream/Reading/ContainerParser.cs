namespace ObjectCodec.Bitstream;

/// <summary>
/// Walks the parts of a stream, and finds its way back after damage. A method that returns false or null has met the end
/// (<see cref="Ended"/>), or needs more pushed bytes and can be called again.
/// </summary>
internal sealed class ContainerParser(ByteSource source, ReadOptions options)
{
    private readonly Resynchronizer _search = new(source);
    private TableSyntax? _tables;
    private bool _searching;
    private bool _lostPictures;
    private long _indexSize;
    private bool _endRead;

    public StreamHeader Header { get; private set; } = null!;

    /// <summary>Receives every optional part, the index too.</summary>
    public Action<OptionalPart>? OnPart { get; set; }

    public bool Ended { get; private set; }

    /// <summary>What the end marker says, once it has been read.</summary>
    public long? PictureCount { get; private set; }

    public long NextPicture => _tables!.NextPicture;

    public bool TryReadHeader()
    {
        if (_tables is not null)
        {
            return true;
        }

        var signature = Framing.Signature;
        bool signed = source.Fill(signature.Length);
        int magic = Math.Min(source.Buffered.Length, signature.Length - 1);
        if (!source.Buffered[..magic].SequenceEqual(signature[..magic]))
        {
            throw StreamErrors.Broken("magic", "This is not an ObjectCodec stream", 0);
        }

        if (signed && source.Buffered[magic] != Framing.Version)
        {
            throw StreamErrors.Unknown($"format version {source.Buffered[magic]}");
        }

        var frame = Frame.Peek(source);
        if (frame.State == FrameState.Cut && source.MayGrow)
        {
            return false;
        }

        if (source.Buffered.IsEmpty)
        {
            throw StreamErrors.Broken("end-marker", "The stream is empty", 0);
        }

        var coder = Open(frame);
        Header = HeaderSyntax.Read(coder);
        coder.Finish();
        CheckPixels(Header.Format.Width, Header.Format.Height);
        Close(frame);
        _tables = new TableSyntax(Header);
        return true;
    }

    /// <summary>Reads up to and including the next table. Its body must be read before the next call.</summary>
    public StoredPacket? ReadTable()
    {
        while (!Ended && (!_searching || Search()))
        {
            var frame = Frame.Peek(source);
            if (frame.State == FrameState.Cut && source.MayGrow && !(options.Conceal && _search.IsOvertaken()))
            {
                return null;
            }

            try
            {
                if (ReadPart(frame) is { } packet)
                {
                    return packet;
                }
            }
            catch (InvalidStreamException fault) when (options.Conceal)
            {
                options.Report(fault);
                Recover(frame);
            }
        }

        if (_endRead && source.Fill(1))
        {
            _endRead = false;
            options.Report(StreamErrors.Broken("end-last", "There are bytes after the end marker", source.Position));
        }

        return null;
    }

    /// <summary>Reads a packet's checks and the payloads of the wanted layers, without verifying them.</summary>
    public bool TryReadBody(StoredPacket packet, Func<StoredObject, ChunkId, bool>? wanted)
    {
        int checkBytes = 0;
        long payloadBytes = 0;
        foreach (var item in packet.Objects)
        {
            foreach (var chunk in item.Chunks)
            {
                checkBytes += Checksum.SizeFor(chunk.Size);
                payloadBytes += chunk.Size;
            }
        }

        bool lacks = source.Lacks(checkBytes + payloadBytes);
        if (wanted is not null && (!lacks || source.MayGrow))
        {
            DecoderLimits.Check(
                payloadBytes, options.Limits.MaxMemoryBytes, "bytes for a packet", nameof(DecoderLimits.MaxMemoryBytes));
        }

        if (!lacks && (wanted is null ? source.Skip(checkBytes + payloadBytes) : ReadChunks(packet, checkBytes, wanted)))
        {
            return true;
        }

        if (!source.MayGrow)
        {
            Ended = true;
            options.Report(StreamErrors.Broken("end-marker", "The stream is cut short inside a packet", packet.Offset));
        }

        return false;
    }

    /// <summary>Whether a payload that was read passes its check. If not, the fault is thrown or warned of.</summary>
    public bool Verify(StoredObject item, StoredChunk chunk)
    {
        if (options.IgnoreChecksums || Checksum.Of(chunk.Payload.Span) == chunk.Check)
        {
            return true;
        }

        string kind = chunk.Id.Kind switch { ChunkKind.Motion => "motion", ChunkKind.Shape => "shape", _ => "texture" };
        options.Report(
            StreamErrors.Broken("chunk-crc", $"A {kind} chunk is damaged", chunk.Offset, item.Header.Id, chunk.Id.Layer));
        return false;
    }

    /// <summary>Verifies every chunk of a packet, all of which must have been read.</summary>
    public void Verify(StoredPacket packet) => packet.Objects.ForEach(item => item.Chunks.ForEach(chunk => Verify(item, chunk)));

    /// <summary>Goes on from a segment elsewhere in a seekable source.</summary>
    public void JumpTo(long offset, long firstPicture)
    {
        source.Seek(offset);
        _tables!.Restart(firstPicture);
    }

    private bool ReadChunks(StoredPacket packet, int checkBytes, Func<StoredObject, ChunkId, bool> wanted)
    {
        if (source.Take(checkBytes) is not { } checks)
        {
            return false;
        }

        int at = 0;
        long unwanted = 0;
        foreach (var item in packet.Objects)
        {
            foreach (var chunk in item.Chunks)
            {
                chunk.Check = Checksum.Load(checks.AsSpan(at, Checksum.SizeFor(chunk.Size)));
                at += Checksum.SizeFor(chunk.Size);
                options.Observer?.Invoke("chunk_check", chunk.Check);
                chunk.Offset = source.Position + unwanted;
                if (!wanted(item, chunk.Id))
                {
                    unwanted += chunk.Size;
                }
                else if (source.Skip(unwanted) && source.TakePayload(chunk.Size) is { } payload)
                {
                    (chunk.Payload, unwanted) = (payload, 0);
                }
                else
                {
                    return false;
                }
            }
        }

        return source.Skip(unwanted);
    }

    private StoredPacket? ReadPart(Frame frame)
    {
        long offset = source.Position;
        var coder = Open(frame);
        StoredPacket? packet = null;
        if (frame.Type == Framing.End)
        {
            ReadEnd(coder);
        }
        else if (frame.Type is Framing.Segment or Framing.Continuation)
        {
            packet = ReadPacket(coder, frame.Type == Framing.Segment) with { Offset = offset };
        }
        else if (frame.Type >= Framing.FirstOptional)
        {
            OnPart?.Invoke(new OptionalPart(frame.Type, frame.Body(source.Buffered), offset));
        }
        else
        {
            throw StreamErrors.Unknown($"required part type {frame.Type}");
        }

        _indexSize = frame.Type == Framing.Index ? frame.Size : 0;
        Close(frame);
        return packet;
    }

    private StoredPacket ReadPacket(FieldCoder coder, bool startsSegment)
    {
        var packet = _tables!.Read(coder, startsSegment);
        coder.Finish();
        Follow(packet.FirstPicture, "picture-order", "A segment starts at picture");
        DecoderLimits.Check(packet.EndPicture, options.Limits.MaxFrames, "pictures", nameof(DecoderLimits.MaxFrames));
        DecoderLimits.Check(_tables.SegmentObjectCount, options.Limits.MaxObjects, "objects", nameof(DecoderLimits.MaxObjects));
        packet.Objects.ForEach(item => CheckPixels(item.Header.Width, item.Header.Height));
        _tables.Accept(packet);
        return packet;
    }

    private void ReadEnd(FieldCoder coder)
    {
        var end = default(EndMarker).Code(coder);
        coder.Finish();
        Follow(end.PictureCount, "total-pictures", "The end marker stands at picture");
        DecoderLimits.Check(end.PictureCount, options.Limits.MaxFrames, "pictures", nameof(DecoderLimits.MaxFrames));
        coder.Require(
            options.Conceal || end.IndexSize == _indexSize, "index-size", "The end marker misstates the size of the index");
        (Ended, _endRead, PictureCount) = (true, true, end.PictureCount);
    }

    /// <summary>Pictures can be missing from a damaged stream, but their numbers never go back.</summary>
    private void Follow(long picture, string rule, string what)
    {
        if (picture < NextPicture || (picture > NextPicture && !_lostPictures))
        {
            var fault = StreamErrors.Broken(rule, $"{what} {picture}, not {NextPicture}", source.Position);
            options.Report(picture > NextPicture ? fault : throw fault);
        }

        _lostPictures = false;
    }

    private void CheckPixels(int width, int height) =>
        DecoderLimits.Check(
            (long)width * height, options.Limits.MaxPixels, "pixels in a picture", nameof(DecoderLimits.MaxPixels));

    private FieldCoder Open(Frame frame)
    {
        long offset = source.Position;
        int position = _tables?.NextPosition ?? 0;
        if (options.IgnoreChecksums ? frame.State != FrameState.Whole : !frame.IsIntact(source.Buffered, position))
        {
            throw frame.Fault(offset);
        }

        if (options.Observer is { } observer)
        {
            frame.Describe(source.Buffered, observer);
        }

        return new FieldCoder(frame.Body(source.Buffered), offset, options.Observer);
    }

    private void Close(Frame frame)
    {
        options.Observer?.Invoke("part_check", frame.StoredCheck(source.Buffered));
        source.Skip(frame.Size);
    }

    private void Recover(Frame frame)
    {
        if (!_search.TrySkipOptional(frame, _tables!.NextPosition))
        {
            _tables.Restart(NextPicture);
            _searching = _lostPictures = true;
        }
    }

    private bool Search()
    {
        _searching = !_search.FindSegmentOrEnd();
        Ended = _searching && !source.MayGrow;
        return !_searching;
    }
}
