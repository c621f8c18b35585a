using System.IO.Hashing;
using System.Runtime.InteropServices;
using ObjectCodec.Core;

namespace ObjectCodec.Fuzz;

/// <summary>
/// An input is a byte of options, then a stream whose checksums are ignored. A stray read in unsafe code seldom crashes, but it
/// sees what earlier inputs left in the pools; so each input is decoded twice, and the pictures must agree.
/// </summary>
internal sealed class StreamTarget : IFuzzTarget
{
    private static readonly ulong NoPictures = XxHash3.HashToUInt64([]);

    /// <summary>Little above what the seeds need: an input that asks for more is slower, and reaches no more code.</summary>
    private static DecoderLimits Limits => new() { MaxPixels = 1024, MaxFrames = 12, MaxObjects = 6 };

    /// <summary>Taken on first use, because instrumented code cannot run before the fuzzer has set up its map.</summary>
    private static IDisposable? pools;

    [Flags]
    private enum Choices : byte
    {
        Conceal = 1,
        Live = 2,
        Smallest = 4,
        Coarsest = 8,
        Slowest = 16,
        Seek = 32,
        OneObject = 64,
        MasksOnly = 128,
    }

    public IEnumerable<byte[]> Seeds() => SeedStreams.All().SelectMany((stream, index) => new byte[][]
    {
        [0, .. stream],
        [(byte)((1 << (index % 6)) | (index % 7 == 0 ? (int)Choices.MasksOnly : (int)Choices.Conceal)), .. stream],
    });

    public void Read(byte[] input)
    {
        if (input is not [var choices, .. var stream])
        {
            return;
        }

        pools ??= Pools.Hold();
        var first = Decode((Choices)choices, stream);
        var second = first.Hash == NoPictures ? first : Decode((Choices)choices, stream);
        if (first.Hash != second.Hash || first.Fault?.Message != second.Fault?.Message)
        {
            throw new InvalidOperationException("Two decodings of one stream differ.");
        }

        if (first.Fault is not null)
        {
            throw first.Fault;
        }
    }

    private static (ulong Hash, ObjectCodecException? Fault) Decode(Choices choices, byte[] stream)
    {
        var hash = new XxHash3();
        try
        {
            foreach (var frame in Frames(choices, stream))
            {
                hash.Append(MemoryMarshal.AsBytes(frame.Labels.Ids));
                for (int plane = 0; plane < frame.Format.PlaneCount && !choices.HasFlag(Choices.MasksOnly); plane++)
                {
                    hash.Append(MemoryMarshal.AsBytes(frame.Picture.Plane(plane)));
                }

                foreach (int id in frame.ObjectIds)
                {
                    frame.GetMotion(id);
                }
            }

            return (hash.GetCurrentHashAsUInt64(), null);
        }
        catch (ObjectCodecException fault)
        {
            return (hash.GetCurrentHashAsUInt64(), fault);
        }
    }

    private static IEnumerable<DecodedFrame> Frames(Choices choices, byte[] stream)
    {
        int? BaseIf(Choices choice) => choices.HasFlag(choice) ? 0 : null;
        var selection = Selection.All.WithLayers(BaseIf(Choices.Smallest), BaseIf(Choices.Slowest), BaseIf(Choices.Coarsest));
        selection = choices.HasFlag(Choices.Seek) ? selection.WithFrames(3) : selection;
        var options = new DecoderOptions
        {
            Selection = choices.HasFlag(Choices.OneObject) ? selection.WithObjects(1) : selection,
            Conceal = choices.HasFlag(Choices.Conceal),
            MasksOnly = choices.HasFlag(Choices.MasksOnly),
            IgnoreChecksums = true,
            Limits = Limits,
            Threads = 1,
        };
        using var live = choices.HasFlag(Choices.Live) ? new LiveDecoder(options) : null;
        using var file = live is null ? new VideoDecoder(new MemoryStream(stream), options) : null;
        foreach (var frame in file?.ReadFrames() ?? live!.ReadFramesAsync(new MemoryStream(stream)).ToBlockingEnumerable())
        {
            yield return frame;
        }
    }
}
