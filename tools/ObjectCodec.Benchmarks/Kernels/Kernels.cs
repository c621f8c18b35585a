using BenchmarkDotNet.Attributes;
using ObjectCodec.Bitstream;
using ObjectCodec.Core;
using ObjectCodec.Encoding;

namespace ObjectCodec.Benchmarks;

/// <summary>Each of the codec's kernels, over one 1280x720 plane of waves and noise.</summary>
[MemoryDiagnoser]
public unsafe class Kernels : IDisposable
{
    private const int Width = 1280;
    private const int Height = 720;
    private const int StepIndex = 80;

    private static readonly VideoFormat Format = new(Width, Height) { Layout = PixelLayout.Gray };
    private static readonly Box Canvas = new(0, 0, Width, Height);

    private readonly SamplePlane source = SamplePlane.Over(Canvas, 0, 0);
    private readonly SamplePlane target = SamplePlane.Over(Canvas, 0, 0);
    private readonly SamplePlane flat = SamplePlane.Over(Canvas, 0, 0);
    private readonly Plane<byte> disc = new(Width, Height);
    private readonly Plane<byte> painted = new(Width, Height);
    private readonly ObjectSetup setup =
        new(new StreamHeader(Format, 1, 1, 1), new ObjectHeader(0, Width, Height, CodingTools.None));
    private readonly PictureSyntax syntax;
    private readonly PlaneSupport shaped;
    private readonly PictureGeometry geometry;
    private readonly BlockMotion blocks;
    private readonly DisplacementField field;
    private readonly SearchImage bytes;
    private readonly WaveletTexture texture;
    private readonly Dictionary<ChunkId, Chunk> chunks = [];

    /// <summary>Prepares the planes, and codes one picture for the kernels that read it.</summary>
    public Kernels()
    {
        var random = new Random(1);
        for (int y = 0; y < Height; y++)
        {
            for (int x = 0; x < Width; x++)
            {
                source.Samples[x, y] = (short)((4000 * Math.Sin(x / 9.0) * Math.Cos(y / 13.0)) + random.Next(-500, 500));
                disc[x, y] = Math.Pow(x - 640, 2) + Math.Pow(y - 360, 2) < 340 * 340 ? ObjectShape.Inside : (byte)0;
            }
        }

        flat.Samples.Fill(0);
        source.Samples.At(0, 0).CopyTo(target.Samples, Width, Height);
        syntax = new PictureSyntax(setup, 0) { Shape = ObjectShape.Whole(Width, Height) };
        syntax.StepIndices[0] = StepIndex;
        shaped = new PlaneSupport().Build(disc.Clone(), isRectangle: false, spatialLayers: 1);
        geometry = new PictureGeometry(syntax.Shape, [new AffineModel(640, 360, new(21, -9), 80, 40, -40, 80)], [1]);
        field = DisplacementField.Of(geometry.Models[0], Canvas);
        blocks = new BlockMotion(geometry, 1);
        for (int at = 0; at < Width / 16 * Height / 16; at++)
        {
            var vector = new MotionVector(4 * random.Next(-20, 20), 4 * random.Next(-20, 20));
            var block = new Block(at % (Width / 16) * 16, at / (Width / 16) * 16, 4);
            blocks.Field.Set(block, BlockMode.Moved(Sources.First, vector, default), false);
        }

        blocks.ListLeaves();
        bytes = new SearchImage(source, null);
        syntax.Texture = texture = Quantised();
        Write().Flush(chunks);
    }

    private ReferencePicture[] References => [new(syntax.Shape, [source])];

    /// <summary>All levels of the 9/7 transform.</summary>
    [Benchmark]
    public void ForwardWavelet() => Transform(syntax.Support(0)).Dispose();

    /// <summary>The same inside a disc.</summary>
    [Benchmark]
    public void ForwardWaveletInShape() => Transform(shaped).Dispose();

    /// <summary>The transform, then the choice of coefficients and trees.</summary>
    [Benchmark]
    public void ForwardWaveletAndQuantise() => Quantised().Dispose();

    /// <summary>Dequantising, the inverse transform and the sum with the prediction.</summary>
    [Benchmark]
    public void InverseWavelet() => texture.AddTo(syntax, 0, [target], 0);

