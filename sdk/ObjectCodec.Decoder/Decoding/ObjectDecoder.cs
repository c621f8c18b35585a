using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Decoding;

/// <summary>
/// Decodes one object through one segment. Parsing is serial within a temporal layer, because its chunks are; pictures are
/// reconstructed as soon as their references are.
/// </summary>
internal sealed class ObjectDecoder : IDisposable
{
    private readonly SegmentContext segment;
    private readonly ObjectSetup setup;
    private readonly LayerParser[] parsers;
    private readonly Queue<(int Position, int PacketEnd, ObjectChunks? Part)> pending = [];
    private readonly List<PictureSlot> slots = [];
    private int topTemporal;

    /// <summary>Every position before this one is decoded.</summary>
    private int finished;

    public ObjectDecoder(SegmentContext segment, ObjectChunks first)
    {
        this.segment = segment;
        setup = new ObjectSetup(segment.Stream, first.Header);
        topTemporal = first.Top.Temporal;
        parsers = new LayerParser[topTemporal + 1];
        for (int layer = 0; layer < parsers.Length; layer++)
        {
            parsers[layer] = new LayerParser(segment, setup, layer);
        }
    }

    /// <summary>Takes the object's part of the next packet, or null if it has none.</summary>
    public void Begin(ObjectChunks? part, int start, int end)
    {
        foreach (var lost in part?.Damaged ?? [])
        {
            // Without its motion, shape or base texture, a picture is worse than the last good one.
            if (lost.Layer is { Spatial: 0, Quality: 0 })
            {
                topTemporal = Math.Min(topTemporal, lost.Layer.Temporal - 1);
            }
        }

        foreach (int position in setup.Order.CodingOrder(start, end))
        {
            if (setup.Order.TemporalLayer(position) <= topTemporal)
            {
                pending.Enqueue((position, end, part));
                if (part is not null)
                {
                    parsers[setup.Order.TemporalLayer(position)].Prepare(part.Top);
                }
            }
        }
    }

    /// <summary>Starts all that a position needs, and enough after it to keep the other threads busy.</summary>
    public void Schedule(int position, CancellationToken cancellation)
    {
        int wanted = position + segment.Lookahead;
        while (pending.TryPeek(out var item) && item.Position - setup.Order.Span(item.Position) < wanted)
        {
            cancellation.ThrowIfCancellationRequested();
            pending.Dequeue();
            Start(item.Position, item.PacketEnd, item.Part);

            // After a seek, what lies before the target is let go of on the way, to bound memory. Pictures that are only
            // started ahead have no part in that, or the order of faults would depend on the number of threads.
            int earliest = item.Position - setup.Order.Span(item.Position) + 1;
            if (earliest <= position)
            {
                Retire(earliest - (2 * setup.Order.GroupSize));
            }
        }
    }

    /// <summary>Works until the pictures up to a position are decoded. If it is cancelled, it can be called again.</summary>
    public void Await(int position, CancellationToken cancellation)
    {
        for (int at = finished; at <= position; at++)
        {
            if (SlotAt(at)?.Done is { } job)
            {
                segment.Finish(job, cancellation);
            }
        }
    }

    /// <summary>The latest good picture up to a position, for the caller to release; null if it had that one already.</summary>
    public PictureSlot? Advance(int position)
    {
        PictureSlot? latest = null;
        for (; finished <= position; finished++)
        {
            if (SlotAt(finished) is { } slot && Finish(slot) && IsNeeded(finished))
            {
                latest = slot;
            }
        }

        latest?.Retain();
        Retire(position + 1);
        return latest;
    }

    /// <summary>Waits for the pictures that were started, and frees them.</summary>
    public void Dispose()
    {
        Advance(slots.Count == 0 ? 0 : slots.Max(slot => slot.Position))?.Release();
        slots.ForEach(slot => slot.Release());
        Array.ForEach(parsers, parser => parser.Dispose());
        setup.Dispose();
    }

    /// <summary>Whether a picture can be shown or referred to by one that is.</summary>
    private bool IsNeeded(int position) => setup.Order.IsKey(position) || setup.Order.LastUse(position) >= segment.FirstWanted;

    /// <summary>Finishes the pictures before a position, and frees those that no later one refers to.</summary>
    private void Retire(int end)
    {
        for (; finished < end; finished++)
        {
            if (SlotAt(finished) is { } slot)
            {
                Finish(slot);
            }
        }

        for (int index = slots.Count - 1; index >= 0; index--)
        {
            if (setup.Order.LastUse(slots[index].Position) < end)
            {
                slots[index].Release();
                slots.RemoveAt(index);
            }
        }
    }

    /// <summary>Waits for a picture and counts it, which must happen once. False if it is damaged.</summary>
    private bool Finish(PictureSlot slot)
    {
        bool isGood = slot.Done is null || segment.Finish(slot.Done);
        segment.Count(slot);
        return isGood;
    }

    private PictureSlot? SlotAt(int position)
    {
        foreach (var slot in slots)
        {
            if (slot.Position == position)
            {
                return slot;
            }
        }

        return null;
    }

    private void Start(int position, int packetEnd, ObjectChunks? part)
    {
        var (order, slot) = (setup.Order, PictureSlot.Take(segment, setup, position));
        slots.Add(slot);
        if (part is not null)
        {
            var references = order.References(position, packetEnd);
            bool withSamples = !segment.Options.MasksOnly && setup.PlaneCount > 0 && IsNeeded(position);
            int frameStep = 1 << (order.TemporalLayers - parsers.Length);
            slot.Picture.IsReference = order.IsKey(position) || order.Span(position) > frameStep;
            var parser = parsers[order.TemporalLayer(position)];
            slot.Start(segment.Jobs, parser, part, SlotAt(references[0]), SlotAt(references[1]), withSamples);
        }
    }
}
