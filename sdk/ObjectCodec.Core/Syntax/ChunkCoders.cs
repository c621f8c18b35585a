using ObjectCodec.Bitstream;

namespace ObjectCodec.Core;

/// <summary>The coders of one object's chunks in one temporal layer, and what they remember through a segment.</summary>
internal sealed class ChunkCoders(ObjectSetup setup, int temporalLayer, bool isWriting) : IDisposable
{
    private const int FirstStepIndex = 80;

    /// <summary>What a coder takes with its tables of weights: that of the motion, and that of a shape or a texture.</summary>
    private const int MotionCoderBytes = 4 * 1024, LargeCoderBytes = 13 * 1024;

    /// <summary>The motion and the shape coder come first, at the numbers of their kinds.</summary>
    private const int FirstTexture = (int)ChunkKind.Texture;

    private readonly SymbolCoder?[] coders =
        new SymbolCoder?[FirstTexture + (setup.Stream.SpatialLayers * setup.Stream.QualityLayers)];
    private IReadOnlyDictionary<ChunkId, Chunk>? chunks;
    private ShapeCoder? shape;
    private ShapeCoder? opaque;
    private int current;

    /// <summary>The highest spatial layer of texture to code; -1 for no texture.</summary>
    public int TopSpatial { get; set; } = setup.Stream.SpatialLayers - 1;

    public int TopQuality { get; set; } = setup.Stream.QualityLayers - 1;

    public bool HasTexture => TopSpatial >= 0;

    /// <summary>About the most memory that the coders take.</summary>
    public long MostBytes => MotionCoderBytes + (LargeCoderBytes
        * ((setup.PlaneCount > 0 ? (TopSpatial + 1) * (TopQuality + 1) : 0) + (setup.Has(CodingTools.Shape) ? 1 : 0)));

    /// <summary>Gives each chunk's coder an observer.</summary>
    public Func<ChunkId, ISymbolObserver?>? Observe { get; init; }

    /// <summary>The chunk that was asked for last, where an error that comes next lies.</summary>
    public ChunkId Current => IdOf(current);

    /// <summary>The luma quantiser of the last picture, then each other plane's distance from it.</summary>
    public int[] LastSteps { get; } = [FirstStepIndex, 0, 0, 0];

    public SymbolCoder Motion => Get((int)ChunkKind.Motion);

    public ShapeCoder Shape => ShapeCoderFor(ref shape);

    public ShapeCoder Opaque => ShapeCoderFor(ref opaque);

    public double BitsWritten
    {
        get
        {
            double bits = 0;
            foreach (var coder in coders)
            {
                bits += coder?.BitsWritten ?? 0;
            }

            return bits;
        }
    }

    /// <summary>About how many chunks are not empty.</summary>
    public int ChunkCount => coders.Count(coder => coder?.BitsWritten > 1);

    public SymbolCoder Texture(int spatial, int quality) => Get(FirstTexture + (spatial * setup.Stream.QualityLayers) + quality);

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
        for (int index = 0; index < coders.Length; index++)
        {
            coders[index]?.Resume(Payload(index));
        }
    }

    /// <summary>Ends the packet's chunks and adds those that are not empty.</summary>
    public void Flush(Dictionary<ChunkId, Chunk> finished)
    {
        for (int index = 0; index < coders.Length; index++)
        {
            if (coders[index]?.Flush() is { Length: > 0 } payload)
            {
                finished.Add(IdOf(index), new Chunk(payload));
            }
        }
    }

    public void Dispose() => Array.ForEach(coders, coder => coder?.ReleaseWeights());

    private ChunkId IdOf(int index)
    {
        var (spatial, quality) = Math.DivRem(Math.Max(0, index - FirstTexture), setup.Stream.QualityLayers);
        return new ChunkId((ChunkKind)Math.Min(index, FirstTexture), new Layer(spatial, temporalLayer, quality));
    }

    private ReadOnlyMemory<byte> Payload(int index) =>
        chunks is not null && chunks.TryGetValue(IdOf(index), out var chunk) ? chunk.Payload : default;

    private ShapeCoder ShapeCoderFor(ref ShapeCoder? slot)
    {
        var coder = Get((int)ChunkKind.Shape);
        return slot ??= new ShapeCoder(coder, setup.Header.Width, setup.Header.Height);
    }

    private SymbolCoder Get(int index) => coders[current = index] ??= Create(index);

    private SymbolCoder Create(int index)
    {
        var coder = isWriting ? SymbolCoder.ForWriting() : SymbolCoder.ForReading(Payload(index));
        coder.Observer = Observe?.Invoke(IdOf(index));
        return coder;
    }
}