    /// <summary>SPIHT and the arithmetic encoder.</summary>
    [Benchmark]
    public double WriteSpiht() => Write().BitsWritten;

    /// <summary>SPIHT and the arithmetic decoder.</summary>
    [Benchmark]
    public void ReadSpiht()
    {
        var coders = new ChunkCoders(setup, 0, isWriting: false);
        coders.Load(chunks);
        using var read = new WaveletTexture(1);
        read.Code(coders, syntax);
    }

    /// <summary>Interpolation and blending of overlapped 16x16 blocks.</summary>
    [Benchmark]
    public void OverlappedBlocks() => blocks.Predict(geometry, References, [target]);

    /// <summary>Interpolation along an affine model.</summary>
    [Benchmark]
    public void AffineTiles() =>
        OverlappedPrediction.PredictWhole(BlockMode.Global(Sources.First), geometry, References, [target]);

    /// <summary>The per-pixel warper of the mesh and field tools.</summary>
    [Benchmark]
    public void Warp() => Warper.Predict(References, [field, null], [target], null);

    /// <summary>The smooth fill around a disc.</summary>
    [Benchmark]
    public void Fill() => SmoothFill.Fill(target.Samples, disc);

    /// <summary>The trained loop filter.</summary>
    [Benchmark]
    public void Filter() => new LoopFilter(4, LoopFilter.Trained).Apply(syntax, 0, target, null, 0);

    /// <summary>The flattening loop filter.</summary>
    [Benchmark]
    public void Flatten() => new LoopFilter(4, LoopFilter.LastKind).Apply(syntax, 0, target, null, 0);

    /// <summary>SAD of 16x16 blocks.</summary>
    [Benchmark]
    public long Sad() => OverBlocks((a, b, mask) => BlockCost.Sad(a, b, mask, 16, 16));

    /// <summary>SATD of 16x16 blocks.</summary>
    [Benchmark]
    public long Satd() => OverBlocks((a, b, mask) => BlockCost.Satd(a, b, mask, 16, 16));

    /// <summary>Rounding to the stream's depth and painting through a mask.</summary>
    [Benchmark]
    public void Composite()
    {
        for (int y = 0; y < Height; y++)
        {
            SampleConversion.Export(source.Samples.Row(y), disc.Row(y), painted.Row(y), Width, Format.BitDepth);
        }
    }

    /// <summary>Blending by soft alpha.</summary>
    [Benchmark]
    public void BlendByAlpha()
    {
        for (int y = 0; y < Height; y++)
        {
            short* own = source.Samples.Row(y);
            new AlphaOver(Format.BitDepth).Blend(own, own, disc.Row(y), target.Samples.Row(y), flat.Samples.Row(y), Width);
        }
    }

    /// <summary>One channel of the inverse colour transform.</summary>
    [Benchmark]
    public void ColourTransform()
    {
        for (int y = 0; y < Height; y++)
        {
            short* row = source.Samples.Row(y);
            SampleConversion.ToRgb(row, row, row, 0, target.Samples.Row(y), Width, Format.BitDepth);
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        Array.ForEach<IDisposable>(
            [source.Samples, target.Samples, flat.Samples, disc, painted, syntax, setup, shaped, blocks, field, bytes],
            item => item.Dispose());
        GC.SuppressFinalize(this);
    }

    private Plane<int> Transform(PlaneSupport support) =>
        WaveletAnalysis.Transform(source.Samples, [flat], 0, support, 0, lossless: false);

    private WaveletTexture Quantised()
    {
        var result = new WaveletTexture(1);
        using var quantiser = new TreeQuantiser(syntax, 0, result, Transform(syntax.Support(0)));
        quantiser.Quantise(0);
        return result;
    }

    private ChunkCoders Write()
    {
        var coders = new ChunkCoders(setup, 0, isWriting: true);
        texture.Code(coders, syntax);
        return coders;
    }

    private long OverBlocks(Func<View<byte>, View<byte>, View<byte>, int> cost)
    {
        long total = 0;
        for (int y = 0; y < Height; y += 16)
        {
            for (int x = 0; x < Width; x += 16)
            {
                total += cost(bytes.Pixels.At(x, y), bytes.Pixels.At(x + 1, y), bytes.MaskAt(x, y));
            }
        }

        return total;
    }
}
