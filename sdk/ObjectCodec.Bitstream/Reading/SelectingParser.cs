namespace ObjectCodec.Bitstream;

/// <summary>
/// Follows a selection through a stream, for decoding and extraction alike: it checks that what is asked for exists, and
/// keeps to the segments of a frame range.
/// </summary>
internal sealed class SelectingParser
{
    private readonly ByteSource _source;
    private readonly ReadOptions _options;
    private readonly MetadataCollector _metadata;
    private readonly FrameRange _frames;
    private readonly HashSet<int> _seenIds = [];

    /// <summary>The packets of the current segment, while it is not known whether the segment reaches the range.</summary>
    private readonly Queue<StoredPacket> _held = new();
    private long _heldSince;
    private StoredPacket? _table;
    private ResolvedSelection? _unconfirmed;
    private ResolvedSelection? _replacement;
    private SceneMetadata? _allMetadata;
    private bool _inRange;
    private bool _stopped;

    public SelectingParser(ByteSource source, ReadOptions options)
    {
        (_source, _options, _metadata) = (source, options, new MetadataCollector(options.Limits));
        _frames = options.Selection.Frames ?? new FrameRange(0);
        Parser = new ContainerParser(source, options) { OnPart = TakePart };
    }

    public ContainerParser Parser { get; }

    public SceneMetadata Metadata => _metadata.Metadata;

    /// <summary>The selection of the current segment; null until the stream is open.</summary>
    public ResolvedSelection? Selection { get; private set; }

    /// <summary>The stream's first packet. With <see cref="WholeSegments"/> its checks are read, whatever the range.</summary>
    public StoredPacket? First { get; private set; }

    /// <summary>Receives the optional parts that are met, and all metadata up to the last packet read.</summary>
    public Action<OptionalPart>? OnPart { get; init; }

    /// <summary>Whether to go on to the end of the segment that the range ends in.</summary>
    public bool WholeSegments { get; init; }

    /// <summary>Whether to pass over the segments outside the range, instead of returning them.</summary>
    public bool KeepsToRange { get; init; } = true;

    /// <summary>Whether the frame range is over, so that the rest of the input is of no use.</summary>
    public bool IsPastRange => _stopped;

    public bool Ended => _stopped || (Parser.Ended && _table is null && (_held.Count == 0 || !_inRange));

    /// <summary>Reads the header, the leading metadata and the first table.</summary>
    public bool TryOpen()
    {
        if (Selection is not null)
        {
            return true;
        }

        if (!Parser.TryReadHeader() || ((_table ??= Parser.ReadTable()) is null && !Parser.Ended))
        {
            return false;
        }

        First = _table;
        Selection = Resolve(_options.Selection);
        if (Selection.MentionsObjects && !_source.CanSeek)
        {
            _unconfirmed = Selection;
        }

        if (KeepsToRange && _frames.Start > 0 && _source.CanSeek && _table is not null)
        {
            SeekToRange();
        }

        return true;
    }

    /// <summary>Changes objects and layers from the next segment on.</summary>
    public void Replace(Selection selection) => (_replacement, _unconfirmed) = (Resolve(selection), null);

    /// <summary>The next packet, with the wanted payloads read but not verified.</summary>
    public StoredPacket? Read(Func<StoredObject, ChunkId, bool> wanted)
    {
        while (TryOpen() && !_stopped && !(_inRange && _held.Count > 0))
        {
            if ((_table ??= Parser.ReadTable()) is not { } packet)
            {
                return Parser.Ended ? Finish() : null;
            }

            packet.Objects.ForEach(item => _seenIds.Add(item.Header.Id));
            if (KeepsToRange && packet.FirstPicture >= _frames.End && (packet.Position == 0 || !WholeSegments))
            {
                return Stop();
            }

            if (packet.Position == 0)
            {
                _held.Clear();
                (_heldSince, Selection, _replacement) = (packet.Offset, _replacement ?? Selection, null);
            }

            if (Parser.TryReadBody(packet, wanted))
            {
                _held.Enqueue(packet);
                _inRange |= !KeepsToRange || packet.EndPicture > _frames.Start;
                long heldBytes = _inRange ? 0 : _source.Position - _heldSince;
                DecoderLimits.Check(
                    heldBytes, _options.Limits.MaxMemoryBytes, "bytes for a segment", nameof(DecoderLimits.MaxMemoryBytes));
            }
            else if (!Parser.Ended)
            {
                return null;
            }

            _table = null;
        }

        return _inRange && _held.TryDequeue(out var next) ? next : null;
    }

