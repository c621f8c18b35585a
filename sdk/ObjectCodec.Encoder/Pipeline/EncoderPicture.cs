using System.Diagnostics.CodeAnalysis;
using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>
/// One object in one frame, from its source through its analysis to its reconstruction. Once disposed, it is used for another
/// picture, with all its parts.
/// </summary>
internal sealed class EncoderPicture : IDisposable
{
    private Two<EncoderPicture> references;
    private int referenceCount;
    private int users;

    public EncoderPicture(SourceObject source, ObjectSetup setup, int position)
    {
        Decoded = new DecodedObject(new PictureSyntax(setup, position), 0);
        Jobs = new PictureJobs(this);
        Renew(source, setup, position);
    }

    public SourceObject Source { get; private set; }

    public int Position => Syntax.Position;

    public PictureSyntax Syntax => Decoded.Syntax;

    public DecodedObject Decoded { get; }

    public PictureJobs Jobs { get; }

    public bool IsKey => Syntax.Setup.Order.IsKey(Position);

    public ReadOnlySpan<EncoderPicture> References => references[..referenceCount];

    /// <summary>Whether a later picture may be predicted from this one.</summary>
    public bool IsReference { get; set; }

    /// <summary>Empty, as is the analysis, in a stream of masks alone.</summary>
    public Pyramid Pyramid { get; } = new();

    public PictureAnalysis Analysis { get; } = new();

    /// <summary>Holds planes only while pictures that search this one have yet to be coded.</summary>
    public SearchReference Search { get; set; }

    public TemporalFilter Filter { get; } = new();

    /// <summary>The source that is really coded, which may have been filtered over time.</summary>
    public SamplePlane[] Wanted => Filter.Result ?? Source.Planes;

    /// <summary>A key picture as it is decoded with one, two and three spatial layers dropped.</summary>
    public DecodedObject[] Reduced { get; set; } = [];

    public double SquaredError { get; set; }

    public long Area { get; set; }

    [MemberNotNull(nameof(Source))]
    public EncoderPicture Renew(SourceObject source, ObjectSetup setup, int position)
    {
        Syntax.Renew(setup, position);
        Jobs.Reset();
        (Source, Syntax.Shape, Syntax.Opaque) = (source, source.Shape, source.Opaque);
        (referenceCount, SquaredError, Area) = (0, 0, 0);
        return this;
    }

    public void AddReference(EncoderPicture reference)
    {
        references[referenceCount++] = reference;
        reference.IsReference = true;
    }

    /// <summary>Counts a picture that has yet to be coded from this one's reconstruction, or this one itself.</summary>
    public void AddUser() => Interlocked.Increment(ref users);

    /// <summary>True when the last user is done.</summary>
    public bool RemoveUser() => Interlocked.Decrement(ref users) == 0;

    public void ReleaseSource()
    {
        Source.ReleaseSamples();
        Filter.Dispose();
    }

    public void ReleaseReduced() => Array.ForEach(Reduced, reduced => reduced.ReleaseSamples());

    public void Dispose()
    {
        ReleaseReduced();
        ReleaseSource();
        Decoded.Dispose();
        Pyramid.Dispose();
        Analysis.Dispose();
        Search.Dispose();
    }
}
