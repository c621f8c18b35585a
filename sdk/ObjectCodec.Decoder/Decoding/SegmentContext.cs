using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Decoding;

/// <summary>What the decoders of one segment's objects share.</summary>
internal sealed class SegmentContext(
    StreamHeader stream, Layer top, long firstPicture, long firstWanted, JobGraph jobs, WorkBudget budget, DecoderOptions options)
{
    /// <summary>How many pictures the other threads get through while the caller's is busy with a key picture.</summary>
    private const int BusyCaller = 6;

    private const string TooLarge = "the objects of a picture cover more than the level allows";

    /// <summary>However small an object's picture is, its parts take about the memory of this many pixels.</summary>
    private const int LeastArea = 4096;

    private readonly long[] boxAreas = new long[StreamHeader.MaxSegmentPictures];
    private readonly long[] countedAreas = new long[StreamHeader.MaxSegmentPictures];
    private readonly HashSet<Exception> reported = [];
    private readonly long maxBoxArea = stream.Level.MaxBoxArea;
    private readonly long samplesPerFour = options.MasksOnly
        ? 0
        : (stream.Format with { Width = 2, Height = 2, BitDepth = 8 }).RawBytes;

    private bool levelIsPassed;

    /// <summary>The slots that hold no picture. They pass from segment to segment.</summary>
    public required Stack<PictureSlot> SpareSlots { get; init; }

    public StreamHeader Stream => stream;

    /// <summary>The layers that set the output's size and frame rate.</summary>
    public Layer Top => top;

    public int Reduction => stream.SpatialLayers - 1 - top.Spatial;

    public long FirstPicture => firstPicture;

    /// <summary>The first position that will be shown.</summary>
    public int FirstWanted => (int)Math.Clamp(firstWanted - firstPicture, 0, StreamHeader.MaxSegmentPictures);

    /// <summary>How many pictures to start ahead: enough to keep the other threads busy, as far as memory allows.</summary>
    public int Lookahead => jobs.Threads == 1 ? 0 : (int)Math.Min(
        BusyCaller + (2 * jobs.Threads), budget.SparePictures(PictureBytes((long)stream.Format.Width * stream.Format.Height)));

    public JobGraph Jobs => jobs;

    public DecoderOptions Options => options;

    /// <summary>Refuses a shape before its picture takes too much memory, and returns its area. Any thread may call it.</summary>
    public long Admit(int position, ObjectShape shape)
    {
        // The work and the memory of a tracked mesh follow its grid, however small its shape is.
        long area = (shape.Nodes?.Grid.Frame ?? shape.Box).Area;
        SymbolCoder.Require(area <= maxBoxArea, TooLarge + " [level-box-area]");
        budget.AddPicture(PictureBytes(Interlocked.Add(ref countedAreas[position], Math.Max(area, LeastArea))));
        return area;
    }

    /// <summary>
    /// Counts a finished picture against the level and the limit on work. The caller's thread does so, in an order that no
    /// timing changes. A picture past the level is otherwise sound, so concealing that fault is just to report it.
    /// </summary>
    public void Count(PictureSlot slot)
    {
        if ((boxAreas[slot.Position] += slot.Area) > maxBoxArea && !levelIsPassed)
        {
            levelIsPassed = true;
            var (setup, cause) = (slot.Picture.Syntax.Setup, $"In frame {firstPicture + slot.Position}, {TooLarge}");
            var layer = new Layer(0, setup.Order.TemporalLayer(slot.Position), 0);
            var fault = StreamErrors.Broken("level-box-area", cause, slot.Offset, setup.Header.Id, layer);
            options.ForReader().Report(fault);
        }

        budget.Spend(slot.Area);
    }

    public void AdmitCoders(long bytes) => budget.AddCoders(bytes);

    /// <summary>Waits for a job. If damage is being concealed, a fault is reported once and gives false.</summary>
    public bool Finish(Job job, CancellationToken cancellation = default)
    {
        try
        {
            jobs.Wait(job, cancellation);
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

    /// <summary>Masks at full size, and samples at the size decoded.</summary>
    private long PictureBytes(long area) => area + ((area >> (2 * Reduction)) * samplesPerFour * sizeof(short) / 4);
}
