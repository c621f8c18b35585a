using ObjectCodec.Bitstream;

namespace ObjectCodec.Core;

/// <summary>All that the stream says about one object in one picture: motion, then shape, then texture.</summary>
internal sealed class PictureSyntax(ObjectSetup setup, int position) : IDisposable
{
    /// <summary>An intra picture's flat prediction is coded in steps of 2 to this power.</summary>
    public const int LevelShift = 8;

    private readonly PlaneSupport?[] supports = new PlaneSupport?[3];
    private ObjectShape? shape;
    private PictureGeometry? geometry;

    public ObjectSetup Setup => setup;

    public int Position => position;

    public bool IsPresent => shape is not null;

    public ObjectShape Shape
    {
        get => shape ?? throw new InvalidOperationException("The object is absent from this picture.");
        set => shape = value;
    }

    /// <summary>Where soft alpha is exactly opaque: null for nowhere, and <see cref="Shape"/> itself for everywhere.</summary>
    public ObjectShape? Opaque { get; set; }

    /// <summary>The reference pictures in which the object is present. They are dropped once this picture is coded.</summary>
    public PictureSyntax[] References { get; private set; } = [];

    public int[] Distances { get; private set; } = [];

    public AffineModel[] Models { get; private set; } = [];

    public PictureGeometry Geometry => geometry ??= new PictureGeometry(Shape, Models, Distances);

    /// <summary>Of the references that have a model, the one whose own first reference is nearest; the first on a tie.</summary>
    public PictureSyntax? Guide =>
        References.Where(reference => reference.Models.Length > 0).MinBy(reference => Math.Abs(reference.Distances[0]));

    /// <summary>Null in an intra picture.</summary>
    public LocalMotion? Motion { get; set; }

    public bool IsIntra => Motion is null;

    public int[] IntraLevels { get; } = new int[setup.PlaneCount];

    public int[] StepIndices { get; } = new int[setup.PlaneCount];

    public ResidualTexture? Texture { get; set; }

    public LoopFilter?[] Filters { get; } = new LoopFilter?[setup.PlaneCount];

    /// <summary>Intra or predicted, and luma or chroma: the kinds of plane that have contexts of their own.</summary>
    public int PlaneClass(int plane) => (IsIntra ? 2 : 0) + (setup.IsChroma(plane) ? 1 : 0);

    /// <summary>Gives the start, length and quantiser index of each run of a plane's row that has one quantiser.</summary>
    public void ForEachRegion(int plane, SamplePlane samples, int y, Action<int, int, int> act)
    {
        var regions = (Texture as WaveletTexture)?.Regions;
        int width = samples.Box.Width, length = regions is null ? width : 1 << (StepMap.CellLog2 - samples.ShiftX);
        for (int x = 0; x < width; x += length)
        {
            int offset = regions?.Offsets[x / length, (y << samples.ShiftY) >> StepMap.CellLog2] ?? 0;
            act(x, Math.Min(length, width - x), StepIndices[plane] + (offset * StepMap.Spacing));
        }
    }

    public void ReferTo(IEnumerable<PictureSyntax> candidates)
    {
        References = [.. candidates.Where(candidate => candidate.IsPresent)];
        Distances = Array.ConvertAll(References, reference => position - reference.Position);
        (Models, geometry) = (new AffineModel[References.Length], null);
    }

    /// <summary>Writes this picture, or fills a new one from the stream. The hook may refuse a shape before any work follows it.</summary>
    public void Code(ChunkCoders coders, Action<ObjectShape>? admit = null)
    {
        var header = coders.Motion;
        header.Use(HeaderContexts.Model);
        if (setup.Has(CodingTools.Shape) && !header.Flag("object_present", IsPresent, HeaderContexts.Present + References.Length))
        {
            return;
        }

        for (int index = 0; index < Models.Length; index++)
        {
            Models[index] = ModelSyntax.Code(header, this, index);
        }

        shape = setup.Has(CodingTools.Shape)
            ? ShapeFromNodes(header) ?? coders.Shape.Code(shape, ShapeReferences(reference => reference.Shape))
            : shape ?? ObjectShape.Whole(setup.Header.Width, setup.Header.Height);
        admit?.Invoke(shape);
        if (setup.Has(CodingTools.Alpha))
        {
            CodeOpaque(coders);
            if (Opaque is not null && Opaque != shape)
            {
                admit?.Invoke(Opaque);
            }
        }

        if (setup.PlaneCount > 0)
        {
            CodePrediction(coders.Motion);
            CodeSteps(coders);
            (Texture ??= setup.Has(CodingTools.MeshDct) ? new MeshDctTexture() : new WaveletTexture(setup.PlaneCount)).Code(coders, this);
            coders.Motion.Use(HeaderContexts.Model);
            for (int plane = 0; plane < Filters.Length && !setup.IsLossless; plane++)
            {
                Filters[plane] = LoopFilter.Code(coders.Motion, Filters[plane], PlaneClass(plane));
            }
        }
    }

