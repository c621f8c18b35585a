using ObjectCodec.Bitstream;

namespace ObjectCodec.Core;

/// <summary>The coders of one object's chunks in one temporal layer, and what they remember through a segment.</summary>
internal sealed class ChunkCoders(ObjectSetup setup, int temporalLayer, bool isWriting)
{
    private const int FirstStepIndex = 80;

    private readonly Dictionary<ChunkId, SymbolCoder> coders = [];
    private readonly SymbolCoder?[] textures = new SymbolCoder?[StreamHeader.MaxSpatialLayers * StreamHeader.MaxQualityLayers];
    private IReadOnlyDictionary<ChunkId, Chunk> chunks = new Dictionary<ChunkId, Chunk>();
    private ShapeCoder? shape;
    private ShapeCoder? opaque;

    /// <summary>The highest spatial layer of texture to code; -1 for no texture.</summary>
    public int TopSpatial { get; set; } = setup.Stream.SpatialLayers - 1;

    public int TopQuality { get; set; } = setup.Stream.QualityLayers - 1;

    public bool HasTexture => TopSpatial >= 0;

    /// <summary>Gives each chunk's coder an observer.</summary>
    public Func<ChunkId, ISymbolObserver?>? Observe { get; init; }

    /// <summary>The chunk that was asked for last, where an error that comes next lies.</summary>
    public ChunkId Current { get; private set; }

    /// <summary>The luma quantiser of the last picture, then each other plane's distance from it.</summary>
    public int[] LastSteps { get; } = [FirstStepIndex, 0, 0, 0];

    public SymbolCoder Motion => Get(ChunkKind.Motion);

    public ShapeCoder Shape => ShapeCoderFor(ref shape);

    public ShapeCoder Opaque => ShapeCoderFor(ref opaque);

    public double BitsWritten => coders.Values.Sum(coder => coder.BitsWritten);

    /// <summary>About how many chunks are not empty.</summary>
    public int ChunkCount => coders.Values.Count(coder => coder.BitsWritten > 1);

    public SymbolCoder Texture(int spatial, int quality) =>
        textures[(spatial * StreamHeader.MaxQualityLayers) + quality] ??= Get(ChunkKind.Texture, spatial, quality);

    /// <summary>The coder for one bit plane of one wavelet level, or null if its layer is left out.</summary>
    public SymbolCoder? ForTexture(int level, int bitPlane, int corrected)
    {
        // Lossless coefficients are not scaled, so each coarser level's bits weigh twice as much.
        int spatial = Math.Max(0, setup.Stream.SpatialLayers - (corrected > 0 ? corrected + 1 : level));
        int quality = Math.Max(0, setup.Stream.QualityLayers - 1 - bitPlane - (setup.IsLossless ? level - 1 : 0));
        return spatial <= TopSpatial && quality <= TopQuality ? Texture(spatial, quality) : null;
    }

    /// <summary>Moves on to the next packet's chunks.</summary>
    public void Load(IReadOnlyDictionary<ChunkId, Chunk> next)
    {
        chunks = next;
        foreach (var (id, coder) in coders)
        {
            coder.Resume(chunks.GetValueOrDefault(id).Payload);
        }
    }

    /// <summary>Ends the packet's chunks and adds those that are not empty.</summary>
    public void Flush(Dictionary<ChunkId, Chunk> finished)
    {
        foreach (var (id, coder) in coders)
        {
            if (coder.Flush() is { Length: > 0 } payload)
            {
                finished.Add(id, new Chunk(payload));
            }
        }
    }

    private ShapeCoder ShapeCoderFor(ref ShapeCoder? slot)
    {
        var coder = Get(ChunkKind.Shape);
        return slot ??= new ShapeCoder(coder, setup.Header.Width, setup.Header.Height);
    }

    private SymbolCoder Get(ChunkKind kind, int spatial = 0, int quality = 0)
    {
        var id = Current = new ChunkId(kind, new Layer(spatial, temporalLayer, quality));
        if (!coders.TryGetValue(id, out var coder))
        {
            coders[id] = coder = isWriting ? SymbolCoder.ForWriting() : SymbolCoder.ForReading(chunks.GetValueOrDefault(id).Payload);
            coder.Observer = Observe?.Invoke(id);
        }

        return coder;
    }
}
