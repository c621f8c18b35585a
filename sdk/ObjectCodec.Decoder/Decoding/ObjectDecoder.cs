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
    private readonly Job?[] lastParsed;
    private readonly Queue<(int Position, int PacketEnd, ObjectChunks? Part)> pending = [];
    private readonly Dictionary<int, PictureSlot> slots = [];
    private int topTemporal;

    /// <summary>Every position before this one is decoded.</summary>
    private int finished;

    public ObjectDecoder(SegmentContext segment, ObjectChunks first)
    {
        this.segment = segment;
        setup = new ObjectSetup(segment.Stream, first.Header);
        topTemporal = first.Top.Temporal;
        parsers = [.. Enumerable.Range(0, topTemporal + 1).Select(layer => new LayerParser(segment, setup, layer))];
        lastParsed = new Job?[parsers.Length];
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

            // After a seek, what lies before the target is let go of on the way, to bound memory.
            Retire(Math.Min(position, item.Position - setup.Order.Span(item.Position) + 1) - (2 * setup.Order.GroupSize));
        }
    }

    /// <summary>Works until the pictures up to a position are decoded. If it is cancelled, it can be called again.</summary>
    public void Await(int position, CancellationToken cancellation)
    {
        for (int at = finished; at <= position; at++)
        {
            if (slots.GetValueOrDefault(at)?.Done is { } job)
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
            if (slots.TryGetValue(finished, out var slot) && (slot.Done is null || segment.Finish(slot.Done)) && IsNeeded(finished))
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
        Advance(slots.Count == 0 ? 0 : slots.Keys.Max())?.Release();
        foreach (var slot in slots.Values)
        {
            slot.Release();
        }

        setup.Dispose();
    }

    /// <summary>Whether a picture can be shown or referred to by one that is.</summary>
    private bool IsNeeded(int position) => setup.Order.IsKey(position) || setup.Order.LastUse(position) >= segment.FirstWanted;

    /// <summary>Finishes the pictures before a position, and frees those that no later one refers to.</summary>
    private void Retire(int end)
    {
        Await(end - 1, CancellationToken.None);
        finished = Math.Max(finished, end);
        foreach (var (position, slot) in slots)
        {
            if (setup.Order.LastUse(position) < end)
            {
                slot.Release();
                slots.Remove(position);
            }
        }
    }

    private void Start(int position, int packetEnd, ObjectChunks? part)
    {
        var syntax = new PictureSyntax(setup, position);
        var slot = slots[position] = new PictureSlot(new DecodedObject(syntax, segment.Reduction));
        if (part is null)
        {
            return;
        }

        PictureSlot[] references =
            [.. setup.Order.References(position, packetEnd).Select(slots.GetValueOrDefault).OfType<PictureSlot>()];
        PictureSlot? first = references.ElementAtOrDefault(0), second = references.ElementAtOrDefault(1);
        int layer = setup.Order.TemporalLayer(position);
        bool reconstruct = !segment.Options.MasksOnly && setup.PlaneCount > 0 && IsNeeded(position);
        slot.Done = slot.Parsed = lastParsed[layer] = segment.Jobs.Add(Parse, lastParsed[layer], first?.Parsed, second?.Parsed);
        if (reconstruct)
        {
            slot.Done = segment.Jobs.Add(Reconstruct, slot.Parsed, first?.Done, second?.Done);
        }

        void Parse()
        {
            syntax.ReferTo(references.Select(reference => reference.Picture.Syntax));
            parsers[layer].Parse(syntax, part);
            syntax.ForgetReferences();
            if (!reconstruct)
            {
                syntax.ReleaseTexture();
            }
        }

        void Reconstruct()
        {
            if (syntax.IsPresent)
            {
                slot.Picture.Predict(
                    [.. references.Select(reference => reference.Picture).Where(picture => picture.Syntax.IsPresent)]);
                slot.Picture.Finish();
                syntax.ReleaseTexture();
            }
        }
    }
}
