namespace ObjectCodec.Core;

/// <summary>Builds whole predicted planes from blocks, in stripes that can go to different threads.</summary>
internal readonly struct OverlappedPrediction(
    BlockMotion? motion, BlockMode mode, PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets)
    : ILoopBody
{
    private const int StripeLog2 = 8;
    private const int RootSize = 1 << Block.MaxLog2;

    private readonly int stripes = Dimensions.Reduce(targets[0].Box.Height, StripeLog2);

    /// <summary>The two chroma planes go together, as their blocks and windows are the same.</summary>
    private readonly int paired = targets.Length >= 3 ? 1 : 0;

    public static void Predict(BlockMotion motion, ReferencePicture[] references, SamplePlane[] targets) =>
        new OverlappedPrediction(motion, default, motion.Field.Geometry, references, targets).RunAll();

    /// <summary>Predicts every sample with one mode.</summary>
    public static void PredictWhole(
        BlockMode mode, PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets) =>
        new OverlappedPrediction(null, mode, geometry, references, targets).RunAll();

    public void Run(int part)
    {
        var (group, index) = Math.DivRem(part, stripes);
        int plane = group > 1 ? group + paired : group, count = group == 1 ? 1 + paired : 1;
        var planes = new ReadOnlySpan<SamplePlane>(targets, plane, count);
        int top = index << StripeLog2, bottom = Math.Min(top + (1 << StripeLog2), planes[0].Box.Height);
        if (top >= bottom)
        {
            return;
        }

        using var predictor = new BlockPredictor(geometry, references, plane, chroma: count == 2);
        var stripe =
            new PredictionStripe(planes, top, bottom, motion is { KeepsHidden: false } && geometry.Shape.Mask is not null);
        if (motion is null)
        {
            AddWhole(mode, predictor, ref stripe);
        }
        else
        {
            AddLeaves(motion, predictor, ref stripe);
        }

        stripe.Finish();
    }

    private static void AddLeaves(BlockMotion motion, in BlockPredictor predictor, ref PredictionStripe stripe)
    {
        var (box, first) = (motion.Field.Geometry.Shape.Box, stripe.Planes[0]);
        OverlapAxis columns = new(box.Width, motion.OverlapLog2, first.ShiftX);
        OverlapAxis rows = new(box.Height, motion.OverlapLog2, first.ShiftY);
        int reach = 1 << motion.OverlapLog2, from = (stripe.Top << first.ShiftY) - reach;
        int to = (stripe.Bottom << first.ShiftY) + reach;
        int rootTop = -1;
        foreach (var leaf in motion.Leaves.Span)
        {
            if (leaf.Y + leaf.Size < from || leaf.Y > to)
            {
                continue;
            }

            if (rootTop != (rootTop = leaf.Y & -RootSize))
            {
                stripe.MoveTo((rootTop - reach) >> first.ShiftY, Dimensions.Reduce(rootTop + RootSize + reach, first.ShiftY));
            }

            var down = rows.Window(leaf.Y, leaf.SizeLog2).Within(stripe.Top, stripe.Bottom);
            var across = columns.Window(leaf.X, leaf.SizeLog2);
            if (down.Length > 0 && across.Length > 0)
            {
                predictor.Add(motion.ModeOf(leaf), across, down, stripe.Planes);
                stripe.AddWeights(across, down);
            }
        }
    }

    private static void AddWhole(BlockMode mode, in BlockPredictor predictor, ref PredictionStripe stripe)
    {
        for (int y = stripe.Top, width = stripe.Planes[0].Box.Width; y < stripe.Bottom; y += RootSize)
        {
            stripe.MoveTo(y, y + RootSize);
            var down = OverlapWindow.Flat(y, Math.Min(RootSize, stripe.Bottom - y));
            for (int x = 0; x < width; x += RootSize)
            {
                predictor.Add(mode, OverlapWindow.Flat(x, Math.Min(RootSize, width - x)), down, stripe.Planes);
            }
        }
    }

    private void RunAll() => JobGraph.For(stripes * (targets.Length - paired), targets[0].Box, this);
}
