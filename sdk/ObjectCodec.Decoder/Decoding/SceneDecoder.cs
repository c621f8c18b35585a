using System.Runtime.ExceptionServices;
using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Decoding;

/// <summary>Turns packets into frames: it keeps a decoder per object, and shows each object's latest picture.</summary>
internal sealed class SceneDecoder(ContainerReader reader, DecoderOptions options) : IDisposable
{
    private readonly JobGraph jobs = new(options.OnSyntaxElement is null ? options.Threads : 1);
    private readonly IDisposable pools = Pools.Hold();
    private readonly WorkBudget budget = new(options.Limits);
    private readonly FrameRange range = options.Selection.Frames ?? new FrameRange(0);
    private readonly Dictionary<int, ObjectDecoder> objects = [];
    private readonly Dictionary<int, PictureSlot> shown = [];
    private readonly Stack<PictureSlot> spareSlots = [];
    private ExceptionDispatchInfo? failure;
    private SegmentContext? segment;
    private FrameRing? frames;
    private Layer frameTop;
    private Packet? arrived;
    private long decodableEnd;
    private long next;
    private long delivered;
    private bool disposed;

    public VideoFormat Format => OutputFormat(reader.Header, reader.OutputTop);

    public long? FrameCount => reader.PictureCount is { } count
        ? Math.Max(0, RoundUp(Math.Min(count, range.End), FrameStep) - RoundUp(range.Start, FrameStep)) / FrameStep
        : null;

    private int FrameStep => 1 << (reader.Header.TemporalLayers - 1 - (segment?.Top ?? reader.OutputTop).Temporal);

    /// <summary>The next frame, or null if the stream has ended or more bytes are needed.</summary>
    public DecodedFrame? Next(CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        frames?.Expire();
        failure?.Throw();
        try
        {
            return Decode(cancellation);
        }
        catch (Exception error) when ((error as OperationCanceledException)?.CancellationToken != cancellation)
        {
            // Contexts and references are now out of step with the stream, so going on could give wrong pictures.
            failure = ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }

    public void Dispose()
    {
        if (!disposed)
        {
            disposed = true;
            frames?.Expire();
            jobs.Dispose();
            pools.Dispose();
        }
    }

    private static long RoundUp(long number, int step) => (number + step - 1) & -step;

    private static VideoFormat OutputFormat(StreamHeader header, Layer top)
    {
        int reduction = header.SpatialLayers - 1 - top.Spatial;
        var (count, seconds) = header.Format.FrameRate;
        for (int layer = top.Temporal; layer < header.TemporalLayers - 1; layer++)
        {
            (count, seconds) = count % 2 == 0 || seconds > int.MaxValue / 2
                ? (Math.Max(1, count / 2), seconds) : (count, 2 * seconds);
        }

        return header.Format with
        {
            Width = Dimensions.Reduce(header.Format.Width, reduction),
            Height = Dimensions.Reduce(header.Format.Height, reduction),
            FrameRate = new Rational(count, seconds),
        };
    }

    private DecodedFrame? Decode(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            long number = reader.IsOpen ? RoundUp(Math.Max(next, range.Start), FrameStep) : 0;
            if (number < Math.Min(decodableEnd, range.End))
            {
                ShowPictures(number, cancellation);
                return Deliver(number);
            }

            // Pictures that damage has lost lie between packets, or between the last packet and the end.
            arrived ??= reader.Read();
            long lostEnd = arrived?.FirstPicture ?? (reader.Ended && options.Conceal ? reader.PictureCount ?? 0 : 0);
            if (number < Math.Min(lostEnd, range.End) && options.Conceal)
            {
                budget.StreamBytes = reader.CreditedBytes;
                budget.SpendOnObjects(shown.Count, 1);
                return Deliver(number);
            }

            if (arrived is null)
            {
                return null;
            }

            Begin(arrived);
            arrived = null;
        }
    }

    private void Begin(Packet packet)
    {
        budget.StreamBytes = reader.CreditedBytes;
        if (packet.Position == 0 || segment is null)
        {
            foreach (var decoder in objects.Values)
            {
                decoder.Dispose();
            }

            objects.Clear();
            var previous = segment;
            budget.StartSegment();
            long first = packet.FirstPicture - packet.Position;
            segment = new SegmentContext(reader.Header, reader.OutputTop, first, range.Start, jobs, budget, options)
            {
                SpareSlots = spareSlots,
            };
            next = Math.Max(next, packet.FirstPicture);
            if (previous is not null && previous.Reduction != segment.Reduction)
            {
                Hide(_ => true);
            }
        }

        var parts = packet.Objects.ToDictionary(part => part.Header.Id);
        foreach (var part in packet.Objects)
        {
            if (!objects.ContainsKey(part.Header.Id))
            {
                objects.Add(part.Header.Id, new ObjectDecoder(segment, part));
            }
        }

        // This much of the work is known ahead, so a stream that asks too much is refused before any of it is done.
        long pictures = Math.Clamp(range.End - packet.FirstPicture, 1, packet.PictureCount);
        budget.SpendOnObjects(objects.Count, RoundUp(pictures, FrameStep) / FrameStep);
        foreach (var (id, decoder) in objects)
        {
            decoder.Begin(parts.GetValueOrDefault(id), packet.Position, packet.Position + packet.PictureCount);
        }

        Hide(id => !objects.ContainsKey(id));
        decodableEnd = packet.FirstPicture + packet.PictureCount;
    }

    private void Hide(Func<int, bool> chosen)
    {
        foreach (var (id, slot) in shown)
        {
            if (chosen(id))
            {
                slot.Release();
                shown.Remove(id);
            }
        }
    }

    private void ShowPictures(long number, CancellationToken cancellation)
    {
        int position = (int)(number - segment!.FirstPicture);
        foreach (var decoder in objects.Values)
        {
            decoder.Schedule(position, cancellation);
        }

        foreach (var (id, decoder) in objects)
        {
            decoder.Await(position, cancellation);
            if (decoder.Advance(position) is { } slot)
            {
                shown.GetValueOrDefault(id)?.Release();
                shown[id] = slot;
            }
        }
    }

    private DecodedFrame Deliver(long number)
    {
        var top = segment?.Top ?? reader.OutputTop;
        if (frames is null || top != frameTop)
        {
            (frames, frameTop) = (new FrameRing(OutputFormat(reader.Header, top), !options.MasksOnly), top);
        }

        var frame = frames.Begin(number);
        foreach (var slot in shown.Values)
        {
            // Decoding paid for a picture's first painting, but one that is held is painted again in every frame.
            budget.Spend(slot.WasShown ? slot.Area : 0);
            slot.WasShown = true;
            frames.Add(slot.Picture);
        }

        next = number + 1;
        options.Progress?.Report(++delivered);
        return frame;
    }
}
