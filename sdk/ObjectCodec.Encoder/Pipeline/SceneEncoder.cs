using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>What is known of the frames after a group.</summary>
/// <param name="Group">The next group of the segment, if there is one and it has arrived.</param>
/// <param name="GroupsBeyond">How many more groups the segment may have after that.</param>
internal readonly record struct Lookahead(Group? Group, int GroupsBeyond);

/// <summary>
/// Gathers frames into groups and segments and moves them through the objects' encoders. A group is coded once the next has
/// arrived. Nothing looks across a segment's end, so segments can be encoded apart.
/// </summary>
internal sealed class SceneEncoder(Stream output, EncoderSetup setup) : IDisposable
{
    /// <summary>
    /// A packet ends with the first group that takes it past this, so that long lossless segments fit in memory.
    /// </summary>
    private const double PacketBits = 8 * (64 << 20);

    private readonly JobGraph jobs = new(setup.Options.Threads);
    private readonly IDisposable pools = Pools.Hold();
    private readonly Stack<EncoderPicture> sparePictures = [];
    private readonly Dictionary<int, ObjectEncoder> byId = [];

    /// <summary>The segment's objects, by rising id.</summary>
    private readonly List<ObjectEncoder> objects = [];
    private readonly FrameRing frames = new(setup.Format, hasTexture: true);
    private readonly RateControl? rate = setup.Options.Bitrate is { } bitrate ? new RateControl(bitrate, setup) : null;
    private (Group Group, Job Written, double[] Bits)? started;
    private SceneMetadata metadata = setup.Options.Metadata;
    private ContainerWriter? writer;
    private StreamHeader? header;
    private Group? waiting;
    private long segmentStart;
    private int arrived;
    private int grouped;
    private int packetStart;
    private double packetBits;
    private double squaredError;
    private long area;

    private EncoderOptions Options => setup.Options;

    private long BytesSoFar => writer!.BytesWritten + (long)(packetBits / 8);

    public void Add(List<SourceObject> sources, bool hasShapes, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Open(hasShapes);
        if (hasShapes && !header!.Tools.HasFlag(CodingTools.Shape))
        {
            throw new InvalidOperationException("The first frame came without labels, so no later frame can have any.");
        }

        if (arrived == Options.KeyInterval)
        {
            EndSegment(endsStream: false, cancellation);
        }

        foreach (var source in sources)
        {
            (byId.TryGetValue(source.Id, out var encoder) ? encoder : AddObject(source.Id)).Add(source, arrived);
        }

        arrived++;
        if (Options.LowDelay)
        {
            Start(Close(), default, framesLeft: null, cancellation);
            Drain(cancellation);
            Flush(arrived);
        }
        else if (arrived > 1 && ((arrived - 1) & ((1 << setup.GroupSizeLog2) - 1)) == 0 && arrived < Options.KeyInterval)
        {
            var group = Close();
            if (waiting is { } earlier)
            {
                int groupsBeyond = (Options.KeyInterval - arrived) >> setup.GroupSizeLog2;
                Start(earlier, new Lookahead(group, groupsBeyond), framesLeft: null, cancellation);
            }

            waiting = group;
        }
    }

    public void AddMetadata(SceneMetadata more)
    {
        metadata = SceneMetadata.Union([metadata, more]);
        writer?.AddMetadata(more);
    }

    public EncoderProgress Finish(CancellationToken cancellation)
    {
        Open(hasShapes: false);
        EndSegment(endsStream: true, cancellation);
        writer!.Finish();
        return Report(segmentStart);
    }

    public void Dispose()
    {
        jobs.Dispose();
        pools.Dispose();
    }

    private void Open(bool hasShapes)
    {
        header ??= setup.Header(hasShapes);
        writer ??= new ContainerWriter(output, header, metadata);
    }

    private ObjectEncoder AddObject(int id)
    {
        DecoderLimits.Check(objects.Count + 1, header!.Level.MaxObjects, "objects in a segment", "its level");
        var own = new ObjectSetup(header, setup.Object(id, header.Tools.HasFlag(CodingTools.Shape)));
        var encoder = byId[id] = new ObjectEncoder(setup, own, jobs, sparePictures);
        objects.Insert(objects.FindLastIndex(other => other.Id < id) + 1, encoder);
        return encoder;
    }

