using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>Consecutive positions of a segment that are coded together.</summary>
internal readonly record struct Group(int Start, int End)
{
    public int Count => End - Start;
}

/// <summary>
/// Encodes one object through one segment, as jobs. Decisions never look at the adaptive state of a chunk, so pictures are
/// coded as soon as their references are, and only the writing is serial.
/// </summary>
internal sealed class ObjectEncoder(EncoderSetup encoder, ObjectSetup setup, JobGraph jobs, Stack<EncoderPicture> spares)
{
    private readonly Dictionary<int, EncoderPicture> pictures = [];
    private readonly ChunkCoders[] coders = NewCoders(setup, encoder.Options.Observer);

    /// <summary>
    /// The first position of the packet that has not been written for this object; -1 while it is not in the packet.
    /// </summary>
    private int unwritten = -1;
    private double reportedBits;
    private Job? planned;

    public int Id => setup.Header.Id;

    public EncoderPicture? this[int position] => pictures.TryGetValue(position, out var picture) ? picture : null;

    private EncoderOptions Options => encoder.Options;

    public void Add(SourceObject source, int position)
    {
        var picture = spares.Count > 0
            ? spares.Pop().Renew(source, setup, position)
            : new EncoderPicture(source, setup, position);
        pictures[position] = picture;
        if (setup.PlaneCount > 0)
        {
            picture.Jobs.Prepare(jobs);
        }
    }

    /// <summary>Starts looking at a group whose frames have all arrived.</summary>
    public void Analyse(Group group)
    {
        foreach (var picture in In(group))
        {
            picture.IsReference = picture.IsKey || (Options.LowDelay && setup.Order.Span(picture.Position) > 1);
            foreach (int position in setup.Order.References(picture.Position, group.End))
            {
                if (this[position] is { } reference)
                {
                    picture.AddReference(reference);
                }
            }

            if (setup.PlaneCount > 0)
            {
                picture.Jobs.Analyse(jobs);
            }
        }
    }

    /// <summary>Starts coding a group. It may be called again with another quantiser, until the group is written.</summary>
    public void Encode(Group group, Lookahead ahead, float qp)
    {
        List<EncoderPicture> current = In(group), later = ahead.Group is { } next ? In(next) : [];
        var quality = new QualityPlan(setup, Options, qp + encoder.QpOffset(Id));
        var analyses = current.Concat(later).Select(picture => picture.Jobs.Analysed);
        planned = jobs.Add(() => quality.Weigh(current, later, ahead), [planned, .. analyses]);
        foreach (var picture in current)
        {
            picture.AddUser();
            foreach (var reference in picture.References)
            {
                reference.AddUser();
            }
        }

        foreach (var picture in current)
        {
            FindFilterNeighbours(picture);
            picture.Jobs.Code(jobs, quality, planned, encoder.Motion(Id));
        }
    }

    /// <summary>About how many bits a coded group takes, found without writing it.</summary>
    public Job Measure(Group group, Action<TrialCost> report)
    {
        var coded = In(group);
        return jobs.Add(
            () =>
            {
                var trial = NewCoders(setup, null);
                coded.ForEach(picture => picture.Syntax.Code(trial[setup.Order.TemporalLayer(picture.Position)]));
                report(new TrialCost(BitsWritten(trial), trial.Sum(layer => layer.ChunkCount)));
                Array.ForEach(trial, layer => layer.Dispose());
            },
            [.. coded.Select(picture => picture.Jobs.Coded)]);
    }

    /// <summary>Starts writing a coded group, once the last is written. The job reports the bits that it took.</summary>
    public Job Write(Group group, int packetStart, Action<double> report)
    {
        if (unwritten < 0 && pictures.Keys.Any(position => position < group.End))
        {
            unwritten = packetStart;
        }

        var lastWritten = new Job?[coders.Length];
        foreach (int position in unwritten < 0 ? [] : setup.Order.CodingOrder(unwritten, group.End))
        {
            int layer = setup.Order.TemporalLayer(position);
            lastWritten[layer] = this[position]?.Jobs.Write(jobs, coders[layer], lastWritten[layer])
                ?? WriteAbsence(position, group, coders[layer], lastWritten[layer]);
        }

        unwritten = unwritten < 0 ? -1 : group.End;
        return jobs.Add(
            () =>
            {
                double before = reportedBits;
                report((reportedBits = BitsWritten(coders)) - before);
            },
            [planned, .. lastWritten]);
    }

    /// <summary>Ends the packet, once all is written. Null if the object is not in it.</summary>
    public ObjectChunks? Flush()
    {
        if (unwritten < 0)
        {
            return null;
        }

        (unwritten, reportedBits) = (-1, 0);
        var chunks = new Dictionary<ChunkId, Chunk>();
        Array.ForEach(coders, layer => layer.Flush(chunks));
        return new ObjectChunks(setup.Header, setup.Stream.CodedTop, chunks);
    }

    /// <summary>Frees the pictures that nothing from a position on can refer to.</summary>
    public void Retire(int end)
    {
        foreach (var (position, picture) in pictures)
        {
            if (position < end)
            {
                picture.ReleaseSource();
            }

            if (setup.Order.LastUse(position) < end)
            {
                picture.Dispose();
                picture.Source.Recycle();
                spares.Push(picture);
                pictures.Remove(position);
            }
        }
    }

    public void EndSegment()
    {
        Retire(int.MaxValue);
        Array.ForEach(coders, layer => layer.Dispose());
        setup.Dispose();
    }

    private static ChunkCoders[] NewCoders(ObjectSetup setup, ISymbolObserver? observer)
    {
        var layers = new ChunkCoders[setup.Stream.TemporalLayers];
        for (int layer = 0; layer < layers.Length; layer++)
        {
            layers[layer] = new ChunkCoders(setup, layer, isWriting: true) { Observe = _ => observer };
        }

        return layers;
    }

    private static double BitsWritten(ChunkCoders[] layers) => layers.Sum(layer => layer.BitsWritten);

    private List<EncoderPicture> In(Group group)
    {
        var present = new List<EncoderPicture>(group.Count);
        foreach (int position in setup.Order.CodingOrder(group.Start, group.End))
        {
            if (this[position] is { } picture)
            {
                present.Add(picture);
            }
        }

        return present;
    }

    private Job WriteAbsence(int position, Group group, ChunkCoders chunks, Job? previous)
    {
        var (syntax, references) = (new PictureSyntax(setup, position), setup.Order.References(position, group.End));
        syntax.ReferTo(this[references[0]]?.Syntax, this[references[1]]?.Syntax);
        return jobs.Add(() => syntax.Code(chunks), previous);
    }

    /// <summary>The pictures that others lean on most are filtered over time, with the most neighbours.</summary>
    private void FindFilterNeighbours(EncoderPicture picture)
    {
        picture.Filter.Neighbours.Clear();
        int span = setup.Order.Span(picture.Position);
        int reach = setup.PlaneCount == 0 || setup.IsLossless || Options.LowDelay ? 0
            : Options.Preset == EncoderPreset.Fast ? (picture.IsKey ? 2 : 0)
            : picture.IsKey ? 3 : Math.Min(span / 4, 2);
        for (int at = picture.Position - reach; at <= picture.Position + reach; at++)
        {
            if (at != picture.Position && this[at] is { } neighbour)
            {
                picture.Filter.Neighbours.Add(neighbour);
            }
        }
    }
}
