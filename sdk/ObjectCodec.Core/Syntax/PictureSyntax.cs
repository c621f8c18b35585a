using System.Diagnostics.CodeAnalysis;
using ObjectCodec.Bitstream;

namespace ObjectCodec.Core;

/// <summary>All that the stream says about one object in one picture: motion, then shape, then texture.</summary>
internal sealed class PictureSyntax : IDisposable
{
    /// <summary>An intra picture's flat prediction is coded in steps of 2 to this power.</summary>
    public const int LevelShift = 8;

    private readonly PlaneSupport?[] supports = new PlaneSupport?[3];
    private ObjectShape? shape;
    private PictureSyntax[] references = [];
    private int[] distances = [];
    private AffineModel[] models = [];
    private int[] intraLevels = [];
    private int[] stepIndices = [];
    private LoopFilter[] filters = [];

    public PictureSyntax(ObjectSetup setup, int position) => Renew(setup, position);

    public ObjectSetup Setup { get; private set; }

    public int Position { get; private set; }

    public SpareParts Spares { get; } = new();

    public bool IsPresent => shape is not null;

    public ObjectShape Shape
    {
        get => shape ?? throw new InvalidOperationException("The object is absent from this picture.");
        set => shape = value;
    }

    /// <summary>Where soft alpha is exactly opaque: null for nowhere, and <see cref="Shape"/> itself for everywhere.</summary>
    public ObjectShape? Opaque { get; set; }

    /// <summary>The reference pictures in which the object is present. They are valid only until this picture is coded.</summary>
    public PictureSyntax[] References => references;

    public int[] Distances => distances;

    public AffineModel[] Models => models;

    public PictureGeometry Geometry => new(Shape, Models, Distances);

    /// <summary>Of the references that have a model, the one whose own first reference is nearest; the first on a tie.</summary>
    public PictureSyntax? Guide
    {
        get
        {
            PictureSyntax? guide = null;
            foreach (var reference in references)
            {
                if (reference.Models.Length > 0
                    && (guide is null || Math.Abs(reference.Distances[0]) < Math.Abs(guide.Distances[0])))
                {
                    guide = reference;
                }
            }

            return guide;
        }
    }

    /// <summary>Null in an intra picture.</summary>
    public LocalMotion? Motion { get; set; }

    public bool IsIntra => Motion is null;

    public int[] IntraLevels => intraLevels;

    public int[] StepIndices => stepIndices;

    public ResidualTexture? Texture { get; set; }

    /// <summary>How many sizes have loop filters: all where each is a prediction loop, or may be corrected.</summary>
    public int FilteredSizes => Setup.IsLossless ? 0
        : Setup.Has(CodingTools.DriftFree) || Setup.Order.IsKey(Position) ? Setup.Stream.SpatialLayers
        : 1;

    public ref LoopFilter Filter(int plane, int reduction) => ref filters[(plane * StreamHeader.MaxSpatialLayers) + reduction];

    /// <summary>Intra or predicted, and luma or chroma: the kinds of plane that have contexts of their own.</summary>
    public int PlaneClass(int plane) => (IsIntra ? 2 : 0) + (Setup.IsChroma(plane) ? 1 : 0);

    /// <summary>Becomes an empty picture. It must be new or disposed.</summary>
    [MemberNotNull(nameof(Setup))]
    public void Renew(ObjectSetup setup, int position)
    {
        (Setup, Position, shape, Opaque, Motion) = (setup, position, null, null, null);
        Reuse.Cleared(ref intraLevels, setup.PlaneCount);
        Reuse.Cleared(ref stepIndices, setup.PlaneCount);
        Reuse.Cleared(ref filters, setup.PlaneCount * StreamHeader.MaxSpatialLayers);
    }

    /// <summary>The quantiser index at a sample that starts a region, and how many samples of its row that region has.</summary>
    public (int Index, int Length) StepRunAt(int plane, in SamplePlane samples, int x, int y)
    {
        int rest = samples.Box.Width - x, log2 = StepMap.CellLog2 - samples.ShiftX;
        return Texture is WaveletTexture { Regions: { } regions }
            ? (StepIndices[plane] + (regions.Offsets[x >> log2, (y << samples.ShiftY) >> StepMap.CellLog2] * StepMap.Spacing),
                Math.Min(1 << log2, rest))
            : (StepIndices[plane], rest);
    }

    /// <summary>Takes as references those of two pictures that exist and have the object in them.</summary>
    public void ReferTo(PictureSyntax? first, PictureSyntax? second)
    {
        (first, second) = (first is { IsPresent: true } ? first : null, second is { IsPresent: true } ? second : null);
        int count = (first is null ? 0 : 1) + (second is null ? 0 : 1);
        Reuse.Cleared(ref references, count);
        Reuse.Cleared(ref distances, count);
        Reuse.Cleared(ref models, count);
        for (int index = 0; index < count; index++)
        {
            references[index] = (index == 0 ? first ?? second : second)!;
            distances[index] = Position - references[index].Position;
        }
    }

