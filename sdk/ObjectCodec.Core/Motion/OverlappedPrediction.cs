using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>Builds whole predicted planes from blocks, in stripes that fit the cache and can go to different threads.</summary>
internal static unsafe class OverlappedPrediction
{
    private const int StripeLog2 = 8;
    private const short FullWeight = OverlapWindow.Full * OverlapWindow.Full;

    public static void Predict(BlockMotion motion, ReferencePicture[] references, SamplePlane[] targets)
    {
        var geometry = motion.Field.Geometry;
        var box = geometry.Shape.Box;
        bool hasGaps = geometry.Shape.Mask is not null && !motion.KeepsHidden;
        ForEachStripe(geometry, references, targets, (predictor, target, top, bottom) =>
        {
            using var weights = hasGaps ? new Plane<short>(target.Box.Width, bottom - top).Fill(0) : null;
            short* fullWeight = stackalloc short[Interpolator.MaxSize + Wide.Count];
            new Span<short>(fullWeight, Interpolator.MaxSize + Wide.Count).Fill(FullWeight);
            int reach = 1 << motion.OverlapLog2, from = (top << target.ShiftY) - reach, to = (bottom << target.ShiftY) + reach;
            foreach (var leaf in motion.Leaves.Span)
            {
                if (leaf.Y + leaf.Size < from || leaf.Y > to)
                {
                    continue;
                }

                var down = OverlapWindow.For(leaf.Y, leaf.SizeLog2, box.Height, motion.OverlapLog2, target.ShiftY).Within(top, bottom);
                var across = OverlapWindow.For(leaf.X, leaf.SizeLog2, box.Width, motion.OverlapLog2, target.ShiftX);
                if (down.Length > 0 && across.Length > 0)
                {
                    predictor.Add(motion.ModeOf(leaf), across, down, target);
                    if (weights is not null)
                    {
                        BlockPredictor.Blend(new(fullWeight, 0), new(fullWeight, 0), across, down, weights.At(across.Start, down.Start - top));
                    }
                }
            }

            for (int y = top; weights is not null && y < bottom; y++)
            {
                Normalise(target.Samples.Row(y), weights.Row(y - top), target.Box.Width);
            }
        });
    }

    /// <summary>Predicts every sample with one mode.</summary>
    public static void PredictWhole(BlockMode mode, PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets) =>
        ForEachStripe(geometry, references, targets, (predictor, target, top, bottom) =>
        {
            const int Size = 1 << Block.MaxLog2;
            for (int y = top; y < bottom; y += Size)
            {
                for (int x = 0; x < target.Box.Width; x += Size)
                {
                    predictor.Add(mode, OverlapWindow.Flat(x, Math.Min(Size, target.Box.Width - x)), OverlapWindow.Flat(y, Math.Min(Size, bottom - y)), target);
                }
            }
        });

    private static void ForEachStripe(
        PictureGeometry geometry, ReferencePicture[] references, SamplePlane[] targets, Action<BlockPredictor, SamplePlane, int, int> accumulate)
    {
        int stripes = Dimensions.Reduce(targets[0].Box.Height, StripeLog2);
        JobGraph.For(stripes * targets.Length, part =>
        {
            var (plane, stripe) = Math.DivRem(part, stripes);
            var target = targets[plane];
            int top = stripe << StripeLog2, bottom = Math.Min(top + (1 << StripeLog2), target.Box.Height);
            if (top < bottom)
            {
                var samples = new Span<short>(target.Samples.Row(top), (bottom - top) * target.Samples.Stride);
                samples.Clear();
                using var predictor = new BlockPredictor(geometry, references, plane, chroma: targets.Length >= 3 && plane is 1 or 2);
                accumulate(predictor, target, top, bottom);
                for (short* at = target.Samples.Row(top), end = at + samples.Length; at < end; at += Vector<short>.Count)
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
            Vector.Narrow(Divide(Vector.WidenLower(sum), Vector.WidenLower(weight)), Divide(Vector.WidenUpper(sum), Vector.WidenUpper(weight))).Store(sums + x);
        }

        // A float's 24 bits hold 2^23 over a 12-bit weight closely enough for its integer part to be exact.
        static Vector<int> Divide(Vector<int> sum, Vector<int> weight)
        {
            var factor = Vector.ConvertToInt32Native(new Vector<float>(FullWeight << 11) / Vector.ConvertToSingle(weight));
            return Vector.Min(Vector.Max((sum * factor) >> 11, new(Samples.Min)), new(Samples.Max));
        }
    }
}