    /// <summary>Lets go of the references, so that a long chain of pictures does not stay in memory.</summary>
    public void ForgetReferences() => References = [];

    /// <summary>The samples of a plane that have texture.</summary>
    public PlaneSupport Support(int plane)
    {
        bool alpha = setup.IsAlpha(plane);
        if (Shape.Mask is null && !(alpha && Opaque is not null))
        {
            return setup.WholeCanvas(alpha ? 0 : plane);
        }

        int shiftX = setup.Format.ShiftX(plane);
        lock (supports)
        {
            return supports[alpha ? 2 : shiftX] ??= new PlaneSupport(Mask(), isRectangle: false, setup.Stream.SpatialLayers);
        }

        Plane<byte> Mask()
        {
            var mask = shiftX > 0 ? Masks.Cover(Shape.Mask!, setup.Format.ShiftY(plane)) : Masks.Of(Shape);
            if (alpha && Opaque is not null)
            {
                Masks.Remove(mask, Shape.Box, Opaque);
            }

            return mask;
        }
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

    private ShapeReference[] ShapeReferences(Func<PictureSyntax, ObjectShape?> choose) =>
        [.. References.Index().Where(r => choose(r.Item) is not null)
            .Select(r => new ShapeReference(choose(r.Item)!, Models[r.Index], Distances[r.Index]))];

    private ObjectShape? ShapeFromNodes(SymbolCoder header)
    {
        if (!setup.Has(CodingTools.GridMesh))
        {
            return null;
        }

        var canvas = new Box(0, 0, setup.Header.Width, setup.Header.Height);
        var found = NodeShapes.Code(header, shape, Array.ConvertAll(References, reference => reference.Shape), Distances, canvas);
        header.Use(HeaderContexts.Model);
        return found;
    }

    private void CodeOpaque(ChunkCoders coders)
    {
        int kind = coders.Motion.Choice("opaque_kind", Opaque is null ? 0 : Opaque == shape ? 1 : 2, 2, HeaderContexts.Opaque);
        Opaque = kind switch { 0 => null, 1 => shape, _ => coders.Opaque.Code(Opaque, ShapeReferences(reference => reference.Opaque)) };
    }

    private void CodePrediction(SymbolCoder header)
    {
        if (References.Length == 0 || header.Flag("picture_intra", IsIntra, HeaderContexts.Intra))
        {
            const int Lowest = Samples.Min >> LevelShift;
            for (int plane = 0; plane < IntraLevels.Length; plane++)
            {
                IntraLevels[plane] = Lowest + header.Literal("intra_level", IntraLevels[plane] - Lowest, Samples.Bits - LevelShift);
            }

            return;
        }

        var tool = (MotionTool)header.Choice("motion_tool", (int)(Motion?.Tool ?? 0), MotionTools.Last, HeaderContexts.Tool);
        SymbolCoder.Require(
            setup.Has(MotionTools.Flag(tool)),
            "a picture uses a motion tool that its object does not declare [motion-tool-flag]");
        (Motion ??= MotionTools.Create(tool, Geometry, setup.PlaneCount)).Code(header, Geometry);
    }

    private void CodeSteps(ChunkCoders coders)
    {
        var header = coders.Motion;
        header.Use(HeaderContexts.Model);
        for (int plane = 0; plane < StepIndices.Length && !setup.IsLossless; plane++)
        {
            int basis = plane == 0 ? 0 : StepIndices[0];
            int context = HeaderContexts.StepIndex + (Math.Min(plane, 1) * SymbolCoder.NumberContexts);
            coders.LastSteps[plane] += header.Signed("step_index_delta", StepIndices[plane] - basis - coders.LastSteps[plane], context);
            StepIndices[plane] = basis + coders.LastSteps[plane];
            SymbolCoder.Require(StepIndices[plane] is >= 0 and <= Quantiser.MaxIndex, "a quantiser is out of range [step-index-range]");
        }
    }
}