    private ResolvedSelection Resolve(Selection selection)
    {
        var names = selection.HasNames && _source.CanSeek ? _allMetadata ??= SurveyMetadata() : Metadata;
        var resolved = new ResolvedSelection(selection, Parser.Header, names);
        if (resolved.MentionsObjects && _source.CanSeek && !resolved.IsFoundIn(_seenIds))
        {
            bool sound = SurveyIds(until: () => resolved.IsFoundIn(_seenIds));

            // In a damaged stream the object may be in what is lost, and the damage is what must be reported.
            if (sound)
            {
                resolved.RequireFoundIn(_seenIds);
            }
        }

        resolved.RequireNames(_source.CanSeek
            ? "The stream is damaged or cut short, so that name may be lost; an id can still be selected."
            : "This input cannot seek, so names that are stored further on are not known; select by id, or read from a file.");
        return resolved;
    }

    /// <summary>An object may be named after its first packet, and a later object may share an earlier one's name.</summary>
    private SceneMetadata SurveyMetadata()
    {
        var all = new MetadataCollector(_options.Limits);
        SurveyIds(until: () => false, part => all.Add(part));
        return all.Metadata;
    }

    /// <summary>Notes the objects of every table from the start. Returns whether it met no damage.</summary>
    private bool SurveyIds(Func<bool> until, Action<OptionalPart>? onPart = null) => new StreamSurvey(_source, _options).Walk(
        packet =>
        {
            packet.Objects.ForEach(item => _seenIds.Add(item.Header.Id));
            return !until();
        },
        onPart);

    private void SeekToRange()
    {
        var survey = new StreamSurvey(_source, _options);
        var index = survey.IndexFor(_frames.Start);
        int at = index.Pictures.FindLastIndex(first => first <= _frames.Start);
        if (at < 0 || index.Offsets[at] <= _table!.Offset)
        {
            return;
        }

        foreach (long offset in index.MetadataOffsets.Where(offset => offset > _table.Offset && offset < index.Offsets[at]))
        {
            try
            {
                TakePart(survey.ReadPart(offset, Framing.Metadata)
                    ?? throw StreamErrors.Broken("part-crc", "The metadata is damaged", offset));
            }
            catch (InvalidStreamException fault) when (_options.Conceal)
            {
                _options.Report(fault);
            }
        }

        if (WholeSegments)
        {
            Parser.TryReadBody(_table, (_, _) => false);
        }

        Parser.JumpTo(index.Offsets[at], index.Pictures[at]);
        _table = null;
    }

    private void TakePart(OptionalPart part)
    {
        _metadata.Add(part);
        OnPart?.Invoke(part);
    }

    /// <summary>Past the range, only an object that has not been seen is worth reading on for.</summary>
    private StoredPacket? Stop()
    {
        Parser.OnPart = null;
        while (_unconfirmed?.IsFoundIn(_seenIds) == false && !_source.MayGrow
            && _table is not null && Parser.TryReadBody(_table, null))
        {
            _table = Parser.ReadTable();
            _table?.Objects.ForEach(item => _seenIds.Add(item.Header.Id));
        }

        _stopped = true;
        return Parser.Ended ? Finish() : null;
    }

    private StoredPacket? Finish()
    {
        if (Parser.PictureCount is { } count)
        {
            _unconfirmed?.RequireFoundIn(_seenIds);
            if (_options.Selection.Frames is not null && _frames.Start >= count)
            {
                throw new InvalidInputException(
                    $"There is no picture {_frames.Start}. The stream has {count} pictures, counted from 0.");
            }
        }

        return null;
    }
}
