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
internal sealed class ObjectEncoder(EncoderSetup encoder, ObjectSetup setup, JobGraph jobs)
{
    /// <summary>Pictures at least this far from their references are filtered with their neighbours this far each way.</summary>
    private const int FilteredSpan = 8;
    private const int FilterReach = 2;
    private const int KeyFilterReach = 3;

    private readonly Dictionary<int, EncoderPicture> pictures = [];
    private readonly ChunkCoders[] coders = NewCoders(setup, encoder.Options.Observer);
    private readonly Job?[] lastWritten = new Job?[setup.Stream.TemporalLayers];

    /// <summary>The first position of the packet that has not been written for this object; -1 while it is not in the packet.</summary>
    private int unwritten = -1;
    private Job? planned;

    public EncoderPicture? this[int position] => pictures.GetValueOrDefault(position);

    private EncoderOptions Options => encoder.Options;

    public void Add(SourceObject source, int position)
    {
        var picture = pictures[position] = new EncoderPicture(source, setup, position);
        if (setup.PlaneCount > 0)
        {
            picture.Prepared = jobs.Add(() => picture.Pyramid = new Pyramid(source, setup.Format.ColorPlaneCount));
        }
    }

    /// <summary>Starts looking at a group whose frames have all arrived.</summary>
    public void Analyse(Group group)
    {
        foreach (var picture in In(group))
        {
            var positions = setup.Order.References(picture.Position, group.End);
            picture.References = [.. positions.Select(position => this[position]).OfType<EncoderPicture>()];
            picture.IsReference = picture.IsKey || (Options.LowDelay && setup.Order.Span(picture.Position) > 1);
            Array.ForEach(picture.References, reference => reference.IsReference = true);
            if (setup.PlaneCount > 0)
            {
                picture.Analysed = jobs.Add(
                    () => picture.Analysis = new PictureAnalysis(picture),
                    [picture.Prepared, .. picture.References.Select(reference => reference.Prepared)]);
            }
        }
    }

    /// <summary>Starts coding a group. It may be called again with another quantiser, until the group is written.</summary>
    public void Encode(Group group, Lookahead ahead, float qp)
    {
        List<EncoderPicture> current = In(group), later = ahead.Group is { } next ? In(next) : [];
        var quality = new QualityPlan(setup, Options, qp + encoder.QpOffset(setup.Header.Id));
        var analyses = current.Concat(later).Select(picture => picture.Analysed);
        var ready = planned = jobs.Add(() => quality.Weigh(current, later, ahead), [planned, .. analyses]);
        foreach (var picture in current)
        {
            picture.AddUser();
            Array.ForEach(picture.References, reference => reference.AddUser());
        }

        foreach (var picture in current)
        {
            var coder = new PictureEncoder(picture, quality, Options, encoder.Motion(setup.Header.Id));
            var referencesCoded = picture.References.Select(reference => reference.Coded);
            picture.Coded = jobs.Add(() => Code(coder, picture), [ready, Denoise(picture, ready, quality), .. referencesCoded]);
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
                report(new TrialCost(trial.Sum(layer => layer.BitsWritten), trial.Sum(layer => layer.ChunkCount)));
            },
            [.. coded.Select(picture => picture.Coded)]);
    }

    /// <summary>Starts writing a coded group. The job reports the bits that it took.</summary>
    public Job Write(Group group, int packetStart, Action<double> report)
    {
        if (unwritten < 0 && pictures.Keys.Any(position => position < group.End))
        {
            unwritten = packetStart;
        }

        var bits = new double[coders.Length];
        foreach (int position in unwritten < 0 ? [] : setup.Order.CodingOrder(unwritten, group.End))
        {
            var picture = this[position];
            int layer = setup.Order.TemporalLayer(position);
            var syntax = picture?.Syntax ?? new PictureSyntax(setup, position);
            if (picture is null)
            {
                var positions = setup.Order.References(position, group.End);
                syntax.ReferTo(positions.Select(reference => this[reference]?.Syntax).OfType<PictureSyntax>());
            }

            lastWritten[layer] = jobs.Add(
                () =>
                {
                    double before = coders[layer].BitsWritten;
                    syntax.Code(coders[layer]);
                    syntax.ReleaseTexture();
                    syntax.ForgetReferences();
                    bits[layer] += coders[layer].BitsWritten - before;
                },
                lastWritten[layer],
                picture?.Coded);
        }

        unwritten = unwritten < 0 ? -1 : group.End;
        return jobs.Add(() => report(bits.Sum()), [planned, .. lastWritten]);
    }

    /// <summary>Ends the packet, once all is written. Null if the object is not in it.</summary>
    public ObjectChunks? Flush()
    {
        if (unwritten < 0)
        {
            return null;
        }

        unwritten = -1;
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
                pictures.Remove(position);
            }
        }

        if (end == int.MaxValue)
        {
            setup.Dispose();
        }
    }

    private static ChunkCoders[] NewCoders(ObjectSetup setup, ISymbolObserver? observer) =>
        [.. Enumerable.Range(0, setup.Stream.TemporalLayers)
            .Select(layer => new ChunkCoders(setup, layer, isWriting: true) { Observe = _ => observer })];

    private List<EncoderPicture> In(Group group) =>
        [.. setup.Order.CodingOrder(group.Start, group.End).Select(position => this[position]).OfType<EncoderPicture>()];

    /// <summary>Filters the pictures that others lean on most, once, however often they are coded.</summary>
    private Job? Denoise(EncoderPicture picture, Job ready, QualityPlan quality)
    {
        if (picture.Filtered is not null || setup.PlaneCount == 0 || setup.IsLossless || Options.LowDelay
            || Options.Preset == EncoderPreset.Fast || setup.Order.Span(picture.Position) < FilteredSpan)
        {
            return null;
        }

        int reach = picture.IsKey ? KeyFilterReach : FilterReach;
        var positions = Enumerable.Range(picture.Position - reach, (2 * reach) + 1).Where(at => at != picture.Position);
        EncoderPicture[] neighbours = [.. positions.Select(at => this[at]).OfType<EncoderPicture>()];
        return jobs.Add(
            () => picture.Filtered = TemporalFilter.Apply(picture, neighbours, quality.LeafStep, quality.MeanWeight(picture)),
            [ready, .. neighbours.Select(near => near.Prepared)]);
    }

    private void Code(PictureEncoder coder, EncoderPicture picture)
    {
        coder.Encode();
        foreach (var used in picture.References.Append(picture))
        {
            if (used.RemoveUser() && !used.IsKey && !Options.LowDelay)
            {
                used.Search?.Dispose();
                if (Options.OnReconstructed is null)
                {
                    used.Decoded.ReleaseSamples();
                }
            }
        }
    }
}
