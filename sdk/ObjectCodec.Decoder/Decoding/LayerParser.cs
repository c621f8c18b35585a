using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Decoding;

/// <summary>Parses the pictures of one temporal layer of one object, and says where a fault lies.</summary>
internal sealed class LayerParser(SegmentContext segment, ObjectSetup setup, int temporalLayer) : IDisposable
{
    private Action<int, ObjectShape>? admit;
    private ChunkCoders? coders;
    private ObjectChunks? loaded;
    private long frame;

    /// <summary>The job that parses the layer's latest picture. The next must follow it, and fails if it did.</summary>
    public Job? LastJob { get; set; }

    /// <summary>The area of the boxes of the picture that was parsed last, even if that failed later on.</summary>
    public long Area { get; private set; }

    /// <summary>Lets go of a finished job, which is about to be used for another picture.</summary>
    public void Forget(Job job)
    {
        if (LastJob == job)
        {
            LastJob = job.Failure is null ? null : new Job { IsDone = true, Failure = job.Failure };
        }
    }

    public void Dispose() => coders?.Dispose();

    /// <summary>Counts the coders ahead of parsing, so that a stream is refused before it takes their memory.</summary>
    public void Prepare(Layer top)
    {
        if (coders is null)
        {
            coders = NewCoders(top);
            segment.AdmitCoders(coders.MostBytes);
        }
    }

    public void Parse(PictureSyntax picture, ObjectChunks part)
    {
        var coders = this.coders!;
        if (!ReferenceEquals(part, loaded))
        {
            Load(coders, loaded = part);
        }

        (frame, Area) = (segment.FirstPicture + picture.Position, 0);
        try
        {
            picture.Code(coders, admit ??= Admit);
        }
        catch (InvalidStreamException fault) when (fault.Offset is null)
        {
            // A constraint's message ends with its name in brackets.
            int name = fault.Message.LastIndexOf(" [", StringComparison.Ordinal);
            long offset = part.Chunks.TryGetValue(coders.Current, out var chunk)
                ? chunk.Offset : part.Chunks.Values.FirstOrDefault().Offset;
            string rule = fault.Message[(name + 2)..^1], cause = $"In frame {frame}, {fault.Message[..name]}";
            throw StreamErrors.Broken(rule, cause, offset, setup.Header.Id, coders.Current.Layer);
        }
    }

    private void Admit(int position, ObjectShape shape) => Area += segment.Admit(position, shape);

    private ChunkCoders NewCoders(Layer top) => new(setup, temporalLayer, isWriting: false)
    {
        TopSpatial = segment.Options.MasksOnly ? -1 : top.Spatial,
        TopQuality = top.Quality,
        Observe = segment.Options.OnSyntaxElement is { } trace ? id => new Tracer(this, setup.Header.Id, id.Layer, trace) : null,
    };

    /// <summary>
    /// Contexts carry on through a segment, so a damaged texture layer and all above it stay off until the next.
    /// </summary>
    private void Load(ChunkCoders coders, ObjectChunks part)
    {
        coders.Load(part.Chunks);
        foreach (var (_, layer) in part.Damaged)
        {
            if (layer.Temporal == temporalLayer)
            {
                if (layer.Quality > 0)
                {
                    coders.TopQuality = Math.Min(coders.TopQuality, layer.Quality - 1);
                }
                else
                {
                    coders.TopSpatial = Math.Min(coders.TopSpatial, layer.Spatial - 1);
                }
            }
        }
    }

    private sealed class Tracer(LayerParser parser, int objectId, Layer layer, Action<SyntaxElement> trace) : ISymbolObserver
    {
        public void Element(string name, int value) => trace(new SyntaxElement(name, value, parser.frame, objectId, layer));

        public void Decision(ContextModel model, ReadOnlySpan<int> contexts, bool bit)
        {
        }
    }
}
