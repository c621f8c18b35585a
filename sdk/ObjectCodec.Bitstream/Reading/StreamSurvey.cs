namespace ObjectCodec.Bitstream;

/// <summary>Looks ahead in a seekable source, and leaves its position as it was.</summary>
internal sealed class StreamSurvey(ByteSource source, ReadOptions options)
{
    /// <summary>The end marker and its offset, or null if it is missing or damaged.</summary>
    public (EndMarker Marker, long Offset)? ReadEnd()
    {
        const int SizeFromEnd = 3;
        long resume = source.Position;
        try
        {
            source.Seek(source.Length - SizeFromEnd);
            long offset = source.Fill(1) ? source.Length - EndMarker.FrameSize - source.Buffered[0] : 0;
            return ReadPart(offset, Framing.End) is { } part
                ? (default(EndMarker).Code(new FieldCoder(part.Body, offset, null)), offset)
                : null;
        }
        catch (InvalidStreamException)
        {
            return null;
        }
        finally
        {
            source.Seek(resume);
        }
    }

    /// <summary>The part at an offset, or null if no intact part of that type lies there.</summary>
    public OptionalPart? ReadPart(long offset, int type)
    {
        if (offset <= 0 || offset >= source.Length)
        {
            return null;
        }

        long resume = source.Position;
        source.Seek(offset);
        var frame = Frame.Peek(source);
        var part = frame.Type == type && (options.IgnoreChecksums || frame.IsIntact(source.Buffered))
            ? new OptionalPart(type, frame.Body(source.Buffered), offset)
            : null;
        source.Seek(resume);
        return part;
    }

    /// <summary>The stream's index if it is sound, or else one made by walking the tables as far as a picture.</summary>
    public SegmentIndex IndexFor(long picture)
    {
        if (ReadEnd() is { Marker.IndexSize: > 0 } end && ReadPart(end.Offset - end.Marker.IndexSize, Framing.Index) is { } part)
        {
            try
            {
                var stored = SegmentIndex.Unpack(part, options.Limits);
                int at = stored.Pictures.FindLastIndex(first => first <= picture);
                if (at >= 0 && ReadPart(stored.Offsets[at], Framing.Segment) is { } segment
                    && new FieldCoder(segment.Body, segment.Offset, null).Unsigned("first_picture", 0) == stored.Pictures[at])
                {
                    return stored;
                }
            }
            catch (ObjectCodecException)
            {
                // The index only saves time: the walk finds the same segment.
            }
        }

        var index = new SegmentIndex();
        Walk(
            packet =>
            {
                if (packet.Position == 0)
                {
                    index.AddSegment(packet.FirstPicture, packet.Offset);
                }

                return packet.EndPicture <= picture;
            },
            found =>
            {
                if (found.Type == Framing.Metadata)
                {
                    index.AddMetadata(found.Offset);
                }
            });
        return index;
    }

    /// <summary>Shows every table to a visitor until it returns false. Returns whether the walk met no damage.</summary>
    public bool Walk(Func<StoredPacket, bool> visit, Action<OptionalPart>? onPart = null)
    {
        long resume = source.Position;
        bool sound = true;
        source.Seek(0);
        var quiet = options with { Conceal = true, Warning = _ => sound = false, Observer = null };
        var parser = new ContainerParser(source, quiet) { OnPart = onPart };
        parser.TryReadHeader();
        bool more = true;
        while (more && parser.ReadTable() is { } packet)
        {
            more = visit(packet) && parser.TryReadBody(packet, null);
        }

        source.Seek(resume);
        return sound;
    }
}