    private Group Close()
    {
        var group = new Group(grouped, arrived);
        grouped = arrived;
        foreach (var encoder in objects)
        {
            encoder.Analyse(group);
        }

        return group;
    }

    private void EndSegment(bool endsStream, CancellationToken cancellation)
    {
        Group? last = grouped < arrived ? Close() : null;
        if (waiting is { } earlier)
        {
            Start(earlier, new Lookahead(last, 0), endsStream ? arrived - earlier.Start : null, cancellation);
        }

        if (last is { } group)
        {
            Start(group, default, endsStream ? group.Count : null, cancellation);
        }

        Drain(cancellation);
        Flush(arrived);
        foreach (var encoder in objects)
        {
            encoder.EndSegment();
        }

        objects.Clear();
        byId.Clear();
        segmentStart += arrived;
        (arrived, grouped, packetStart, waiting) = (0, 0, 0, null);
    }

    private void Start(Group group, Lookahead ahead, int? framesLeft, CancellationToken cancellation)
    {
        if (rate is null)
        {
            Encode(group, ahead, Options.Qp);
        }
        else
        {
            Drain(cancellation);
            rate.Settle(group, framesLeft, BytesSoFar * 8, qp => Try(group, ahead, qp, cancellation));
        }

        Drain(cancellation);
        if (packetBits > PacketBits)
        {
            Flush(group.Start);
        }

        var bits = new double[objects.Count];
        Job[] written = [.. objects.Select((encoder, index) => encoder.Write(group, packetStart, count => bits[index] = count))];
        started = (group, jobs.Add(() => { }, written), bits);
    }

    private void Encode(Group group, Lookahead ahead, float qp)
    {
        foreach (var encoder in objects)
        {
            encoder.Encode(group, ahead, qp);
        }
    }

    private TrialCost Try(Group group, Lookahead ahead, float qp, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Encode(group, ahead, qp);
        var costs = new TrialCost[objects.Count];
        Job[] measured = [.. objects.Select((encoder, index) => encoder.Measure(group, cost => costs[index] = cost))];
        jobs.Wait(jobs.Add(() => { }, measured), cancellation);
        return new TrialCost(costs.Sum(cost => cost.Bits), costs.Sum(cost => cost.Chunks));
    }

    /// <summary>Waits for the group that is being written, and hands out its frames.</summary>
    private void Drain(CancellationToken cancellation)
    {
        if (started is var (group, written, bits))
        {
            started = null;
            jobs.Wait(written, cancellation);
            packetBits += bits.Sum();
            for (int position = group.Start; position < group.End; position++)
            {
                Show(position);
            }

            foreach (var encoder in objects)
            {
                encoder.Retire(group.End);
            }

            Report(segmentStart + group.End);
        }
    }

    private void Show(int position)
    {
        var frame = frames.Begin(segmentStart + position);
        foreach (var encoder in objects)
        {
            if (encoder[position] is { } picture)
            {
                (squaredError, area) = (squaredError + picture.SquaredError, area + picture.Area);
                frames.Add(picture.Decoded);
            }
        }

        Options.OnReconstructed?.Invoke(frame);
        frames.Expire();
    }

    private void Flush(int end)
    {
        if (end > packetStart)
        {
            var chunks = objects.Select(encoder => encoder.Flush()).OfType<ObjectChunks>();
            writer!.Write(new Packet(segmentStart + packetStart, packetStart, end - packetStart, [.. chunks]));
            (packetStart, packetBits) = (end, 0);
        }
    }

    private EncoderProgress Report(long frames)
    {
        double peak = ((1 << setup.Format.BitDepth) - 1) << (Samples.Bits - setup.Format.BitDepth);
        double psnr = squaredError == 0 ? double.PositiveInfinity : 10 * Math.Log10(peak * peak * area / squaredError);
        var progress = new EncoderProgress(frames, BytesSoFar, psnr);
        Options.Progress?.Report(progress);
        return progress;
    }
}
