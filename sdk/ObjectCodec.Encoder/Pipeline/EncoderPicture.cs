using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>One object in one frame, from its source through its analysis to its reconstruction.</summary>
internal sealed class EncoderPicture(SourceObject source, ObjectSetup setup, int position) : IDisposable
{
    private int users;

    public SourceObject Source => source;

    public int Position => position;

    public PictureSyntax Syntax => Decoded.Syntax;

    public DecodedObject Decoded { get; } = new(new PictureSyntax(setup, position) { Shape = source.Shape, Opaque = source.Opaque }, 0);

    public bool IsKey => setup.Order.IsKey(position);

    public EncoderPicture[] References { get; set; } = [];

    /// <summary>Whether a later picture may be predicted from this one.</summary>
    public bool IsReference { get; set; }

    public Pyramid? Pyramid { get; set; }

    public PictureAnalysis? Analysis { get; set; }

    public SearchReference? Search { get; set; }

    /// <summary>The source that is really coded, if it has been filtered over time.</summary>
    public SamplePlane[]? Filtered { get; set; }

    /// <summary>A key picture as it is decoded with one, two and three spatial layers dropped.</summary>
    public DecodedObject[] Reduced { get; set; } = [];

    public Job? Prepared { get; set; }

    public Job? Analysed { get; set; }

    public Job? Coded { get; set; }

    public double SquaredError { get; set; }

    public long Area { get; set; }

    /// <summary>Counts a picture that has yet to be coded from this one's reconstruction, or this one itself.</summary>
    public void AddUser() => Interlocked.Increment(ref users);

    /// <summary>True when the last user is done.</summary>
    public bool RemoveUser() => Interlocked.Decrement(ref users) == 0;

    public void ReleaseSource()
    {
        source.ReleaseSamples();
        Array.ForEach(Filtered ?? [], plane => plane.Samples.Dispose());
        Filtered = null;
    }

    public void ReleaseReduced() => Array.ForEach(Reduced, reduced => reduced.ReleaseSamples());

    public void Dispose()
    {
        ReleaseReduced();
        ReleaseSource();
        Decoded.Dispose();
        Pyramid?.Dispose();
        Analysis?.Dispose();
        Search?.Dispose();
        References = [];
    }
}