    /// <summary>
    /// Writes this picture, or fills a new one from the stream. The hook may refuse a shape before any work follows it.
    /// </summary>
    public void Code(ChunkCoders coders, Action<int, ObjectShape>? admit = null)
    {
        var header = coders.Motion;
        header.Use(HeaderContexts.Model);
        if (Setup.Has(CodingTools.Shape) && !header.Flag("object_present", IsPresent, HeaderContexts.Present + References.Length))
        {
            return;
        }

        for (int index = 0; index < Models.Length; index++)
        {
            Models[index] = ModelSyntax.Code(header, this, index);
        }

        shape = Setup.Has(CodingTools.Shape)
            ? ShapeFromNodes(header) ?? CodeShape(coders.Shape, shape ?? Spares.Shape, opaque: false)
            : shape ?? Spares.Shape.RenewAsWhole(Setup.Header.Width, Setup.Header.Height);
        admit?.Invoke(Position, shape);
        if (Setup.Has(CodingTools.Alpha))
        {
            CodeOpaque(coders);
            if (Opaque is not null && Opaque != shape)
            {
                admit?.Invoke(Position, Opaque);
            }
        }

        if (Setup.PlaneCount > 0)
        {
            CodePrediction(coders.Motion);
            CodeSteps(coders);
            Texture ??= Setup.Has(CodingTools.MeshDct) ? new MeshDctTexture() : Spares.Wavelet(Setup.PlaneCount);
            Texture.Code(coders, this);
            CodeFilters(coders.Motion);
        }
    }

    /// <summary>The samples of a plane that have texture.</summary>
    public PlaneSupport Support(int plane)
    {
        bool alpha = Setup.IsAlpha(plane);
        if (Shape.Mask is null && !(alpha && Opaque is not null))
        {
            return Setup.WholeCanvas(alpha ? 0 : plane);
        }

        int shiftX = Setup.Format.ShiftX(plane), kind = alpha ? 2 : shiftX;
        lock (supports)
        {
            return supports[kind] ??= Spares.Support(kind).Build(Mask(), isRectangle: false, Setup.Stream.SpatialLayers);
        }

        Plane<byte> Mask() =>
            shiftX > 0 ? Masks.Cover(Shape.Mask!.Value, Setup.Format.ShiftY(plane))
            : alpha && Opaque is not null ? Masks.Without(Shape, Opaque)
            : Masks.Of(Shape);
    }

    /// <summary>Frees what only this picture's own reconstruction needs.</summary>
    public void ReleaseTexture()
    {
        Texture?.Dispose();
        Texture = null;
        Array.ForEach(supports, support => support?.Dispose());
        Array.Clear(supports);
    }

    public void Dispose()
    {
        ReleaseTexture();
        Motion?.Dispose();
        shape?.Dispose();
        Opaque?.Dispose();
    }

    private ObjectShape CodeShape(ShapeCoder coder, ObjectShape coded, bool opaque)
    {
        var known = default(Two<ShapeReference>);
        int count = 0;
        for (int index = 0; index < references.Length; index++)
        {
            if ((opaque ? references[index].Opaque : references[index].Shape) is { } other)
            {
                known[count++] = new ShapeReference(other, Models[index], Distances[index]);
            }
        }

        return coder.Code(coded, known[..count]);
    }

    private ObjectShape? ShapeFromNodes(SymbolCoder header)
    {
        if (!Setup.Has(CodingTools.GridMesh))
        {
            return null;
        }

        var canvas = new Box(0, 0, Setup.Header.Width, Setup.Header.Height);
        var found = NodeShapes.Code(header, shape, Array.ConvertAll(References, reference => reference.Shape), Distances, canvas);
        header.Use(HeaderContexts.Model);
        return found;
    }

    private void CodeOpaque(ChunkCoders coders)
    {
        int kind = coders.Motion.Choice("opaque_kind", Opaque is null ? 0 : Opaque == shape ? 1 : 2, 2, HeaderContexts.Opaque);
        Opaque = kind switch { 0 => null, 1 => shape, _ => CodeShape(coders.Opaque, Opaque ?? Spares.Opaque, opaque: true) };
    }

    private void CodePrediction(SymbolCoder header)
    {
        if (References.Length == 0 || header.Flag("picture_intra", IsIntra, HeaderContexts.Intra))
        {
            const int Lowest = Samples.Min >> LevelShift;
            for (int plane = 0; plane < IntraLevels.Length; plane++)
            {
                IntraLevels[plane] =
                    Lowest + header.Literal("intra_level", IntraLevels[plane] - Lowest, Samples.Bits - LevelShift);
            }

            return;
        }

        var tool = (MotionTool)header.Choice("motion_tool", (int)(Motion?.Tool ?? 0), MotionTools.Last, HeaderContexts.Tool);
        SymbolCoder.Require(
            Setup.Has(MotionTools.Flag(tool)),
            "a picture uses a motion tool that its object does not declare [motion-tool-flag]");
        (Motion ??= MotionTools.Create(tool, this)).Code(header, Geometry);
    }

    private void CodeFilters(SymbolCoder header)
    {
        header.Use(HeaderContexts.Model);
        for (int plane = 0; plane < Setup.PlaneCount; plane++)
        {
            for (int reduction = 0; reduction < FilteredSizes; reduction++)
            {
                Filter(plane, reduction) = Filter(plane, reduction).Code(header, PlaneClass(plane), reduction);
            }
        }
    }

    private void CodeSteps(ChunkCoders coders)
    {
        var header = coders.Motion;
        header.Use(HeaderContexts.Model);
        for (int plane = 0; plane < StepIndices.Length && !Setup.IsLossless; plane++)
        {
            int basis = plane == 0 ? 0 : StepIndices[0];
            int context = HeaderContexts.StepIndex + (Math.Min(plane, 1) * SymbolCoder.NumberContexts);
            coders.LastSteps[plane] += header.Signed(
                "step_index_delta", StepIndices[plane] - basis - coders.LastSteps[plane], context);
            StepIndices[plane] = basis + coders.LastSteps[plane];
            SymbolCoder.Require(
                StepIndices[plane] is >= 0 and <= Quantiser.MaxIndex, "a quantiser is out of range [step-index-range]");
        }
    }
}
