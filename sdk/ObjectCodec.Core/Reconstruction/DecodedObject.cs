using System.Numerics;

namespace ObjectCodec.Core;

internal delegate LoopFilter FilterChooser(int plane, int reduction, SamplePlane unfiltered);

/// <summary>One object's picture as samples. The encoder and the decoder both build theirs here, and nowhere else.</summary>
internal sealed unsafe class DecodedObject : IDisposable
{
    private Four<SamplePlane[]> loops;
    private ReferencePicture[] sources = [];
    private int loopCount;

    public DecodedObject(PictureSyntax syntax, int reduction)
    {
        (Syntax, Reduction) = (syntax, reduction);
        ((Span<SamplePlane[]>)loops).Fill([]);
    }

    public PictureSyntax Syntax { get; }

    /// <summary>How many spatial layers are dropped.</summary>
    public int Reduction { get; set; }

    /// <summary>
    /// Whether any picture may be predicted from this one. If not, what lies outside its shape need not be filled.
    /// </summary>
    public bool IsReference { get; set; } = true;

    /// <summary>The prediction until <see cref="Finish"/>, and then the picture.</summary>
    public SamplePlane[] Planes => loops[0];

    public ReferencePicture AsReference(int loop = 0) => new(Syntax.Shape, loops[loop]);

    /// <summary>One plane in each prediction loop, largest first.</summary>
    public ReadOnlySpan<SamplePlane> InLoops(int plane, ref Four<SamplePlane> room)
    {
        for (int loop = 0; loop < loopCount; loop++)
        {
            room[loop] = loops[loop][plane];
        }

        return room[..loopCount];
    }

    /// <summary>Predicts from the pictures of <see cref="PictureSyntax.References"/>.</summary>
    public void Predict(ReadOnlySpan<DecodedObject> references)
    {
        var (setup, format) = (Syntax.Setup, Syntax.Setup.Format);
        ReleaseSamples();
        for (; loopCount < setup.LoopCount(Reduction); loopCount++)
        {
            var planes = Reuse.Cleared(ref loops[loopCount], setup.PlaneCount);
            for (int plane = 0, level = Reduction + loopCount; plane < planes.Length; plane++)
            {
                planes[plane] = SamplePlane.Over(Syntax.Shape.Box, format.ShiftX(plane) + level, format.ShiftY(plane) + level);
                if (Syntax.IsIntra)
                {
                    planes[plane].Samples.Fill((short)(Syntax.IntraLevels[plane] << PictureSyntax.LevelShift));
                }
            }

            if (Syntax.Motion is { } motion)
            {
                Reuse.Cleared(ref sources, references.Length);
                for (int index = 0; index < sources.Length; index++)
                {
                    sources[index] = references[index].AsReference(loopCount);
                }

                motion.Predict(Syntax.Geometry, sources, planes);
                Array.Clear(sources);
            }
        }
    }

    /// <summary>
    /// Adds the texture to the prediction, fills what lies outside the shape, and filters. An encoder chooses each plane's
    /// filter when it has seen the plane unfiltered.
    /// </summary>
    public void Finish(FilterChooser? chooseFilter = null) =>
        JobGraph.For(Planes.Length, Planes[0].Box, new Finishing(this, chooseFilter));

    public void ReleaseSamples()
    {
        foreach (var planes in loops)
        {
            SamplePlane.Release(planes);
        }

        loopCount = 0;
    }

    /// <summary>Frees the picture's planes. It can then be used for another picture.</summary>
    public void Dispose()
    {
        ReleaseSamples();
        Syntax.Dispose();
    }

    private void FinishPlane(int plane, FilterChooser? chooseFilter)
    {
        var room = default(Four<SamplePlane>);
        var sizes = InLoops(plane, ref room);
        bool alpha = Syntax.Setup.IsAlpha(plane);
        Syntax.Texture!.AddTo(Syntax, plane, sizes, Reduction);
        for (int loop = 0; loop < sizes.Length; loop++)
        {
            int level = Reduction + loop;
            ref var filter = ref Syntax.Filter(plane, level);

            // At a smaller size, a shown pixel's chroma may lie outside the chroma's own mask.
            bool showsFill = level > 0 && Syntax.Setup.Format.ShiftX(plane) > 0;
            if (!(IsReference || alpha || showsFill || chooseFilter is not null || filter.Strength > 0))
            {
                continue;
            }

            Plane<byte>? mask = Syntax.Shape.Mask is null && !alpha ? null : Syntax.Support(plane).Mask(level);
            if (alpha)
            {
                SetExactAlpha(sizes[loop].Samples, plane, level);
            }
            else if (mask is { } inside && Syntax.Motion is not { KeepsHidden: true })
            {
                SmoothFill.Fill(sizes[loop].Samples, inside);
            }

            filter = chooseFilter?.Invoke(plane, level, sizes[loop]) ?? filter;
            if (filter.Strength > 0)
            {
                filter.Apply(Syntax, plane, sizes[loop], mask, level);
                if (alpha)
                {
                    SetExactAlpha(sizes[loop].Samples, plane, level);
                }
            }
        }
    }

    /// <summary>Transparent and opaque follow from the shapes alone; lossy texture only ever gives the values between.</summary>
    private void SetExactAlpha(Plane<short> alpha, int plane, int level)
    {
        Plane<byte> inside = Syntax.Support(0).Mask(level), soft = Syntax.Support(plane).Mask(level);
        int unit = 1 << Syntax.Setup.ExtraBits(plane);
        Vector<short> faintest = new((short)(Samples.Min + (Syntax.Setup.IsLossless ? 0 : unit)));
        Vector<short> densest = new((short)(Samples.Max + 1 - (2 * unit)));
        Vector<short> transparent = new(Samples.Min), opaque = new((short)(Samples.Max + 1 - unit));
        for (int y = 0; y < alpha.Height; y++)
        {
            for (int x = 0; x < alpha.Width; x += Vector<short>.Count)
            {
                var between = Vector.Min(Vector.Max(Vector.Load(alpha.Row(y) + x), faintest), densest);
                var exact = Vector.ConditionalSelect(Rows.LoadMask(inside.Row(y) + x), opaque, transparent);
                Vector.ConditionalSelect(Rows.LoadMask(soft.Row(y) + x), between, exact).Store(alpha.Row(y) + x);
            }
        }
    }

    private readonly struct Finishing(DecodedObject picture, FilterChooser? chooseFilter) : ILoopBody
    {
        public void Run(int part) => picture.FinishPlane(part, chooseFilter);
    }
}
