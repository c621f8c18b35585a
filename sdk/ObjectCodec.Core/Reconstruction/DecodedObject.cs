using System.Numerics;
using ObjectCodec.Bitstream;

namespace ObjectCodec.Core;

/// <summary>One object's picture as samples. The encoder and the decoder both build theirs here, and nowhere else.</summary>
internal sealed unsafe class DecodedObject(PictureSyntax syntax, int reduction) : IDisposable
{
    public PictureSyntax Syntax => syntax;

    /// <summary>How many spatial layers are dropped.</summary>
    public int Reduction => reduction;

    /// <summary>The picture in each prediction loop, largest first: the prediction until <see cref="Finish"/>.</summary>
    public ReferencePicture[] Loops { get; private set; } = [];

    public SamplePlane[] Planes => Loops[0].Planes;

    public static ReferencePicture[] InLoop(DecodedObject[] references, int loop) =>
        Array.ConvertAll(references, reference => reference.Loops[loop]);

    /// <summary>Predicts from the pictures of <see cref="PictureSyntax.References"/>.</summary>
    public void Predict(DecodedObject[] references)
    {
        var setup = syntax.Setup;
        ReleaseSamples();
        Loops = new ReferencePicture[setup.LoopCount(reduction)];
        for (int loop = 0; loop < Loops.Length; loop++)
        {
            var planes = new SamplePlane[setup.PlaneCount];
            for (int plane = 0; plane < planes.Length; plane++)
            {
                planes[plane] = SamplePlane.Over(
                    syntax.Shape.Box, setup.Format.ShiftX(plane) + reduction + loop, setup.Format.ShiftY(plane) + reduction + loop);
                if (syntax.IsIntra)
                {
                    planes[plane].Samples.Fill((short)(syntax.IntraLevels[plane] << PictureSyntax.LevelShift));
                }
            }

            Loops[loop] = new ReferencePicture(syntax.Shape, planes);
            syntax.Motion?.Predict(syntax.Geometry, InLoop(references, loop), planes);
        }
    }

    /// <summary>
    /// Adds the texture to the prediction, fills what lies outside the shape, and filters. An encoder chooses each plane's
    /// filter when it has seen the plane without one.
    /// </summary>
    public void Finish(Func<int, LoopFilter?>? chooseFilter = null) => JobGraph.For(syntax.Setup.PlaneCount, plane =>
    {
        var loops = Array.ConvertAll(Loops, loop => loop.Planes[plane]);
        bool alpha = syntax.Setup.IsAlpha(plane);
        syntax.Texture!.AddTo(syntax, plane, loops, reduction);
        for (int loop = 0; loop < loops.Length; loop++)
        {
            int level = reduction + loop;
            var mask = syntax.Shape.Mask is null && !alpha ? null : syntax.Support(plane).Mask(level);
            if (alpha)
            {
                SetExactAlpha(loops[loop].Samples, plane, level);
            }
            else if (mask is not null && syntax.Motion is not { KeepsHidden: true })
            {
                SmoothFill.Fill(loops[loop].Samples, mask);
            }

            if (level == 0 && chooseFilter is not null)
            {
                syntax.Filters[plane] = chooseFilter(plane);
            }

            if (syntax.Filters[plane] is { } filter && (level == 0 || syntax.Setup.Has(CodingTools.DriftFree)))
            {
                filter.Apply(syntax, plane, loops[loop], mask, level);
                if (alpha)
                {
                    SetExactAlpha(loops[loop].Samples, plane, level);
                }
            }
        }
    });

    public void ReleaseSamples()
    {
        foreach (var loop in Loops)
        {
            Array.ForEach(loop?.Planes ?? [], plane => plane.Samples.Dispose());
        }

        Loops = [];
    }

    public void Dispose()
    {
        ReleaseSamples();
        syntax.Dispose();
    }

    /// <summary>Transparent and opaque follow from the shapes alone; lossy texture only ever gives the values between.</summary>
    private void SetExactAlpha(Plane<short> alpha, int plane, int level)
    {
        Plane<byte> inside = syntax.Support(0).Mask(level), soft = syntax.Support(plane).Mask(level);
        int unit = 1 << syntax.Setup.ExtraBits(plane);
        Vector<short> faintest = new((short)(Samples.Min + (syntax.Setup.IsLossless ? 0 : unit)));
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
}
