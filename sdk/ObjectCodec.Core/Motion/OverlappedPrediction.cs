using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>Builds whole predicted planes from blocks, in stripes that fit the cache and can go to different threads.</summary>
internal static unsafe class OverlappedPrediction
{
    private const int StripeLog2 = 8;
    private const short FullWeight = OverlapWindow.Full * OverlapWindow.Full;

    private delegate void Accumulate(BlockPredictor predictor, ReadOnlySpan<SamplePlane> planes, int top, int bottom);

    public static void Predict(BlockMotion motion, ReferencePicture[] references, SamplePlane[] targets) =>
        ForEachStripe(
            motion.Field.Geometry, references, targets,
            (predictor, planes, top, bottom) => AddLeaves(motion, predictor, planes, top, bottom));

    /// <summary>Predicts every sample with one mode.</summary>
    public static void PredictWhole(BlockMode mode, PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets) =>
        ForEachStripe(geometry, references, targets, (predictor, planes, top, bottom) =>
        {
            const int Size = 1 << Block.MaxLog2;
            for (int y = top, width = planes[0].Box.Width; y < bottom; y += Size)
            {
                for (int x = 0; x < width; x += Size)
                {
                    var across = OverlapWindow.Flat(x, Math.Min(Size, width - x));
                    predictor.Add(mode, across, OverlapWindow.Flat(y, Math.Min(Size, bottom - y)), planes);
                }
            }
        });

    private static void AddLeaves(BlockMotion motion, BlockPredictor predictor, ReadOnlySpan<SamplePlane> planes, int top, int bottom)
    {
        var (shape, first) = (motion.Field.Geometry.Shape, planes[0]);
        using var weights = shape.Mask is not null && !motion.KeepsHidden ? new Plane<short>(first.Box.Width, bottom - top).Fill(0) : null;
        short* fullWeight = stackalloc short[Interpolator.MaxSize + Wide.Count];
        new Span<short>(fullWeight, Interpolator.MaxSize + Wide.Count).Fill(FullWeight);
        OverlapAxis columns = new(shape.Box.Width, motion.OverlapLog2, first.ShiftX);
        OverlapAxis rows = new(shape.Box.Height, motion.OverlapLog2, first.ShiftY);
        int reach = 1 << motion.OverlapLog2, from = (top << first.ShiftY) - reach, to = (bottom << first.ShiftY) + reach;
        foreach (var leaf in motion.Leaves.Span)
        {
            if (leaf.Y + leaf.Size < from || leaf.Y > to)
            {
                continue;
            }

            OverlapWindow down = rows.Window(leaf.Y, leaf.SizeLog2).Within(top, bottom), across = columns.Window(leaf.X, leaf.SizeLog2);
            if (down.Length > 0 && across.Length > 0)
            {
                predictor.Add(motion.ModeOf(leaf), across, down, planes);
                if (weights is not null)
                {
                    BlockPredictor.Blend(new(fullWeight, 0), new(fullWeight, 0), across, down, weights.At(across.Start, down.Start - top));
                }
            }
        }

        for (int y = top; weights is not null && y < bottom; y++)
        {
            foreach (var plane in planes)
            {
                Normalise(plane.Samples.Row(y), weights.Row(y - top), plane.Box.Width);
            }
        }
    }

    /// <summary>The two chroma planes go together, as their blocks and windows are the same.</summary>
    private static void ForEachStripe(PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets, Accumulate accumulate)
    {
        int stripes = Dimensions.Reduce(targets[0].Box.Height, StripeLog2), paired = targets.Length >= 3 ? 1 : 0;
        JobGraph.For(stripes * (targets.Length - paired), part =>
        {
            var (group, stripe) = Math.DivRem(part, stripes);
            int plane = group > 1 ? group + paired : group, count = group == 1 ? 1 + paired : 1;
            var planes = targets.AsSpan(plane, count);
            int top = stripe << StripeLog2, bottom = Math.Min(top + (1 << StripeLog2), planes[0].Box.Height);
            if (top >= bottom)
            {
                return;
            }

            foreach (var target in planes)
            {
                new Span<short>(target.Samples.Row(top), (bottom - top) * target.Samples.Stride).Clear();
            }

            using var predictor = new BlockPredictor(geometry, references, plane, chroma: count == 2);
            accumulate(predictor, planes, top, bottom);
            foreach (var target in planes)
            {
                for (short* at = target.Samples.Row(top), end = target.Samples.Row(bottom); at < end; at += Vector<short>.Count)
                {
                    Rows.ClampToSamples(Vector.Load(at)).Store(at);
                }
            }
        });
    }

    /// <summary>Next to blocks outside the shape, the weights fall short of 1; the blocks that are there make up for it.</summary>
    private static void Normalise(short* sums, short* weights, int width)
    {
        for (int x = 0; x < width; x += Vector<short>.Count)
        {
            var weight = Vector.Load(weights + x);
            if (Vector.EqualsAll(weight, new Vector<short>(FullWeight)) || weight == Vector<short>.Zero)
            {
                continue;
            }

            var sum = Vector.Load(sums + x);
            weight = Vector.Max(weight, Vector<short>.One);
            var lower = Divide(Vector.WidenLower(sum), Vector.WidenLower(weight));
            var upper = Divide(Vector.WidenUpper(sum), Vector.WidenUpper(weight));
            Vector.Narrow(lower, upper).Store(sums + x);
        }

        // A float's 24 bits hold 2^23 over a 12-bit weight closely enough for its integer part to be exact.
        static Vector<int> Divide(Vector<int> sum, Vector<int> weight)
        {
            var factor = Vector.ConvertToInt32Native(new Vector<float>(FullWeight << 11) / Vector.ConvertToSingle(weight));
            return Vector.Min(Vector.Max((sum * factor) >> 11, new(Samples.Min)), new(Samples.Max));
        }
    }
}
