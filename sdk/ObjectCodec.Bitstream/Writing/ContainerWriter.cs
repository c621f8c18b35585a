namespace ObjectCodec.Bitstream;

/// <summary>Writes a stream from front to back, never seeking. It does not own its output.</summary>
internal sealed class ContainerWriter
{
    private const int BatchSize = 1 << 16;
    private readonly Stream _output;
    private readonly StreamHeader _header;
    private readonly TableSyntax _tables;
    private readonly SyntaxOverride? _override;
    private readonly SegmentIndex _index = new();
    private MetadataLedger? _ledger;

    /// <summary>
    /// Writes the header and the metadata. An override makes invalid streams with correct checks, for testing decoders.
    /// </summary>
    public ContainerWriter(Stream output, StreamHeader header, SceneMetadata? metadata = null, SyntaxOverride? replace = null)
    {
        (_output, _header, _override, _tables) = (output, header, replace, new TableSyntax(header));
        var coder = new FieldCoder(0, replace);
        HeaderSyntax.Code(coder, header);
        WritePart(Framing.Header, coder.Finish());
        AddMetadata(metadata ?? SceneMetadata.Empty);
    }

    public long BytesWritten { get; private set; }

    /// <summary>Is told after each packet how many pictures have been written.</summary>
    public IProgress<long>? Progress { get; init; }

    /// <summary>
    /// Writes what the metadata says that no earlier metadata said, if anything. It applies from the next packet on.
    /// </summary>
    /// <param name="metadata">What to say.</param>
    /// <param name="packed">
    /// A part that says just this. It is copied if all is news, which keeps fields of later versions.
    /// </param>
    public void AddMetadata(SceneMetadata metadata, OptionalPart? packed = null)
    {
        var news = metadata.EntryCount == 0 ? metadata : (_ledger ??= new MetadataLedger()).Record(metadata);
        if (packed is not null && news.EntryCount == metadata.EntryCount)
        {
            Write(packed);
        }
        else if (news.EntryCount > 0)
        {
            Write(new OptionalPart(Framing.Metadata, MetadataMessage.Pack(news)));
        }
    }

    /// <summary>Writes a packet with all its layers, and flushes the output.</summary>
    public void Write(Packet packet)
    {
        var objects = new List<StoredObject>(packet.Objects.Count);
        foreach (var item in packet.Objects)
        {
            var chunks = new List<StoredChunk>();
            foreach (var (id, (payload, _)) in item.Chunks)
            {
                if (!payload.IsEmpty)
                {
                    chunks.Add(new StoredChunk(id, payload.Length) { Payload = payload, Check = Checksum.Of(payload.Span) });
                }
            }

            objects.Add(new StoredObject(item.Header, LayerSet.UpTo(_header.CodedTop), chunks));
        }

        Write(new StoredPacket(packet.FirstPicture, packet.Position, packet.PictureCount, objects));
    }

    public void Write(StoredPacket packet)
    {
        bool startsSegment = packet.Position == 0;
        if (packet.FirstPicture != _tables.NextPicture || (!startsSegment && packet.Position != _tables.NextPosition))
        {
            throw new ArgumentException($"The next packet must start at picture {_tables.NextPicture}.", nameof(packet));
        }

        if (packet.Objects.Count > _header.Level.MaxObjects && _override is null)
        {
            throw new UnsupportedException(
                $"There are {packet.Objects.Count} objects; at this size a segment can have {_header.Level.MaxObjects}.");
        }

        var coder = new FieldCoder(BytesWritten, _override);
        var ordered = _tables.Code(coder, startsSegment, packet).Objects;
        _tables.Accept(packet);
        if (startsSegment)
        {
            _index.AddSegment(packet.FirstPicture, BytesWritten);
        }

        using var batch = new MemoryStream();
        Framing.Write(batch, startsSegment ? Framing.Segment : Framing.Continuation, coder.Finish(), packet.Position);
        ordered.ForEach(item => item.Chunks.ForEach(chunk => Checksum.Store(batch, chunk.Check, chunk.Size)));
        ordered.ForEach(item => item.Chunks.ForEach(chunk => Append(batch, chunk.Payload.Span)));
        Emit(batch);
        _output.Flush();
        Progress?.Report(packet.EndPicture);
    }

    public void Write(OptionalPart part)
    {
        if (part.Type == Framing.Metadata)
        {
            _index.AddMetadata(BytesWritten);
        }

        WritePart(part.Type, part.Body);
    }

    /// <summary>Writes the seek index, if there is more than one segment to choose from, and the end marker.</summary>
    public void Finish()
    {
        long indexStart = BytesWritten;
        if (_index.Pictures.Count > 1)
        {
            WritePart(Framing.Index, _index.Pack());
        }

        var coder = new FieldCoder(BytesWritten, _override);
        new EndMarker(_tables.NextPicture, BytesWritten - indexStart).Code(coder);
        WritePart(Framing.End, coder.Finish());
        _output.Flush();
    }

    private void WritePart(int type, byte[] body)
    {
        using var batch = new MemoryStream();
        Framing.Write(batch, type, body);
        Emit(batch);
    }

    /// <summary>Gathers small chunks, so that an unbuffered output sees few writes.</summary>
    private void Append(MemoryStream batch, ReadOnlySpan<byte> payload)
    {
        if (batch.Length + payload.Length <= BatchSize)
        {
            batch.Write(payload);
            return;
        }

        Emit(batch);
        _output.Write(payload);
        BytesWritten += payload.Length;
    }

    private void Emit(MemoryStream batch)
    {
        batch.WriteTo(_output);
        BytesWritten += batch.Length;
        batch.SetLength(0);
    }
}
