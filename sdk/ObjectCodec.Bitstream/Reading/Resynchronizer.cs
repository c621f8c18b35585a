namespace ObjectCodec.Bitstream;

/// <summary>Finds where a damaged stream can be read again, in time linear in the bytes that it passes.</summary>
internal sealed class Resynchronizer(ByteSource source)
{
    private const int WorkPerByte = 16;
    private const int ReadAhead = 4096;

    /// <summary>How large a segment part may be and still overtake a part that is waiting for bytes.</summary>
    private const int MaxOvertakingSize = 1 << 12;
    private long _work;
    private long _lookedTo;

    /// <summary>The bytes that false starts may still make us check.</summary>
    private long Budget => (2L * Framing.MaxBodySize) + (WorkPerByte * source.Position) - _work;

    /// <summary>
    /// Passes a damaged part if it is optional and an intact one follows it, so that no picture is lost. Otherwise passes its
    /// first byte only, since its size cannot be trusted.
    /// </summary>
    public bool TrySkipOptional(Frame frame, int position)
    {
        bool skips = Spend(frame) is { State: FrameState.Whole, Type: >= Framing.FirstOptional }
            && Spend(Frame.Peek(source, frame.Size, Budget)).IsIntact(source.Buffered[frame.Size..], position);
        source.Skip(skips ? frame.Size : 1);
        return skips;
    }

    /// <summary>Moves to the next intact segment part or end marker; false if the bytes run out first.</summary>
    public bool FindSegmentOrEnd()
    {
        while (source.Fill(1, ReadAhead))
        {
            int next = source.Buffered.IndexOfAny((byte)Framing.Segment, (byte)Framing.End);
            source.Skip(next < 0 ? source.Buffered.Length : next);
            if (next < 0)
            {
                continue;
            }

            bool isEnd = source.Buffered[0] == Framing.End;
            var frame = Frame.Peek(source, 0, isEnd ? EndMarker.MaxBodySize : Budget);
            if (frame.State == FrameState.Cut && source.MayGrow && !IsOvertaken())
            {
                return false;
            }

            if (Spend(frame).IsIntact(source.Buffered) && (!isEnd || source.Buffered[frame.Covered - 1] == frame.BodySize))
            {
                return true;
            }

            source.Skip(1);
        }

        return false;
    }

    /// <summary>
    /// Whether an intact segment part has been pushed inside the part that is still arriving. Then that part's size is damaged,
    /// and waiting for the rest would stall a live receiver.
    /// </summary>
    public bool IsOvertaken()
    {
        _lookedTo = Math.Max(_lookedTo, source.Position + 1);
        for (; _lookedTo - source.Position < source.Buffered.Length; _lookedTo++)
        {
            int ahead = (int)(_lookedTo - source.Position);
            if (source.Buffered[ahead] == Framing.Segment)
            {
                var frame = Frame.Peek(source, ahead, Math.Min(MaxOvertakingSize, Budget));
                if (frame.State == FrameState.Cut || Spend(frame).IsIntact(source.Buffered[ahead..]))
                {
                    return frame.State == FrameState.Whole;
                }
            }
        }

        return false;
    }

    private Frame Spend(Frame frame)
    {
        _work += frame.BodySize;
        return frame;
    }
}
