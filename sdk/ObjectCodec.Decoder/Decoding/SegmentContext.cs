using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Decoding;

/// <summary>What the decoders of one segment's objects share.</summary>
internal sealed class SegmentContext(StreamHeader stream, Layer top, long firstPicture, long firstWanted, JobGraph jobs, DecoderOptions options)
{
    /// <summary>The references of the deepest hierarchy, the picture on show and one in the making.</summary>
    private const int PicturesHeld = 9;

    private readonly Dictionary<int, long> boxAreas = [];
    private readonly HashSet<Exception> reported = [];

    public StreamHeader Stream => stream;

    /// <summary>The layers that set the output's size and frame rate.</summary>
    public Layer Top => top;

    public int Reduction => stream.SpatialLayers - 1 - top.Spatial;

    public long FirstPicture => firstPicture;

    /// <summary>The first position that will be shown.</summary>
    public int FirstWanted => (int)Math.Clamp(firstWanted - firstPicture, 0, StreamHeader.MaxSegmentPictures);

    public JobGraph Jobs => jobs;

    public DecoderOptions Options => options;

    /// <summary>Counts a shape against the level's and the user's bounds on one picture.</summary>
    public void Admit(int position, ObjectShape shape)
    {
        // The work and the memory of a tracked mesh follow its grid, however small its shape is.
        long area = (shape.Nodes?.Grid.Frame ?? shape.Box).Area;
        lock (boxAreas)
        {
            area = boxAreas[position] = boxAreas.GetValueOrDefault(position) + area;
        }

        SymbolCoder.Require(area <= stream.Level.MaxBoxArea, "the objects of a picture cover more than the level allows [level-box-area]");
        var sampling = stream.Format with { Width = 2, Height = 2 };
        long samplesPerFour = options.MasksOnly ? 0 : Enumerable.Range(0, sampling.PlaneCount).Sum(p => sampling.PlaneWidth(p) * sampling.PlaneHeight(p));
        long bytes = PicturesHeld * (area + ((area >> (2 * Reduction)) * samplesPerFour * sizeof(short) / 4));
        DecoderLimits.Check(bytes, options.Limits.MaxMemoryBytes, "bytes for pictures", nameof(DecoderLimits.MaxMemoryBytes));
    }

    /// <summary>Waits for a job. If damage is being concealed, a fault is reported once and gives false.</summary>
    public bool Finish(Job job)
    {
        try
        {
            jobs.Wait(job);
            return true;
        }
        catch (InvalidStreamException fault) when (options.Conceal)
        {
            if (reported.Add(fault))
            {
                options.OnDamage?.Invoke(fault);
            }

            return false;
        }
    }
}
